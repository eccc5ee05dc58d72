"""Does the paper hold? A few plain sentences, chosen by the table `headlines`."""

import pandas as pd

_CLAIM = (
    "The paper claims that OSD, a change to the NSGA-II algorithm that makes it explore the ends of "
    "the range "
    "of trade-offs first, keeps fewer duplicate solutions and finds better trade-offs than four established "
    "algorithms on knapsack problems with two goals."
)
_RIVALS = {
    "beats_nsga2": "NSGA-II",
    "beats_global_wasfga": "Global WASF-GA",
    "beats_moead_zhang": "Zhang's MOEA/D",
    "beats_moead_ishibuchi": "Ishibuchi's MOEA/D",
}
_OTHERS = {
    "less_overlap": "keeps fewer duplicates than NSGA-II while it explores",
    "fewer_repairs": "makes fewer overweight solutions than NSGA-II",
}
_FEW_WAYS = {
    1: ("Only one way of reading the paper was run.", "Under it", "", "In no case"),
    2: (
        "The paper leaves details open, so it was run under two ways of reading it.",
        "Under both",
        "Under only one",
        "Under neither",
    ),
}
_CLEAR = 0.05  # a test at 5% errs this often, so a true claim need not pass every time


def plain_answer(headlines: pd.DataFrame) -> list[str]:
    shares = headlines["share"]
    always, never = shares >= 1 - _CLEAR, shares <= _CLEAR
    sometimes, ways = headlines[~always & ~never], int(headlines["combinations"].max())
    method, under_all, under_some, under_none = _FEW_WAYS.get(ways) or (
        f"The paper leaves details open, so each comparison was run under up to {ways:,} ways of reading it.",
        "However it is read" + f" (in at least {1 - _CLEAR:.0%} of them)" * bool((shares[always] < 1).any()),
        f"Only under some readings (at most {sometimes['share'].max():.0%} of them)",
        f"Under hardly any reading (at most {_CLEAR:.0%})" if shares[never].any() else "Under no reading",
    )
    sentences = [_CLAIM, method]
    if always.any():
        sentences.append(f"{under_all}, OSD {_predicates(headlines[always], headlines, 'and')}.")
    else:
        sentences.append("None of its main claims holds under every reading that was run.")
    if len(sometimes):
        sentences.append(f"{under_some} is it true that OSD {_predicates(sometimes, headlines, 'and')}.")
    if never.any():
        sentences.append(
            f"{under_none} is it true that OSD {_predicates(headlines[never], headlines, 'or')}."
        )
    else:
        sentences.append("None of its main claims fails under every reading that was run.")
    return sentences


def _predicates(rows: pd.DataFrame, every: pd.DataFrame, conjunction: str) -> str:
    places = {}
    for name, part in rows.groupby("name", sort=False):
        sizes = [instance.split(".")[1] for instance in part["instance"]]
        is_everywhere = len(part) == every["instance"].nunique()
        places[name] = "" if is_everywhere else f" on {_listed(sizes, conjunction)} items"
    rivals: dict[str, list[str]] = {}
    for name in (name for name in places if name in _RIVALS):
        rivals.setdefault(places[name], []).append(_RIVALS[name])
    parts = [f"beats {_listed(names, conjunction)}{place}" for place, names in rivals.items()]
    parts += [text + places[name] for name, text in _OTHERS.items() if name in places]
    return ", ".join([*parts[:-1], f"{conjunction} {parts[-1]}"]) if len(parts) > 1 else parts[0]


def _listed(words: list[str], conjunction: str) -> str:
    return f" {conjunction} ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
