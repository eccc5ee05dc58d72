"""The tables of docs/results/README.md."""

import pandas as pd
from article_tables import outcomes
from published import READINGS, TEXTBOOK, published, tests

from nsga_osd.paper.printed import COLUMNS, MOEAD, RIVALS

YARDSTICKS = {
    "hypervolume": "Hypervolume",
    "nadir_hypervolume": "Hypervolume from near the nadir point",
    "igd_plus": "IGD+",
    "epsilon": "ε",
    "middle_percent": "Reach in the middle of the front",
}
STATISTICS = {
    "sd": "Standard deviation",
    "min": "Worst run",
    "q25": "Lower quartile",
    "q75": "Upper quartile",
    "max": "Best run",
    "overlap_percent": "Final overlap",
}


def spread(heading: str, down: pd.Series, across: pd.Series, cells: pd.Series) -> pd.DataFrame:
    across = across.replace(READINGS).str.replace(r"knapsack\.(\d+)\.2", r"\1 items", regex=True)
    across = across.str.replace(r"knapsack\.\d+\.(\d)", r"\1 objectives", regex=True)
    table = pd.DataFrame({heading: down, "across": across, "cell": cells})
    table = table.pivot_table("cell", heading, "across", aggfunc="first", sort=False)
    return table.fillna("").rename_axis(columns=None).reset_index()


def against_textbook(study: str, table: str = "tests") -> pd.DataFrame:
    """The difference in mean hypervolume; in brackets if it is not significant after Holm's correction."""
    rows = []
    for row in published(study, table).itertuples():
        ratio = 1 + row.difference_percent / 100
        form = "({:+.1%})" if row.verdict_holm == "tie" else "{:+.1%}"
        if row.verdict_holm == ("worse" if ratio > 1 else "better"):
            form += ", but the other way in most runs"
        sides = ((row.label, row.opponent_label, ratio), (row.opponent_label, row.label, 1 / ratio))
        rows += [(row.instance, one, form.format(r - 1)) for one, other, r in sides if other == TEXTBOOK]
    return pd.DataFrame(rows, columns=["instance", "label", "text"])


def transfer() -> pd.DataFrame:
    rows = against_textbook("transfer", "refitted/tests")
    return spread("Instance", rows["instance"], rows["label"], rows["text"])


def diversity() -> pd.DataFrame:
    rows = against_textbook("diversity", "refitted/tests")
    return spread("Algorithm", rows["label"], rows["instance"], rows["text"])


def objectives() -> pd.DataFrame:
    rows = against_textbook("objectives")
    return spread("Algorithm", rows["label"], rows["instance"], rows["text"])


def stronger() -> pd.DataFrame:
    rows = published("stronger", "indicators")
    return spread("Algorithm", rows["label"], rows["instance"], rows["share_percent"].map("{:.3f}%".format))


def counts() -> pd.DataFrame:
    rows, table = tests().query("measure == 'hypervolume'"), []
    kinds = {
        "All combinations": rows,
        "Both within 1%": rows[rows["worse_miss"] <= 1],
        "Both within 0.25%": rows[rows["worse_miss"] <= 0.25],
        "Both within sampling noise": rows[rows["is_noise"]],
    }
    for rival in RIVALS:
        for instance in rows["instance"].unique():
            row = {"Against": COLUMNS[rival].label, "Items": instance.split(".")[1]}
            for name, some in kinds.items():
                found = outcomes(some[(some["rival"] == rival) & (some["instance"] == instance)]).values()
                row[name] = " / ".join(map(str, found)) if any(found) else "none"
            table.append(row)
    return pd.DataFrame(table)


def replication() -> pd.DataFrame:
    rows = published("robustness", "replication")
    kinds = pd.cut(rows["probability"], [-1, 0.2, 0.8, 1], labels=["Up to 20%", "20% to 80%", "Over 80%"])
    table = pd.crosstab(rows["reading"].map(READINGS).rename("Reading"), kinds, dropna=False)
    return table.rename_axis(columns=None).reset_index()


def tuned() -> pd.DataFrame:
    rows = published("robustness", "tuned").sort_values("instance", kind="stable")
    rows = rows[rows["opponent"].isin(MOEAD)]
    rows["comparison"] = [
        f"{READINGS[row.reading]}: OSD at {row.alpha:g} against {COLUMNS[row.opponent].label} at "
        f"{row.opponent_alpha:g}"
        for row in rows.itertuples()
    ]
    texts = rows["difference_percent"].map("{:+.2f}%".format)
    texts = texts.where(rows["verdict"] != "tie", "(" + texts + ")")
    return spread("Reading, and the tuned α", rows["comparison"], rows["instance"], texts)


def places() -> pd.DataFrame:
    rows = published("robustness", "yardsticks")
    ranks = rows[rows["label"] == COLUMNS["nsga2_osd"].label].groupby(["yardstick", "reading"], sort=False)[
        "rank"
    ]
    rows = ranks.agg(lambda own: ", ".join(map(str, own))).reset_index()
    return spread("Measure", rows["yardstick"].map(YARDSTICKS), rows["reading"], rows["rank"])


def beyond_the_fit() -> pd.DataFrame:
    agreed = published("robustness", "beyond_the_fit").groupby(["statistic", "reading"], sort=False)["agrees"]
    rows = agreed.agg(lambda agrees: f"{agrees.sum()} of {len(agrees)}").reset_index()
    return spread("Printed number", rows["statistic"].map(STATISTICS), rows["reading"], rows["agrees"])


def explanations() -> pd.DataFrame:
    rows = published("robustness", "explanations").rename(columns={"group": "Cells", "change": "Best change"})
    missed = rows[rows["verdict"] != "no miss"]
    verdicts = pd.crosstab([missed["Cells"], missed["Best change"]], missed["verdict"].str.capitalize())
    held_out = rows[rows["role"] == "held out"].set_index(["Cells", "Best change"])
    worst = held_out[["before_percent", "after_percent"]].abs().groupby(level=[0, 1], sort=False).max()
    worst.columns = ["Worst held-out miss before", "And after"]
    return worst.map("{:.2f}%".format).join(verdicts).reset_index()


TABLES = (
    counts,
    tuned,
    places,
    replication,
    explanations,
    beyond_the_fit,
    transfer,
    diversity,
    objectives,
    stronger,
)
