"""The tables of any study."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from nsga_osd.analysis.measures import Measures
from nsga_osd.analysis.resampling import FRAGILE_RULE, MOST_SEEDS
from nsga_osd.analysis.rows import Row, instances_of
from nsga_osd.analysis.statistics import LEVEL, describe, friedman, holm, mean_interval, rank_sum
from nsga_osd.analysis.table_files import (
    Table,
    best_cells,
    common_form,
    identity,
    interval,
    number,
    p_value,
    shown_as,
)

_SYMBOLS = {"better": "▲", "worse": "▽", "tie": "–"}
_OPPOSITE = {"better": "worse", "worse": "better", "tie": "tie"}
_STATISTICS = {
    "max": "Max",
    "q75": "75%",
    "median": "Median",
    "q25": "25%",
    "min": "Min",
    "mean": "Mean",
    "sd": "SD",
}
_WIDEST_NAMED_MATRIX = 6
_DISTANCES = {"igd_plus": "IGD+", "epsilon": "ε"}


def _distance(measures: Measures, row: Row, name: str) -> np.ndarray:
    """In objective units on the benchmarks. Elsewhere the objectives may have different units."""
    return measures.values(row, name if row.benchmark else f"{name}_scaled")


def _note_on_distances(measures: Measures) -> str:
    names = ", ".join(instances_of(row for row in measures.rows if not row.benchmark))
    scaled = f"On {names}, IGD+ and ε are taken with each objective scaled to the reference front's range."
    is_empty = any(np.isinf(measures.values(row, "igd_plus")).any() for row in measures.rows)
    empty = "A run that found nothing is infinitely far away, and ranks last."
    return f"{scaled if names else ''} {empty if is_empty else ''}".strip()


def _pair_tests(measures: Measures) -> pd.DataFrame:
    """Holm's correction is over all the pairs of one reading, on all instances."""
    table = pd.concat([pairs for pairs in measures.pairs if len(pairs)] or measures.pairs, ignore_index=True)
    p_holm, place = holm(table["p_value"].to_numpy(float)), list(table).index("statistic")
    table.insert(place, "p_holm", p_holm)
    table.insert(place + 1, "verdict_holm", np.where(p_holm < LEVEL, table["verdict"], "tie"))
    least = table["least_p_value"].to_numpy(float)
    table["too_few_seeds"], table["too_few_seeds_holm"] = least >= LEVEL, holm(least) >= LEVEL
    return table.astype({"seeds_needed": "Int64"})


def too_few_seeds(tests: pd.DataFrame) -> str:
    """A warning for the table `tests`, or nothing."""
    parts: list[str] = []
    for column, when in (("too_few_seeds", "even before"), ("too_few_seeds_holm", "after")):
        count = tests[column].sum()
        if count and not (parts and count == tests["too_few_seeds"].sum()):
            parts.append(
                f"in {count} of {len(tests)} pairs no result could be significant {when} Holm's correction"
            )
    return f"The seeds are too few: {', and '.join(parts)}." if parts else ""


def _resampled(row: Any) -> str:
    if row["too_few_seeds"]:
        return "–"
    return f"fragile ({row['flip_share']:.0%} flip)" if row["fragile"] else "stable"


def _seeds_to_settle(row: Any) -> str:
    if row["verdict"] != "tie":
        return ""
    return f"over {MOST_SEEDS:,}" if pd.isna(row["seeds_needed"]) else f"{row['seeds_needed']:,}"


def described(measures: Measures) -> pd.DataFrame:
    volumes = {row: measures.values(row) for row in measures.rows}
    rows = [{**identity(row), **describe(values), "runs": len(values)} for row, values in volumes.items()]
    return pd.DataFrame(rows).astype({"population": "Int64"})


def _peers(measures: Measures) -> list[tuple[str, str]]:
    """For each row, what it shares with the rows that it is compared with."""
    return [(row.instance, row.group) for row in measures.rows]


def _labels(rows: list[Row], order: Sequence[str]) -> list[str]:
    return list(order or dict.fromkeys(row.label for row in rows))


def sweep(measures: Measures) -> Table:
    data = described(measures).rename(columns={"max": "best", "min": "worst"})
    sizes, alphas = sorted(set(data["population"])), sorted(set(data["alpha"]))
    form, spread = common_form(data["best"]), common_form(data["sd"])
    shown = []
    for alpha, cells in data.groupby("alpha"):
        rows = {f"N = {row['population']}": row for row in cells.to_dict("records")}
        means = {
            size: f"{number(row['mean'], form)} ({number(row['sd'], spread)})" for size, row in rows.items()
        }
        ranges = {
            size: f"{number(row['best'], form)} – {number(row['worst'], form)}" for size, row in rows.items()
        }
        shown += [{"α": number(alpha, common_form(alphas)), **means}, {"α": "", **ranges}]
    best = data.iloc[[row for row, _ in best_cells(data["mean"], data["population"], 0)]]
    bold = {(2 * alphas.index(row.alpha), 1 + sizes.index(row.population)) for row in best.itertuples()}
    return Table(data, pd.DataFrame(shown), "Mean (standard deviation), and below it best – worst.", bold)


