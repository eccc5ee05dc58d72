"""Reads every run once, a cell at a time, and writes the measures and runs.csv."""

import json
from pathlib import Path

import moocore
import numpy as np
import pandas as pd

from nsga_osd.algorithms.result import history_columns
from nsga_osd.analysis import measures as stored
from nsga_osd.analysis.indicators import distances, hypervolume
from nsga_osd.analysis.measures import PHASES, Measures, Reference, Sample, sample_key
from nsga_osd.analysis.references import covered, reference_for
from nsga_osd.errors import InputError
from nsga_osd.files import write_text
from nsga_osd.formats.fronts import load_runs, nondominated
from nsga_osd.markup import csv_text
from nsga_osd.study import paths
from nsga_osd.study.cells import Cell, front_files
from nsga_osd.study.jobs import Jobs
from nsga_osd.study.plan import Study
from nsga_osd.study.run_file import Run, read_run


def write_measures(jobs: Jobs) -> None:
    measures = measure(jobs.study)
    stored.save(jobs.measures, measures)
    write_text(jobs.runs_table, csv_text(runs_table(measures)))


def measure(study: Study) -> Measures:
    measures = Measures(study, {}, {})
    for subject in study.subjects.values():
        cells = {sample_key(slot): slot.cell for slot in study.all_slots if slot.subject is subject}
        samples = {key: _sample(cell, study.seeds) for key, cell in cells.items()}
        reference = reference_for(subject, [front for sample in samples.values() for front in sample.fronts])
        for key, sample in samples.items():
            if reference.is_true and cells[key].kind == "fronts":
                _refuse_impossible(cells[key], sample, reference)
            sample.values |= _against(reference, sample)
        measures.samples |= samples
        measures.references[subject.name] = reference
    return measures


def _sample(cell: Cell, seeds: range) -> Sample:
    if cell.kind == "fronts":
        runs = [Run(points, np.zeros(0), {}) for points in _imported(cell)]
    else:
        read = (read_run(Path(paths.RUN.format(cell=cell.name, seed=seed)), cell, seed) for seed in seeds)
        runs = [run._replace(solutions=np.zeros(0)) for run in read]
    fronts = [run.objectives[nondominated(run.objectives)].astype(float) for run in runs]
    overlaps = [
        100 * (len(r.objectives) - len(np.unique(r.objectives, axis=0))) / len(r.objectives) for r in runs
    ]
    unknown = np.full(len(runs), np.nan)
    values = {
        "hypervolume": np.array([hypervolume(front) for front in fronts]),
        "overlap_percent": unknown if cell.kind == "fronts" else np.array(overlaps),
        "repairs": unknown,
        "points": np.array([len(front) for front in fronts]),
        "extent": np.array([np.sqrt((np.ptp(front, axis=0) ** 2).sum()) for front in fronts]),
    }
    if cell.kind != "native":
        return Sample(values, fronts, {}, {})
    stacked = {name: np.array([run.records[name] for run in runs]) for name in runs[0].records}
    history = history_columns(stacked, cell.settings.population)
    values["repairs"] = history["repairs"].sum(axis=1)
    curves = {name: columns.mean(axis=0) for name, columns in history.items()}
    curves["hypervolume_sd"] = history["hypervolume"].std(axis=0, ddof=min(1, len(runs) - 1))
    phases = {name: _by_phase(history[name]) for name in ("overlap_percent", "outer_percent")}
    return Sample(values, fronts, curves, phases)


def _by_phase(columns: np.ndarray) -> np.ndarray:
    edges = np.arange(PHASES + 1) * columns.shape[1] // PHASES
    return np.add.reduceat(columns, edges[:-1], axis=1) / np.maximum(np.diff(edges), 1)


def _imported(cell: Cell) -> list[np.ndarray]:
    runs, wanted = [], cell.subject.problem.n_objectives
    for path in front_files(cell.entry, cell.subject):
        for points in load_runs(path):
            if points.shape[1] != wanted:
                raise InputError(
                    f"{path}: {points.shape[1]} objectives, but {cell.subject.name} has {wanted}"
                )
            if (points < 0).any():
                raise InputError(
                    f"{path}: has negative values; objectives are maximised here, so negate them"
                )
            runs.append(points)
    return runs


def _refuse_impossible(cell: Cell, sample: Sample, reference: Reference) -> None:
    for run, front in enumerate(sample.fronts, start=1):
        if not covered(front, reference.points):
            where = f"{cell.entry['fronts']}, {cell.subject.name}, run {run}"
            raise InputError(f"{where}: a point lies beyond the proven front, so it is infeasible")


def _against(reference: Reference, sample: Sample) -> dict[str, np.ndarray]:
    optimum = hypervolume(reference.points)
    measured = [distances(front, reference.points) for front in sample.fronts]
    return {
        "share_percent": 100 * sample.values["hypervolume"] / (optimum or np.nan),
        **{name: np.array([run[name] for run in measured]) for name in ("igd_plus", "epsilon")},
        # GD+ is IGD+ with the two sets, and so the direction, exchanged.
        "gd_plus": np.array([moocore.igd_plus(reference.points, ref=front) for front in sample.fronts]),
    }


def runs_table(measures: Measures) -> pd.DataFrame:
    """One row for each run and reading; a cell that two tables share appears once."""
    frames = {}
    compared = {(slot.reading, sample_key(slot)) for slot in measures.study.comparison}
    for slot in measures.study.all_slots:
        if slot not in measures.study.comparison and (slot.reading, sample_key(slot)) in compared:
            continue
        values, is_imported = measures.sample(slot).values, slot.cell.kind == "fronts"
        seeds = range(1, len(values["hypervolume"]) + 1)
        frames[slot] = pd.DataFrame(
            {
                "instance": slot.subject.name,
                "algorithm": slot.algorithm,
                "reading": slot.reading,
                "alpha": np.nan if slot.alpha is None else slot.alpha,
                "population": slot.population or np.nan,
                "seed": seeds,
                **values,
                "label": slot.label,
                "evaluations": np.nan if is_imported else slot.cell.settings.evaluations,
                "reference": measures.references[slot.subject.name].source,
                "choices": json.dumps(slot.cell.settings.choices, sort_keys=True),
                "run_file": ""
                if is_imported
                else [paths.RUN.format(cell=slot.cell.name, seed=s) for s in seeds],
            }
        )
    table = pd.concat(frames.values(), ignore_index=True)
    return table.astype(dict.fromkeys(("population", "repairs", "evaluations"), "Int64"))
