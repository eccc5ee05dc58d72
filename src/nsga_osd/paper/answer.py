"""The table that opens the report: five of the paper's claims, and what each reading makes of them."""

import pandas as pd

from nsga_osd.paper.printed import MOEAD

READING_NAMES = {"as_written": "As written", "calibrated": "Calibrated", "refitted": "Refitted"}
# Each claim's measure and rivals, and the words for more and for less of that measure.
_CLAIMS = {
    "has a higher hypervolume than NSGA-II": ("hypervolume", ["nsga2"], "higher", "lower"),
    "has a higher one than Global WASF-GA": ("hypervolume", ["global_wasfga"], "higher", "lower"),
    "matches or beats MOEA/D": ("hypervolume", MOEAD, "higher", "lower"),
    "finds wider fronts than NSGA-II": ("extent", ["nsga2"], "wider", "narrower"),
    "keeps fewer duplicates than NSGA-II early in a run": ("early_overlap", ["nsga2"], "more", "fewer"),
}


def answer_table(headlines: pd.DataFrame) -> pd.DataFrame:
    """All text, from the table `headlines`. It leaves out the claims and readings that were not run."""
    readings = [reading for reading in READING_NAMES if f"{reading}_verdict" in headlines]
    rows = []
    for claim, (measure, rivals, more, less) in _CLAIMS.items():
        tests = headlines[(headlines["measure"] == measure) & headlines["rival"].isin(rivals)]
        if len(tests) and readings:
            rows.append([claim, *(_verdict(tests, reading, more, less) for reading in readings)])
    return pd.DataFrame(rows, columns=["The paper says that OSD", *map(READING_NAMES.get, readings)])


def _verdict(tests: pd.DataFrame, reading: str, more: str, less: str) -> str:
    tests = tests.dropna(subset=f"{reading}_verdict")
    verdicts, percents = tests[f"{reading}_verdict"], tests[f"{reading}_percent"]
    if tests.empty:
        return "Not run"
    if (verdicts == "tie").all():
        return "Undecided: no significant difference"
    holds = (verdicts == "better") | (verdicts == tests["claimed"])
    word = "Yes" if holds.all() else "In part" if holds.any() else "No"
    low, high = (f"{abs(end):.{0 if abs(end) >= 9.95 else 1}f}" for end in (percents.min(), percents.max()))
    if percents.min() < 0 < percents.max():
        return f"{word}: from {low}% {less} to {high}% {more}"
    least, most, direction = (low, high, more) if percents.max() > 0 else (high, low, less)
    return f"{word}: {most}% {direction}" if least == most else f"{word}: {least} to {most}% {direction}"
