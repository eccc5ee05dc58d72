"""Does the paper hold? A few plain sentences and one table, all chosen by the table `headlines`."""

from typing import NamedTuple

import pandas as pd

from nsga_osd.paper.printed import MOEAD, PRINTED_RUNS, RIVALS, TOLERANCE_PERCENT

_NAMES = {
    "nsga2": "NSGA-II",
    "global_wasfga": "Global WASF-GA",
    "moead_zhang": "Zhang's MOEA/D",
    "moead_ishibuchi": "Ishibuchi's MOEA/D",
}
_READINGS = {"as_written": "As written", "calibrated": "Calibrated"}
_PAPER = (
    "The paper proposes OSD (objective space division), a change to the NSGA-II algorithm, and tests it on "
    "knapsack problems with two objectives, mainly by hypervolume: the area that the solutions found cover."
)
_MEANINGS = {
    "as_written": "“as written”",
    "calibrated": "“calibrated”, with details fitted to its tables (so agreement there is no "
    "independent confirmation)",
}


class MainClaim(NamedTuple):
    text: str  # it follows "The paper says that OSD"
    measure: str
    rivals: tuple[str, ...]


MAIN_CLAIMS = (
    MainClaim("has a higher hypervolume than NSGA-II", "hypervolume", ("nsga2",)),
    MainClaim("has a higher one than Global WASF-GA", "hypervolume", ("global_wasfga",)),
    MainClaim(
        "beats Zhang's MOEA/D on 250 and 750 items and ties on 500 (its own Table 4 has a loss on 750)",
        "hypervolume",
        ("moead_zhang",),
    ),
    MainClaim(
        "beats Ishibuchi's MOEA/D (again, Table 4 has a loss on 750)", "hypervolume", ("moead_ishibuchi",)
    ),
    MainClaim("has wider fronts than MOEA/D on 500 and 750 items", "extent", MOEAD),
    MainClaim("converges less well than MOEA/D there, as it concedes", "gd_plus", MOEAD),
    MainClaim(
        "keeps fewer duplicate solutions than NSGA-II in the first half of a run", "early_overlap", ("nsga2",)
    ),
    MainClaim("ends with the fewest duplicates of the five", "overlap_percent", RIVALS),
    MainClaim("in general needs the fewest repairs of overfull knapsacks", "repairs", RIVALS),
)


class Answer(NamedTuple):
    sentences: list[str]
    table: pd.DataFrame  # all text
    notes: list[str]


def plain_answer(headlines: pd.DataFrame) -> Answer:
    readings = [name for name in _READINGS if f"{name}_verdict" in headlines]
    has_combinations = headlines["combinations"].max() > len(_READINGS)
    rows = []
    for claim in MAIN_CLAIMS:
        tests = headlines[(headlines["measure"] == claim.measure) & headlines["rival"].isin(claim.rivals)]
        if set(tests["rival"]) == set(claim.rivals):  # else the study lacks an algorithm that it speaks of
            row = {"The paper says that OSD": claim.text}
            row |= {_READINGS[reading]: _finding(tests, reading) for reading in readings}
            rows.append(row | (_dependence(tests) if has_combinations else {}))
    sentences = [_PAPER, _method(readings), _by_hypervolume(headlines, readings)]
    notes = [_legend(headlines, has_combinations), _by_igd_plus(headlines, readings)]
    return Answer(list(filter(None, sentences)), pd.DataFrame(rows), list(filter(None, notes)))


def _method(readings: list[str]) -> str:
    ways = " and ".join(_MEANINGS[reading] for reading in readings)
    return f"Since it leaves details open, we ran it {ways}." if readings else ""