def summary(measures: Measures) -> Table:
    data = described(measures)
    rough = (row.instance for row in measures.rows if measures.values(row, "approximate").any())
    note = f"On {names} it is approximated." if (names := ", ".join(dict.fromkeys(rough))) else ""
    statistics = {heading: column for column, heading in _STATISTICS.items()}
    shown, bold = shown_as(data, {"Instance": "instance", "Algorithm": "label", **statistics}), set()
    for name in ("median", "mean"):
        bold |= best_cells(data[name], _peers(measures), list(shown).index(_STATISTICS[name]))
    return Table(data, shown, note, bold)


def overlap(measures: Measures, labels: Sequence[str] = ()) -> Table:
    means = {row: measures.values(row, "overlap_percent").mean() for row in measures.rows}
    data = pd.DataFrame([{**identity(row), "overlap_percent": mean} for row, mean in means.items()])
    texts = {(row.label, row.instance): number(mean, ".2f") for row, mean in means.items()}
    names = instances_of(measures.rows)
    rows = [
        [label, *(texts.get((label, name), "–") for name in names)]
        for label in _labels(measures.rows, labels)
    ]
    best = [measures.rows[place] for place, _ in best_cells(-data["overlap_percent"], _peers(measures), 0)]
    bold = {(_labels(measures.rows, labels).index(row.label), 1 + names.index(row.instance)) for row in best}
    return Table(
        data.astype({"population": "Int64"}), pd.DataFrame(rows, columns=["Algorithm", *names]), bold=bold
    )


def verdicts(measures: Measures, labels: Sequence[str] = ()) -> Table:
    pairs = _pair_tests(measures)
    data, labels = pairs.loc[:, :"p_one_sided"], _labels(measures.rows, labels)
    marks = {}
    for row in data.to_dict("records"):
        marks[row["instance"], row["label"], row["opponent_label"]] = _SYMBOLS[row["verdict"]]
        marks[row["instance"], row["opponent_label"], row["label"]] = _SYMBOLS[_OPPOSITE[row["verdict"]]]
    names = instances_of(measures.rows)
    numbers = [str(place) for place in range(1, len(labels) + 1)]
    is_wide = len(labels) > _WIDEST_NAMED_MATRIX
    rows = []
    for place, one in zip(numbers, labels, strict=True):
        cells = [" ".join(marks.get((name, one, other), "·") for name in names) for other in labels]
        rows.append(
            [f"{place}. {one}" if is_wide else one, *(cell if cell.strip("· ") else "" for cell in cells)]
        )
    note = f"▲ better, ▽ worse, – no difference; one symbol for each of {', '.join(names)}."
    note = f"{note} {too_few_seeds(pairs.assign(too_few_seeds_holm=False))}".strip()
    return Table(data, pd.DataFrame(rows, columns=["Algorithm", *(numbers if is_wide else labels)]), note)


def tests(measures: Measures) -> Table:
    data, rows = _pair_tests(measures), {(row.instance, row.label): row for row in measures.rows}
    pairs = [
        (rows[pair.instance, pair.label], rows[pair.instance, pair.opponent_label])
        for pair in data.itertuples()
    ]
    for name in _DISTANCES:
        found = [rank_sum(*(-_distance(measures, row, name) for row in pair)) for pair in pairs]
        data[f"{name}_p_holm"] = holm(np.array([test.p_value for test in found]))
        data[f"{name}_verdict_holm"] = np.where(
            data[f"{name}_p_holm"] < LEVEL, [test.verdict for test in found], "tie"
        )

    def after_holm(column: str) -> Callable[[Any], str]:
        return lambda row: (
            "too few seeds" if row["too_few_seeds_holm"] else row[column].replace("tie", "no difference")
        )

    columns: dict[str, Any] = {
        "Instance": "instance",
        "Algorithm": "label",
        "Against": "opponent_label",
        "Difference %": lambda row: interval(row, "difference_percent", "difference", "+.2f"),
        "A12": lambda row: interval(row, "a12", "a12", ".2f"),
        "p": lambda row: p_value(row["p_value"]),
        "p (Holm)": lambda row: p_value(row["p_holm"]),
        "After Holm": after_holm("verdict_holm"),
        "Resampled": _resampled,
        "Seeds to settle": _seeds_to_settle,
        **{f"By {words}": after_holm(f"{name}_verdict_holm") for name, words in _DISTANCES.items()},
    }
    settling = (
        "The seeds to settle a tie give an 80% chance of a significant test, if A12 is as seen. The last two "
        f"columns repeat the corrected test with a distance. {_note_on_distances(measures)}"
    ).strip()
    note = f"Holm's correction is over all {len(data)} pairs. {FRAGILE_RULE} {settling}"
    return Table(data, shown_as(data, columns), f"{note} {too_few_seeds(data)}".strip())


