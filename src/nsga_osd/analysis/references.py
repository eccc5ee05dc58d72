"""The rule `reference_front`: what each instance's runs are measured against."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from nsga_osd.analysis.indicators import hypervolume
from nsga_osd.analysis.measures import Reference, read_points
from nsga_osd.analysis.writing import objective_columns, write_columns
from nsga_osd.exact.layout import shipped_path
from nsga_osd.files import write_text
from nsga_osd.formats.fronts import covered, load_front, nondominated
from nsga_osd.study import paths
from nsga_osd.study.subjects import WITH_ETH_FRONT, Subject

if TYPE_CHECKING:
    from nsga_osd.study.jobs import Jobs


def write_reference(jobs: "Jobs", instance: str) -> None:
    about = vars(_reference(jobs, jobs.subjects[instance]))
    write_columns(jobs.measure("front", instance=instance), objective_columns(about.pop("points")))
    write_text(jobs.measure("source", instance=instance), json.dumps(about, indent=1))


def _reference(jobs: "Jobs", subject: Subject) -> Reference:
    fetched = _eth_front(subject)
    if subject.front in ("shipped", "exact"):
        reference = _exact(subject)
    elif subject.front == "given":
        reference = Reference(load_front(subject.entry["front"]), "given front", False)
    elif subject.front == "eth" and fetched is not None:
        return Reference(fetched, "ETH's front", False)
    else:
        files = jobs.measures(jobs.slots_on(subject), "points")
        union = np.vstack([front for file in files for front in read_points(file).values()])
        reference = Reference(union[nondominated(union)], "union of all runs (no true front)", False)
    if fetched is not None:
        reference.note = _difference(reference.points, fetched)
    elif subject.benchmark in WITH_ETH_FRONT:
        reference.note = "ETH's front was not fetched."
    return reference


def _exact(subject: Subject) -> Reference:
    from nsga_osd.exact.front import merge
    from nsga_osd.exact.proof_file import read_proof

    instance = subject.knapsack
    if subject.front == "shipped":
        files = [shipped_path(instance)]
    else:
        files = [Path(file) for file in paths.exact_ranges(subject.front_key)]
    proof = merge(instance, [read_proof(file, instance) for file in files])
    source = "true front (proven)" if proof.finished else "best front in the time limit (not proven)"
    return Reference(instance.in_profit_units(proof.points).astype(float), source, bool(proof.finished))


def _eth_front(subject: Subject) -> np.ndarray | None:
    if subject.benchmark not in WITH_ETH_FRONT:
        return None
    path = Path(paths.ETH_FRONT.format(benchmark=subject.benchmark))
    return load_front(path) if path.stat().st_size else None


def _difference(ours: np.ndarray, theirs: np.ndarray) -> str:
    shared = len(set(map(tuple, ours.tolist())) & set(map(tuple, theirs.tolist())))
    if shared == len(ours) == len(theirs):
        return "ETH's front is the same."
    others = "dominated by it" if covered(theirs, ours) else "not on it"
    return (
        f"Of ETH's {len(theirs):,} non-dominated points {shared:,} are on this front and "
        f"{len(theirs) - shared:,} are {others}; ETH's lacks {len(ours) - shared:,}. "
        f"Its hypervolume is {hypervolume(theirs):,.0f}."
    )
