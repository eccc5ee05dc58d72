"""The rule `hypervolume`: the only step that reads the run files."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from nsga_osd.algorithms.result import history_columns
from nsga_osd.analysis.measures import PHASES
from nsga_osd.analysis.writing import write_columns, write_points
from nsga_osd.formats.fronts import nondominated
from nsga_osd.operators.volume import volume
from nsga_osd.study import paths
from nsga_osd.study.outside_fronts import front_files, outside_runs
from nsga_osd.study.run_file import Run, read_run

if TYPE_CHECKING:
    from nsga_osd.study.jobs import Jobs

_PHASED = ("overlap_percent", "outer_percent")


def write_hypervolume(jobs: "Jobs", name: str) -> None:
    cell, runs = jobs.study.cells[name], _runs(jobs, name)
    seeds, unknown = np.arange(len(runs)) + 1, np.full(len(runs), np.nan)
    fronts = [run.objectives[nondominated(run.objectives)] for run in runs]
    volumes, are_exact = zip(*(volume(front, cell.subject.corner) for front in fronts), strict=True)
    values = {
        "seed": seeds,
        "hypervolume": volumes,
        "overlap_percent": unknown if cell.kind == "fronts" else [_overlap(run.objectives) for run in runs],
        "repairs": unknown,
        "points": [len(front) for front in fronts],
        "extent": [np.sqrt((np.ptp(front.astype(float), axis=0) ** 2).sum()) for front in fronts],
        "approximate": np.logical_not(are_exact),
    }
    curves: dict[str, np.ndarray] = dict.fromkeys(("generation", "hypervolume"), np.zeros(0))
    phases = dict.fromkeys(("seed", "phase", *_PHASED), np.zeros(0))
    if cell.kind == "native":
        stacked = {record: np.array([run.records[record] for run in runs]) for record in runs[0].records}
        history = history_columns(stacked, cell.settings.population)
        values["repairs"] = history["repairs"].sum(axis=1)
        curves = {"generation": np.arange(cell.settings.generations) + 1}
        curves |= {measure: columns.mean(axis=0) for measure, columns in history.items()}
        curves["hypervolume_sd"] = history["hypervolume"].std(axis=0, ddof=min(1, len(runs) - 1))
        phases = {"seed": seeds.repeat(PHASES), "phase": np.tile(np.arange(PHASES) + 1, len(runs))}
        phases |= {measure: _by_phase(history[measure]).ravel() for measure in _PHASED}
    write_columns(jobs.measure("history", cell=name), curves)
    write_columns(jobs.measure("phases", cell=name), phases)
    write_points(jobs.measure("points", cell=name), "seed", dict(enumerate(fronts, start=1)))
    write_columns(jobs.measure("hypervolume", cell=name), values)


def _runs(jobs: "Jobs", name: str) -> list[Run]:
    cell, nothing = jobs.study.cells[name], np.zeros(0)
    if cell.kind == "fronts":
        files = front_files(cell.entry, cell.subject)
        return [Run(points, nothing, {}) for points in outside_runs(files, cell.entry, cell.subject)]
    files_by_seed = {seed: Path(paths.RUN.format(cell=name, seed=seed)) for seed in jobs.study.seeds[name]}
    runs = (read_run(file, cell, seed) for seed, file in files_by_seed.items())
    return [Run(run.objectives * cell.subject.problem.signs, nothing, run.records) for run in runs]


def _overlap(objectives: np.ndarray) -> float:
    return 100 * (len(objectives) - len(set(map(tuple, objectives.tolist())))) / len(objectives)


def _by_phase(columns: np.ndarray) -> np.ndarray:
    edges = np.arange(PHASES + 1) * columns.shape[1] // PHASES
    return np.add.reduceat(columns, edges[:-1], axis=1) / np.maximum(np.diff(edges), 1)