def _by_hypervolume(headlines: pd.DataFrame, readings: list[str]) -> str:
    rivals: dict[str, list[str]] = {"confirmed": [], "confirmed only in part": [], "not confirmed": []}
    for rival, name in _NAMES.items():
        tests = headlines[(headlines["measure"] == "hypervolume") & (headlines["rival"] == rival)]
        holds = [
            verdict for reading in readings for verdict in tests[f"{reading}_verdict"] == tests["claimed"]
        ]
        if holds:
            outcome = (
                "confirmed" if all(holds) else "confirmed only in part" if any(holds) else "not confirmed"
            )
            rivals[outcome].append(name)
    parts = [f"{outcome} against {_listed(names)}" for outcome, names in rivals.items() if names]
    return f"In those runs, what it says of OSD's hypervolume is {_listed(parts, ', and ')}." if parts else ""


def _finding(tests: pd.DataFrame, reading: str) -> str:
    """Such as "only on 250 items: +0.5, (−0.1), −0.9%". Of several rivals the least favourable one counts."""
    confirmed, figures = [], []
    for instance, rivals in tests.dropna(subset=f"{reading}_verdict").groupby("instance", sort=False):
        percents, holds = rivals[f"{reading}_percent"], rivals[f"{reading}_verdict"] == rivals["claimed"]
        claims_more = (rivals["claimed"].iloc[0] == "better") == (
            rivals["measure"].iloc[0] in ("hypervolume", "extent")
        )
        closest = percents.idxmin() if claims_more else percents.idxmax()
        figure = f"{percents[closest]:+.{0 if abs(percents[closest]) >= 9.95 else 1}f}%".replace("-", "−")
        figures.append(f"({figure})" if rivals[f"{reading}_verdict"][closest] == "tie" else figure)
        if holds.all():
            confirmed.append(_items(str(instance)))
    if not figures:
        return "not run"
    outcome = (
        "yes" if len(confirmed) == len(figures) else f"on {_listed(confirmed)} items" if confirmed else "no"
    )
    return f"{outcome}: {', '.join(figures)}"


def _dependence(tests: pd.DataFrame) -> dict[str, str]:
    """The counts over all instances and rivals."""
    counts = tests.sum(numeric_only=True).astype(int)
    plausible = "{plausible_wins:,} / {plausible_ties:,} / {plausible_losses:,}".format(**counts)
    return {
        "OSD wins / ties / loses, with other details": "{wins:,} / {ties:,} / {losses:,}".format(**counts),
        "With plausible details": plausible if counts["plausible_combinations"] else "none was plausible",
    }


def _legend(headlines: pd.DataFrame, has_combinations: bool) -> str:
    sizes = _listed([_items(instance) for instance in headlines["instance"].unique()])
    text = (
        f"The percentages are OSD's difference from its rival on {sizes} items, from up to "
        f"{PRINTED_RUNS} runs each. One in brackets is not significant, and of several rivals the one that "
        "is least favourable to the claim is shown."
    )
    if (headlines["measure"] == "extent").any():
        text += (
            " The paper judges width and convergence from its figures; we measure the distance between a "
            "front's ends, and from its points to the best possible front."
        )
    if has_combinations:
        text += (
            " The last two columns count such tests over the sizes, "
            "the rivals and all the combinations of open "
            "details that we ran. Details are plausible if both algorithms then come within "
            f"{TOLERANCE_PERCENT}% of their printed mean hypervolumes. A share of combinations is not a "
            "probability."
        )
    return text


def _by_igd_plus(headlines: pd.DataFrame, readings: list[str]) -> str:
    tests = headlines[(headlines["measure"] == "igd_plus") & headlines["rival"].isin(MOEAD)]
    if tests.empty or not readings:
        return ""
    parts = []
    for reading in readings:
        counts = tests[f"{reading}_verdict"].value_counts()
        wins, ties, losses = (counts.get(verdict, 0) for verdict in ("better", "tie", "worse"))
        parts.append(f"{_READINGS[reading].lower()} it wins {wins}, ties {ties} and loses {losses}")
    return (
        "By IGD+, a distance to the best possible front that the paper does not use, OSD's tests against "
        f"MOEA/D end thus: {'; '.join(parts)}."
    )


def _items(instance: str) -> str:
    return instance.split(".")[1]


def _listed(words: list[str], last: str = " and ") -> str:
    return last.join(filter(None, [", ".join(words[:-1]), words[-1]]))
