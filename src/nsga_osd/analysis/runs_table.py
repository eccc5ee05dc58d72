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


def write_runs_table(jobs: "Jobs") -> None:
    study, frames = jobs.study, []
    measures = Measures(jobs, study.all_slots, READS)
    compared = {(slot.reading, slot.cell.name) for slot in study.comparison}
    for slot in study.all_slots:
        if slot not in study.comparison and (slot.reading, slot.cell.name) in compared:
            continue
        values, is_imported = dict(measures.sample(slot).values), slot.cell.kind == "fronts"
        from_nadir = values.pop("nadir_hypervolume")
        seeds = range(1, len(from_nadir) + 1)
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
            "nadir_hypervolume": from_nadir,
        }
        frames.append(pd.DataFrame(columns))
    table = pd.concat(frames, ignore_index=True)
    counts = dict.fromkeys(("population", "repairs", "evaluations"), "Int64")
    write_text(jobs.runs_table, csv_text(table.astype(counts)))
