"""What produced a report."""

import platform
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from nsga_osd.digests import file_digest, version

_PACKAGES = ("nsga-osd", "snakemake", "numpy", "numba", "pandas", "scipy", "matplotlib", "moocore")


def provenance(contents: Mapping[str, Any], runs: Path) -> dict[str, object]:
    versions = [f"Python {platform.python_version()}", *(f"{name} {version(name)}" for name in _PACKAGES)]
    checksums = [*contents["checksums"], ("runs.csv", file_digest(runs))]
    return {
        "versions": ", ".join(versions),
        "checksums": {"headings": ["Of", "SHA-256, whole or its start"], "rows": checksums},
        "config": yaml.safe_dump(
            contents["config"], allow_unicode=True, sort_keys=False, default_flow_style=None
        ),
    }
