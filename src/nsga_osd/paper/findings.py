"""The sentences about results. Every one is filled in from the tables."""

import pandas as pd

from nsga_osd.analysis.tables import Tables
from nsga_osd.study.jobs import Jobs


def verdict(jobs: Jobs, tables: Tables) -> list[str]:
    if not any(table.kind == "agreement" for table in jobs.tables):
        return [
            "No cell has the paper's setting, so nothing is compared with the paper.",
            *_leaders(jobs, tables),
        ]
    totals, claims = tables.agreement().data.query("table == 'all'"), tables.claims().data
    sentences = []
    for row in totals.itertuples():
        counts = claims.loc[claims["reading"] == row.reading, "verdict"].value_counts()
        outcome = "{} held, {} failed, {} undecided".format(
            *(counts.get(v, 0) for v in ("holds", "fails", "undecided"))
        )
        sentences.append(
            f"{row.reading.replace('_', ' ').capitalize()}: {row.within_1_percent} of {row.cells} "
            f"mean hypervolumes are within 1% of the printed ones (the worst is {row.worst_percent:.1f}% "
            f"off). By the stricter test, {row.indistinguishable} of {row.cells} differ by no more than "
            "sampling noise." + (f" The paper's claims: {outcome}." if len(counts) else "")
        )
    leaders = _leaders(jobs, tables)
    return leaders + sentences if jobs.study.config["study"] else sentences + leaders


def _leaders(jobs: Jobs, tables: Tables) -> list[str]:
    sentences = []
    for reading in jobs.study.readings:
        means = tables.summary(reading).data
        best: pd.DataFrame = means.loc[means.groupby("instance", sort=False)["mean"].idxmax()]
        wins = [
            f"{label} on {', '.join(part['instance'])}" for label, part in best.groupby("label", sort=False)
        ]
        sentences.append(f"Highest mean hypervolume ({reading.replace('_', ' ')}): {'; '.join(wins)}.")
    return sentences
