"""What produced a report."""

import platform
from importlib import metadata
from pathlib import Path

import pandas as pd
import yaml

from nsga_osd.algorithms.catalogue import ALGORITHMS
from nsga_osd.digests import file_digest
from nsga_osd.study.jobs import Jobs

_PACKAGES = ("nsga-osd", "snakemake", "numpy", "numba", "pandas", "scipy", "matplotlib", "moocore")


def provenance(jobs: Jobs) -> dict[str, object]:
    study = jobs.study
    checksums = [(name, subject.problem.checksum) for name, subject in study.subjects.items()]
    checksums += sorted({(f"code of {slot.algorithm}", slot.cell.code) for slot in study.all_slots})
    checksums.append(("runs.csv", file_digest(Path(jobs.runs_table))))
    versions = [
        f"Python {platform.python_version()}",
        *(f"{name} {metadata.version(name)}" for name in _PACKAGES),
    ]
    config = {key: value for key, value in study.config.items() if key not in ("seeds_per_job", "mirror")}
    return {
        "versions": ", ".join(versions),
        "checksums": pd.DataFrame(checksums, columns=["Of", "SHA-256, whole or its start"]),
        "config": yaml.safe_dump(config, allow_unicode=True, sort_keys=False, default_flow_style=None),
        "runs": len(study.cells) * len(study.seeds),
        "cells": len(study.cells),
    }


def readings() -> pd.DataFrame:
    rows = [
        (algorithm.label, name, str(choice.as_written), str(choice.calibrated))
        for algorithm in ALGORITHMS.values()
        for name, choice in algorithm.choices.items()
        if choice.as_written != choice.calibrated
    ]
    return pd.DataFrame(rows, columns=["Algorithm", "Choice", "as_written", "calibrated"])
