"""Lets the default profile give way to the user's or the site's, which Snakemake ranks below it."""

import argparse
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path


def not_set_elsewhere(keys: Iterable[str]) -> list[str]:
    """Those of `keys` that no profile named by --profile or SNAKEMAKE_PROFILE sets."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--profile", action="append")
    profiles = parser.parse_known_args()[0].profile or [os.environ.get("SNAKEMAKE_PROFILE")]
    taken: list[str] = []
    for profile in filter(None, profiles):
        with suppress(ImportError, OSError, TypeError):  # Snakemake itself reports a profile that is missing
            from snakemake.cli import get_profile_dir

            _, file = get_profile_dir(profile)
            taken += re.findall(r"(?m)^[\"']?([\w-]+)[\"']?\s*:", Path(file).read_text(encoding="utf-8"))
    return [key for key in keys if key not in taken]
