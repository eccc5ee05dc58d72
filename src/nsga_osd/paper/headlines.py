"""The paper's headline claims, under every way of reading it that a study ran."""

from collections.abc import Iterator
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from nsga_osd.analysis.layout import Table, shown_as
from nsga_osd.analysis.measures import PHASES, Measures, Sample
from nsga_osd.analysis.resampling import quick_verdict
from nsga_osd.paper.comparison import PRINTED_RUNS
from nsga_osd.paper.printed import COLUMNS, PAPER_INSTANCES, headline_slots, printed_rows

if TYPE_CHECKING:
    from nsga_osd.study.plan import Slot


class Headline(NamedTuple):
    rival: str
    measure: str
    text: str


HEADLINES = {
    **{
        f"beats_{rival}": Headline(rival, "hypervolume", f"OSD beats {COLUMNS[rival][2]}")
        for rival in ("nsga2", "global_wasfga", "moead_zhang", "moead_ishibuchi")
    },
    "less_overlap": Headline("nsga2", "early_overlap", "OSD has less overlap than NSGA-II while it explores"),
    "fewer_repairs": Headline("nsga2", "repairs", "OSD needs fewer repairs than NSGA-II"),
}


def specifications(measures: Measures) -> pd.DataFrame:
    """A row for each claim, instance and combination of choices, tested on the paper's number of seeds."""
    slots, rows = headline_slots(measures.study), []
    ties = {
        (r["instance"], r["algorithm"], r["opponent"])
        for r in printed_rows("table_6.csv")
        if r["verdict"] == "tie"
    }
    for (name, claim), instance in product(HEADLINES.items(), PAPER_INSTANCES):
        ours, theirs = (slots.get((instance, column), []) for column in ("nsga2_osd", claim.rival))
        for osd, rival, choices in _combinations(ours, theirs):
            first, second = (_values(measures.sample(slot), claim.measure) for slot in (osd, rival))
            sign = 1 if claim.measure == "hypervolume" else -1
            verdict = quick_verdict(sign * first, sign * second)
            # Where the paper claims only a tie, doing better does not refute it.
            holds = verdict == "better" or (verdict == "tie" and (instance, "nsga2_osd", claim.rival) in ties)
            difference = 100 * (first.mean() / (second.mean() or np.nan) - 1)
            found = {"verdict": verdict, "holds": holds, "difference_percent": difference}
            rows.append({"claim": name, "instance": instance, **found, **choices})
    return pd.DataFrame(rows)


def _values(sample: Sample, measure: str) -> np.ndarray:
    if measure == "early_overlap":
        return sample.phases["overlap_percent"][:PRINTED_RUNS, : PHASES // 2].mean(axis=1)
    return sample.values[measure][:PRINTED_RUNS].astype(float)


def _combinations(
    ours: list["Slot"], theirs: list["Slot"]
) -> Iterator[tuple["Slot", "Slot", dict[str, Any]]]:
    """Two algorithms are in one experiment if they agree on every choice that both have."""
    for osd, rival in product(ours, theirs):
        one, other = (_open_choices(slot) for slot in (osd, rival))
        if all(one[key] == other[key] for key in one.keys() & other.keys()):
            yield osd, rival, one | other


def _open_choices(slot: "Slot") -> dict[str, Any]:
    if slot.group != "specification":
        return {"reading": slot.reading}
    return {
        key: str(value)
        for key, value in slot.cell.entry.items()
        if key not in ("algorithm", "alpha", "seeds")
    }


def choices_of(rows: pd.DataFrame) -> list[str]:
    return [column for column in rows.columns[5:] if rows[column].notna().all()]


def specification_table(measures: Measures) -> Table:
    data = specifications(measures)
    counts = data.groupby(["claim", "verdict"], sort=False).size().unstack(fill_value=0).reset_index()
    note = "Here only the counts of OSD's verdicts; the CSV file has a row for each combination."
    return Table(data, shown_as(counts, {column.capitalize(): column for column in counts}), note)


def headlines(measures: Measures) -> Table:
    rows = []
    for (name, instance), part in specifications(measures).groupby(["claim", "instance"], sort=False):
        shares = {choice: part.groupby(choice)["holds"].mean() for choice in choices_of(part)}
        deciding = max(shares, key=lambda choice: np.ptp(shares[choice].to_numpy()))
        decides = np.ptp(shares[deciding].to_numpy()) > 0
        levels = "; ".join(f"{level}: {share:.0%}" for level, share in shares[deciding].items())
        counts = (len(part), int(part["holds"].sum()), part["holds"].mean())
        rows.append(
            (name, HEADLINES[name].text, instance, *counts, deciding * int(decides), levels * int(decides))
        )
    headings = [
        "name",
        "claim",
        "instance",
        "combinations",
        "holds",
        "share",
        "deciding_choice",
        "share_by_level",
    ]
    data = pd.DataFrame(rows, columns=headings)
    columns: dict[str, Any] = {
        "Claim": "claim",
        "Instance": "instance",
        "Holds in": lambda row: f"{row['holds']} of {row['combinations']} ({row['share']:.0%})",
        "Deciding choice": "deciding_choice",
        "Holds, by its value": "share_by_level",
    }
    return Table(
        data,
        shown_as(data, columns),
        "Against Zhang on 500 items the paper claims a tie, so a tie counts there.",
    )
