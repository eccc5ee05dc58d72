"""What produced a report."""

import platform
from pathlib import Path
from typing import TYPE_CHECKING

import yaml

from nsga_osd.digests import digest, file_digest, version

if TYPE_CHECKING:
    from nsga_osd.study.jobs import Jobs

_PACKAGES = ("nsga-osd", "snakemake", "numpy", "numba", "pandas", "scipy", "matplotlib", "moocore")


def _shown_config(jobs: "Jobs") -> dict[str, object]:
    return {key: value for key, value in jobs.study.config.items() if key not in ("seeds_per_job", "mirror")}


def page_settings(jobs: "Jobs") -> str:
    templates = [file_digest(path) for path in sorted(Path(__file__).parents[1].glob("*/*.jinja"))]
    return digest([_shown_config(jobs), templates, [*jobs.tables, *jobs.figures]])


def provenance(jobs: "Jobs") -> dict[str, object]:
    study = jobs.study
    checksums = [(name, subject.problem.checksum) for name, subject in study.subjects.items()]
    checksums += sorted({(f"code of {slot.algorithm}", slot.cell.code) for slot in study.all_slots})
    checksums.append(("runs.csv", file_digest(Path(jobs.runs_table))))
    versions = [
        f"Python {platform.python_version()}",
        *(f"{name} {version(name)}" for name in _PACKAGES),
    ]
    return {
        "versions": ", ".join(versions),
        "checksums": {"headings": ["Of", "SHA-256, whole or its start"], "rows": checksums},
        "config": yaml.safe_dump(
            _shown_config(jobs), allow_unicode=True, sort_keys=False, default_flow_style=None
        ),
        "runs": sum(map(len, study.seeds.values())),
        "cells": len(study.run_cells),
    }
