"""Writes the tables of docs/studies.md and docs/robustness.md from docs/results. A test runs it too."""

from pathlib import Path

import pandas as pd

from nsga_osd.files import write_text
from nsga_osd.markup import markdown_text, with_block
from nsga_osd.paper.printed import COLUMNS

DOCS = Path(__file__).resolve().parents[1] / "docs"
TEXTBOOK = "Textbook NSGA-II"


def published(study: str, table: str) -> pd.DataFrame:
    return pd.read_csv(DOCS / "results" / study / f"{table}.csv")


def spread(rows: pd.DataFrame, down: str, across: str, cells: object) -> pd.DataFrame:
    table = rows.assign(cell=cells).pivot_table("cell", down, across, aggfunc="first", sort=False)
    return table.fillna("").rename_axis(columns=None).reset_index()


def against(study: str, *opponents: str, down: str = "label", across: str = "instance") -> pd.DataFrame:
    """The difference in mean hypervolume; in brackets if it is not significant after Holm's correction."""
    tests, rows = published(study, "tests"), []
    for row in tests.itertuples():
        ratio, form = (
            1 + row.difference_percent / 100,
            "({:+.1%})" if row.verdict_holm == "tie" else "{:+.1%}",
        )
        if row.verdict_holm == ("worse" if ratio > 1 else "better"):
            form += ", but the other way in most runs"
        sides = ((row.label, row.opponent_label, ratio), (row.opponent_label, row.label, 1 / ratio))
        rows += [(row.instance, one, form.format(r - 1)) for one, other, r in sides if other in opponents]
    table = pd.DataFrame(rows, columns=["instance", "label", "text"])
    return spread(table, down, across, table["text"]).rename(columns={"label": "algorithm"})


def shares(study: str) -> pd.DataFrame:
    rows = published(study, "indicators").rename(columns={"label": "% of the true front's hypervolume"})
    return spread(rows, rows.columns[2], "instance", rows["share_percent"].map("{:.3f}".format))


def regions() -> pd.DataFrame:
    rows, means = published("regions", "variants"), published("regions", "indicators")
    gain = (
        rows["mean"]
        / rows["instance"].map(means[means["label"] == TEXTBOOK].set_index("instance")["hypervolume"])
        - 1
    )
    cells = [
        f"{g:+.1%}; {outer:.0f}% outside" for g, outer in zip(gain, rows["late_outer_percent"], strict=True)
    ]
    order = gain.groupby(rows["setting"]).mean().sort_values(ascending=False).index
    return spread(rows, "setting", "instance", cells).set_index("setting").loc[order].reset_index()


def replication() -> pd.DataFrame:
    rows = published("robustness", "replication")
    kinds = pd.cut(rows["probability"], [-1, 0.2, 0.8, 1], labels=["up to 20%", "20% to 80%", "over 80%"])
    return pd.crosstab(rows["reading"], kinds, dropna=False).rename_axis(columns=None).reset_index()


def the_tie() -> pd.DataFrame:
    rows = published("robustness", "replication").query("printed == 'tie'")
    chance = "{probability:.0%} [{probability_low:.0%}, {probability_high:.0%}]"
    difference = "{difference_percent:+.2f}% [{difference_low:+.2f}, {difference_high:+.2f}]"
    cells = [
        (r["reading"], chance.format(**r), difference.format(**r), "yes" if r["equivalent"] else "no")
        for r in rows.to_dict("records")
    ]
    return pd.DataFrame(cells, columns=["reading", "chance of a tie", "OSD minus Zhang", "equivalent"])


def places() -> pd.DataFrame:
    rows = published("robustness", "yardsticks").query(
        "label == @osd", local_dict={"osd": COLUMNS["nsga2_osd"][2]}
    )
    ranks = (
        rows.groupby(["yardstick", "reading"], sort=False)["rank"]
        .agg(lambda r: ", ".join(map(str, r)))
        .reset_index()
    )
    return spread(ranks, "yardstick", "reading", ranks["rank"])


def beyond_the_fit() -> pd.DataFrame:
    counts = published("robustness", "beyond_the_fit").groupby(["statistic", "reading"], sort=False)["agrees"]
    rows = counts.agg(lambda agrees: f"{agrees.sum()} of {len(agrees)}").reset_index()
    return spread(rows, "statistic", "reading", rows["agrees"])


def explanations() -> pd.DataFrame:
    rows = published("robustness", "explanations").assign(
        before=lambda r: r["before_percent"].abs(), after=lambda r: r["after_percent"].abs()
    )
    groups = rows.groupby(["group", "change"], sort=False)
    verdicts = groups["verdict"].agg(
        lambda v: f"{(v == 'explained').sum()} of {v.str.contains('explained').sum()}"
    )
    worst = (
        rows[rows["role"] == "held out"].groupby(["group", "change"], sort=False)[["before", "after"]].max()
    )
    return (
        worst.map("{:.2f}%".format)
        .add_prefix("worst held-out cell ")
        .assign(**{"misses explained": verdicts})
        .reset_index()
    )


BLOCKS = {
    "details": lambda: against("details", "α = 0: as written", "α = 0.5: as written", "Zhang: as written"),
    "diversity": lambda: against("diversity", TEXTBOOK),
    "transfer": lambda: against("transfer", TEXTBOOK, down="instance", across="label"),
    "continuous": lambda: against("continuous", TEXTBOOK),
    "objectives": lambda: against("objectives", TEXTBOOK, f"{TEXTBOOK}, short"),
    "stronger": lambda: shares("stronger"),
    **{
        table.__name__: table
        for table in (regions, replication, the_tie, places, beyond_the_fit, explanations)
    },
}


def refreshed(page: Path) -> str:
    text = page.read_text("utf-8")
    for name, table in BLOCKS.items():
        if f"<!-- {name} -->" in text:
            text = with_block(text, name, markdown_text(table()))
    return text


PAGES = [DOCS / "studies.md", DOCS / "robustness.md"]

if __name__ == "__main__":
    for path in PAGES:
        write_text(path, refreshed(path))
