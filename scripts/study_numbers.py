"""Writes the tables of docs/reproduction.md and one sentence of the README from docs/results."""

from pathlib import Path

import pandas as pd

from nsga_osd.files import write_text
from nsga_osd.markup import markdown_text, with_block
from nsga_osd.paper.headlines import LABELS
from nsga_osd.paper.printed import COLUMNS, MOEAD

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
    heading = "% of the true front's hypervolume"
    rows = published(study, "indicators").rename(columns={"label": heading})
    return spread(rows, heading, "instance", rows["share_percent"].map("{:.3f}".format))


def replication() -> pd.DataFrame:
    rows = published("robustness", "replication")
    kinds = pd.cut(rows["probability"], [-1, 0.2, 0.8, 1], labels=["up to 20%", "20% to 80%", "over 80%"])
    return pd.crosstab(rows["reading"], kinds, dropna=False).rename_axis(columns=None).reset_index()


def tuned() -> pd.DataFrame:
    rows = published("robustness", "tuned").sort_values("instance", kind="stable")
    rows = rows[rows["opponent"].isin(MOEAD)]
    rows["comparison"] = [
        f"{row.reading}: OSD at {row.alpha:g} against {COLUMNS[row.opponent].label} at {row.opponent_alpha:g}"
        for row in rows.itertuples()
    ]
    texts = rows["difference_percent"].map("{:+.2f}%".format)
    return spread(rows, "comparison", "instance", texts.where(rows["verdict"] != "tie", "(" + texts + ")"))


def counts() -> pd.DataFrame:
    rows = published("robustness", "headlines").query("measure in ('hypervolume', 'igd_plus')")
    totals = rows.groupby(["rival", "measure"], sort=False).sum(numeric_only=True)
    table = {}
    for (rival, measure), total in totals.astype(int).iterrows():
        name, cells = {"igd_plus": "IGD+"}.get(measure, measure), table.setdefault(LABELS[rival], {})
        cells["combinations"] = total["combinations"] // rows["instance"].nunique()
        cells[name] = "{wins} / {ties} / {losses}".format(**total)
        cells[f"{name}, plausible"] = "{plausible_wins} / {plausible_ties} / {plausible_losses}".format(
            **total
        )
    return pd.DataFrame.from_dict(table, orient="index").rename_axis("against").reset_index()


def new_knapsacks() -> str:
    """OSD against MOEA/D on the two-objective knapsacks of the study `transfer`."""
    tests = published("transfer", "tests").query("algorithm == 'nsga2_osd' and opponent in @MOEAD")
    tests = tests[~tests["instance"].str.endswith("-knapsacks")]
    plain, corrected = tests["verdict"].value_counts(), tests["verdict_holm"].value_counts()
    return (
        f"On {tests['instance'].nunique()} new knapsacks with two objectives, to which nothing was fitted, "
        f"calibrated OSD wins {plain.get('better', 0)} and loses {plain.get('worse', 0)} of its {len(tests)} "
        f"tests of hypervolume against MOEA/D; {corrected.get('better', 0)} wins remain after correcting for "
        "the number of tests.\n"
    )


def places() -> pd.DataFrame:
    rows = published("robustness", "yardsticks").query(
        "label == @osd", local_dict={"osd": COLUMNS["nsga2_osd"].label}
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
    misses = rows[rows["verdict"] != "no miss"]
    verdicts = pd.crosstab([misses["group"], misses["change"]], misses["verdict"])
    worst = (
        rows[rows["role"] == "held out"].groupby(["group", "change"], sort=False)[["before", "after"]].max()
    )
    return worst.map("{:.2f}%".format).add_prefix("worst held-out cell ").join(verdicts).reset_index()


TABLES = {
    "transfer": lambda: against("transfer", TEXTBOOK, down="instance", across="label"),
    "diversity": lambda: against("diversity", TEXTBOOK),
    "objectives": lambda: against("objectives", TEXTBOOK),
    "stronger": lambda: shares("stronger"),
    **{table.__name__: table for table in (counts, tuned, replication, places, beyond_the_fit, explanations)},
}


def refreshed(page: Path) -> str:
    text = with_block(page.read_text("utf-8"), "new_knapsacks", new_knapsacks())
    for name, table in TABLES.items():
        if f"<!-- {name} -->" in text:
            text = with_block(text, name, markdown_text(table()))
    return text


PAGES = [DOCS.parent / "README.md", DOCS / "reproduction.md"]

if __name__ == "__main__":
    for path in PAGES:
        write_text(path, refreshed(path))
