"""runs.csv: one row for each run and reading. A cell that two tables share appears once."""

import json
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from nsga_osd.analysis.measures import Measures
from nsga_osd.files import write_text
from nsga_osd.markup import csv_text
from nsga_osd.study import paths

if TYPE_CHECKING:
    from nsga_osd.study.jobs import Jobs

READS = "hypervolume indicators front source"
_FIRST = "hypervolume overlap_percent repairs points extent share_percent igd_plus epsilon gd_plus".split()  # noqa: SIM905


def write_runs_table(jobs: "Jobs") -> None:
    study, frames = jobs.study, []
    measures = Measures(jobs, study.all_slots, READS)
    listed = set()
    for slot in study.all_slots:
        if slot not in study.comparison and (slot.reading, slot.cell.name) in listed:
            continue
        listed.add((slot.reading, slot.cell.name))
        values, is_imported = dict(measures.sample(slot).values), slot.cell.kind == "fronts"
        last = {name: values.pop(name) for name in list(values) if name not in _FIRST}
        seeds = range(1, len(values["hypervolume"]) + 1)
        columns = {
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
            "run_file": "" if is_imported else [paths.RUN.format(cell=slot.cell.name, seed=s) for s in seeds],
            **last,
        }
        frames.append(pd.DataFrame(columns))
    table = pd.concat(frames, ignore_index=True)
    counts = dict.fromkeys(("population", "repairs", "evaluations"), "Int64")
    write_text(jobs.runs_table, csv_text(table.astype(counts)))
