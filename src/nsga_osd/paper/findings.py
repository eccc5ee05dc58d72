"""The sentences about results. Every one is filled in from the tables."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import pandas as pd

from nsga_osd.analysis.measures import read_table
from nsga_osd.paper.answer import plain_answer

if TYPE_CHECKING:
    from nsga_osd.study.jobs import Jobs
    from nsga_osd.study.plan import Study

Tables = Mapping[str, pd.DataFrame]


def read_tables(jobs: "Jobs") -> Tables:
    return {name: read_table(jobs.file(table, "csv")) for name, table in jobs.tables.items()}


def answer(tables: Tables) -> list[str]:
    return plain_answer(tables["headlines"]) if "headlines" in tables else []


def verdict(study: "Study", tables: Tables) -> list[str]:
    if "agreement" not in tables:
        return ["No cell has the paper's setting, so nothing is compared with the paper.", *_leaders(tables)]
    totals, claims = tables["agreement"].query("table == 'all'"), tables["claims"]
    sentences = []
    for row in totals.itertuples():
        judged = claims[claims["reading"] == row.reading]
        counts, weakened = (
            judged["verdict"].value_counts(),
            (judged["verdict"] != judged["verdict_holm"]).sum(),
        )
        outcome = "{} held, {} failed, {} undecided".format(
            *(counts.get(v, 0) for v in ("holds", "fails", "undecided"))
        )
        outcome += f" (fragile: {judged['fragile'].sum()}; undone by Holm's correction: {weakened})"
        sentences.append(
            f"{row.reading.replace('_', ' ').capitalize()}: {row.within_1_percent} of {row.cells} "
            f"mean hypervolumes are within 1% of the printed ones (the worst is {row.worst_percent:.1f}% "
            f"off). By the stricter test, {row.indistinguishable} of {row.cells} differ by no more than "
            "sampling noise." + (f" The paper's claims: {outcome}." if len(counts) else "")
        )
    leaders = _leaders(tables)
    return leaders + sentences if study.config["study"] else sentences + leaders


def _leaders(tables: Tables) -> list[str]:
    sentences = []
    for means in (table for name, table in tables.items() if name.split("/")[-1] == "table_4"):
        reading = means["reading"][0]
        best: pd.DataFrame = means.loc[means.groupby("instance", sort=False)["mean"].idxmax()]
        wins = [
            f"{label} on {', '.join(part['instance'])}" for label, part in best.groupby("label", sort=False)
        ]
        sentences.append(f"Highest mean hypervolume ({reading.replace('_', ' ')}): {'; '.join(wins)}.")
    return sentences