def indicators(measures: Measures) -> Table:
    rows, shown = [], []
    for row in measures.rows:
        cells = {**identity(row), "reference": measures.references[row.instance].source}
        for name in ("hypervolume", "share_percent", *_DISTANCES, "igd_plus_scaled", "epsilon_scaled"):
            cells |= mean_interval(measures.values(row, name)).as_columns(name)
        rows.append(cells)
        for name in _DISTANCES:
            cells = cells | mean_interval(_distance(measures, row, name)).as_columns(name)
        shown.append(cells)
    means = pd.DataFrame(shown)

    def distance(name: str) -> Callable[[Any], str]:
        forms = means.groupby("instance")[name].agg(common_form, digits=4)
        return lambda row: interval(row, name, name, forms[row["instance"]])

    columns: dict[str, Any] = {
        "Instance": "instance",
        "Algorithm": "label",
        "Hypervolume, % of reference": lambda row: interval(row, "share_percent", "share_percent", ".3f"),
        "IGD+": distance("igd_plus"),
        "Additive ε": distance("epsilon"),
        "Reference": "reference",
    }
    bold = best_cells(means["share_percent"], _peers(measures), column=2)
    for column, name in enumerate(_DISTANCES, start=3):
        bold |= best_cells(-means[name], _peers(measures), column)
    data = pd.DataFrame(rows).astype({"population": "Int64"})
    return Table(data, shown_as(means, columns), _note_on_distances(measures), bold)


def ranks(measures: Measures) -> Table:
    means = pd.DataFrame(
        {
            **{name: getattr(row, name) for name in ("group", "instance", "label")},
            # Among hypervolumes of 0, runs that found nothing come last.
            "hypervolume": measures.values(row).mean() or -(measures.values(row, "points") == 0).mean(),
            **{name: -_distance(measures, row, name).mean() for name in _DISTANCES},
        }
        for row in measures.rows
    )
    rows = []
    for group, part in means.groupby("group", sort=False):
        labels = part["label"].unique()
        if len(scores := part.drop(columns="group").pivot(index="instance", columns="label").dropna()):
            ranks, p_friedman, against_best = friedman(scores["hypervolume"][labels].to_numpy())
            others = [friedman(scores[name][labels].to_numpy())[0] for name in _DISTANCES]
            head = measures.rows[0].reading, group
            rows += [
                (
                    *head,
                    labels[at],
                    ranks[at],
                    against_best[at],
                    p_friedman,
                    len(scores),
                    *(one[at] for one in others),
                )
                for at in np.argsort(ranks, kind="stable")
            ]
    names = ["reading", "group", "label", "mean_rank", "p_holm", "p_friedman", "instances"]
    data = pd.DataFrame(rows, columns=[*names, "igd_plus_mean_rank", "epsilon_mean_rank"])
    columns: dict[str, Any] = {
        "Algorithm": "label",
        "Mean rank": lambda row: number(row["mean_rank"], ".2f"),
        "p against the best (Holm)": lambda row: p_value(row["p_holm"]),
        "p (Friedman)": lambda row: p_value(row["p_friedman"]),
        "Instances": "instances",
        "Mean rank by IGD+": lambda row: number(row["igd_plus_mean_rank"], ".2f"),
        "By ε": lambda row: number(row["epsilon_mean_rank"], ".2f"),
    }
    bold = best_cells(-data["mean_rank"], data["group"], column=1)
    return Table(data, shown_as(data, columns), _note_on_distances(measures), bold)


def reference_fronts(measures: Measures) -> Table:
    data = pd.DataFrame(
        {
            "instance": name,
            "reference": reference.source,
            "points": len(reference.points),
            "hypervolume": reference.hypervolume,
            "note": reference.note,
        }
        for name, reference in measures.references.items()
    )
    return Table(data, shown_as(data, {column.capitalize(): column for column in data}))


def variants(measures: Measures) -> Table:
    data = described(measures).rename(columns={"label": "change"})
    data["change"] = [row.change for row in measures.rows]
    data.insert(0, "group", [row.group for row in measures.rows])
    data["setting"] = [
        ", ".join(f"{key} {value}" for key, value in row.varied.items()) for row in measures.rows
    ]
    outer = (
        sample.phases.get("outer_percent", np.full((1, 2), np.nan)) for sample in measures.samples.values()
    )
    data["late_outer_percent"] = [np.array_split(shares, 2, axis=1)[1].mean() for shares in outer]
    bold = best_cells(data["mean"], _peers(measures), column=5)
    columns: dict[str, Any] = {
        name.capitalize(): name
        for name in ("group", "instance", "algorithm", "change", "setting", "mean", "runs")
    }
    return Table(
        data, shown_as(data, columns | {"% outside R1, second half": "late_outer_percent"}), bold=bold
    )


def curves(measures: Measures) -> Table:
    frames = [
        pd.DataFrame(
            {**identity(row), "evaluations": sample.curves["generation"] * row.population, **sample.curves}
        )
        for row, sample in measures.samples.items()
        if sample.curves
    ]
    data = pd.concat(frames) if frames else pd.DataFrame(columns=[*identity(measures.rows[0]), "generation"])
    shown = pd.DataFrame({"Columns": [", ".join(data)], "Rows": [f"{len(data):,}"]})
    return Table(data, shown, "Here only its shape; the CSV file has the numbers.")
