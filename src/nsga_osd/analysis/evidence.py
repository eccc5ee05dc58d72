"""The few kinds of check that every claim is made of."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
from scipy import stats

from nsga_osd.analysis.statistics import LEVEL, mean_interval, rank_sum

RULE = (
    "A claim holds if the runs support it at the 5% level, fails if they contradict it at that level, and is "
    "undecided otherwise. A claim of several parts fails if any part does, and holds only if all do."
)


class Finding(NamedTuple):
    verdict: str  # holds, fails or undecided
    numbers: str


def decided(supported: bool, contradicted: bool, numbers: str) -> Finding:
    return Finding("holds" if supported else "fails" if contradicted else "undecided", numbers)


def greater(first: np.ndarray, second: np.ndarray, what: str = "") -> Finding:
    test = rank_sum(first, second)
    numbers = f"{what} {first.mean():.5g} against {second.mean():.5g} (p = {test.p_value:.2g})".strip()
    return decided(test.verdict == "better", test.verdict == "worse", numbers)


def no_difference(first: np.ndarray, second: np.ndarray) -> Finding:
    finding = greater(first, second)
    return decided(finding.verdict == "undecided", True, finding.numbers)


def between(values: np.ndarray, low: float, high: float, what: str) -> Finding:
    mean = mean_interval(values)
    numbers = f"{what} {mean.value:.4g} [{mean.low:.4g}, {mean.high:.4g}]"
    return decided(low <= mean.low and mean.high <= high, mean.high < low or mean.low > high, numbers)


def trend(samples: Mapping[float, np.ndarray], sign: int, what: str) -> Finding:
    """Whether the values rise (+1) or fall (−1) with their keys, by Spearman's ρ over all runs."""
    keys = np.repeat(list(samples), [len(values) for values in samples.values()])
    values = np.concatenate(list(samples.values()))
    rho, p_value = stats.spearmanr(keys, values) if np.ptp(values) else (0.0, 1.0)
    ends = " to ".join(f"{samples[key].mean():.5g}" for key in (min(samples), max(samples)))
    numbers = f"{what} {ends} (ρ = {rho:.2f}, p = {p_value:.2g})"
    return decided(p_value < LEVEL and rho * sign > 0, p_value < LEVEL and rho * sign < 0, numbers)


def best_among(samples: Mapping[float, np.ndarray], favoured: Iterable[float]) -> Finding:
    """The best mean among the favoured α against the best of the others."""
    inside = set(favoured)
    ours, rival = (
        max(keys, key=lambda key: samples[key].mean())
        for keys in (sorted(inside), sorted(samples.keys() - inside))
    )
    return greater(samples[ours], samples[rival], f"α = {ours:g} and {rival:g}:")


def all_of(findings: Iterable[Finding]) -> Finding:
    parts = list(findings)
    verdicts = {part.verdict for part in parts}
    marked = (part.numbers + ("" if len(verdicts) == 1 else f": {part.verdict}") for part in parts)
    return decided(verdicts == {"holds"}, "fails" in verdicts, "; ".join(marked))
