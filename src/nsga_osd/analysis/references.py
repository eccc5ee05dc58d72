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
from nsga_osd.operators.volume import volume
from nsga_osd.problem.description import origin_note
from nsga_osd.study import paths
from nsga_osd.study.subjects import WITH_ETH_FRONT, Subject, given_front

if TYPE_CHECKING:
    from nsga_osd.study.jobs import Jobs


def write_reference(jobs: "Jobs", instance: str) -> None:
    subject = jobs.subjects[instance]
    reference, problem = _reference(jobs, subject), subject.problem
    reference.hypervolume, is_exact = volume(reference.points, subject.corner)
    notes = [
        reference.note,
        origin_note(problem.objective_names, problem.origin),
        "" if is_exact else "Its hypervolume is approximated.",
    ]
    reference.note = " ".join(filter(None, notes))
    reference.axes = [
        "−" * int(sign < 0) + name for name, sign in zip(problem.objective_names, problem.signs, strict=True)
    ]
    about = vars(reference)
    write_columns(jobs.measure("front", instance=instance), objective_columns(about.pop("points")))
    write_text(jobs.measure("source", instance=instance), json.dumps(about, indent=1))


def _reference(jobs: "Jobs", subject: Subject) -> Reference:
    fetched = _eth_front(subject)
    if subject.front in ("shipped", "exact"):
        reference = _exact(subject)
    elif subject.front == "given":
        reference = Reference(given_front(subject.entry["front"], subject.problem), "given front", False)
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
    from nsga_osd.exact.certainty import missing_hypervolume
    from nsga_osd.exact.proof import joined, read_proof, whole_range

    instance = subject.knapsack
    if subject.front == "shipped":
        files = [shipped_path(instance)]
    else:
        files = [Path(file) for file in paths.exact_ranges(subject.front_key)]
    proof = joined(instance, [read_proof(file, instance) for file in files], *whole_range(instance))
    note = (
        ""
        if proof.finished
        else f"At most {missing_hypervolume(instance, proof)[0]:.4g} of hypervolume is missing."
    )
    source = "true front (proven)" if proof.finished else "best front in the time limit (not proven)"
    return Reference(instance.in_profit_units(proof.points).astype(float), source, proof.finished, note)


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
