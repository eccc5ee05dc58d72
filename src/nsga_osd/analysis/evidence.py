"""The few kinds of check that every claim is made of."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from nsga_osd.analysis.resampling import RESAMPLES, critical_z, resampled_signs, seed_counts
from nsga_osd.analysis.statistics import LEVEL, mean_interval, rank_sum

_CODES = {"holds": 1, "undecided": 0, "fails": -1}


class Finding(NamedTuple):
    verdict: str  # holds, fails or undecided
    numbers: str
    p_value: float  # of the test that decided it; NaN if none did
    resampled: np.ndarray  # the verdict on each resample of the seeds, as 1, 0 or −1

    @property
    def flip_share(self) -> float:
        return float((self.resampled != _CODES[self.verdict]).mean())


def decided(
    supported: bool, contradicted: bool, numbers: str, p_value: float = np.nan, resampled: Any = None
) -> Finding:
    verdict = "holds" if supported else "fails" if contradicted else "undecided"
    return Finding(
        verdict, numbers, p_value, np.full(RESAMPLES, _CODES[verdict]) if resampled is None else resampled
    )


def greater(first: np.ndarray, second: np.ndarray, what: str = "") -> Finding:
    """Holds if the rank-sum test finds `first` larger, and fails if it finds it smaller."""
    test = rank_sum(first, second)
    numbers = f"{what} {first.mean():.5g} against {second.mean():.5g} (p = {test.p_value:.2g})".strip()
    signs = resampled_signs(first, second)
    return decided(test.verdict == "better", test.verdict == "worse", numbers, test.p_value, signs)


def no_difference(first: np.ndarray, second: np.ndarray) -> Finding:
    """Holds unless the rank-sum test finds a difference, as a tie in the paper's Table 6 does."""
    finding = greater(first, second)
    ties = finding.verdict == "undecided"
    p_value = np.nan if ties else finding.p_value
    return decided(ties, True, finding.numbers, p_value, np.where(finding.resampled, -1, 1))


def between(values: np.ndarray, low: float, high: float, what: str) -> Finding:
    """Holds if the mean's 95% interval lies within the bounds, and fails if it lies outside them."""
    mean, runs = mean_interval(values), len(values)
    numbers = f"{what} {mean.value:.4g} [{mean.low:.4g}, {mean.high:.4g}]"
    margin = mean.high - mean.value
    means = seed_counts(runs) @ values / runs
    signs = 1 * ((low <= means - margin) & (means + margin <= high)) - (
        (means + margin < low) | (means - margin > high)
    )
    nearest = min(abs(mean.value - low), abs(mean.value - high))
    p_value = float(2 * stats.t.sf(nearest / stats.sem(values), runs - 1)) if margin > 0 else 0.0
    return decided(
        low <= mean.low and mean.high <= high, mean.high < low or mean.low > high, numbers, p_value, signs
    )


def trend(samples: Mapping[float, np.ndarray], sign: int, what: str) -> Finding:
    """Whether the values rise (+1) or fall (−1) with their keys, by Spearman's ρ over all runs."""
    keys = np.repeat(list(samples), [len(values) for values in samples.values()])
    values = np.concatenate(list(samples.values()))
    rho, p_value = stats.spearmanr(keys, values) if np.ptp(values) else (0.0, 1.0)
    ends = " to ".join(f"{samples[key].mean():.5g}" for key in (min(samples), max(samples)))
    numbers = f"{what} {ends} (ρ = {rho:.2f}, p = {p_value:.2g})"
    signs = np.zeros(RESAMPLES)
    if np.ptp(values):
        products = stats.zscore(stats.rankdata(keys)) * stats.zscore(stats.rankdata(values))
        counts = np.hstack([seed_counts(len(sample)) for sample in samples.values()])
        z = counts @ products / len(values) * np.sqrt(len(values) - 1)
        signs = sign * np.sign(z) * (np.abs(z) > critical_z())
    return decided(
        p_value < LEVEL and rho * sign > 0, p_value < LEVEL and rho * sign < 0, numbers, p_value, signs
    )


def best_among(samples: Mapping[float, np.ndarray], favoured: Iterable[float]) -> Finding:
    """The best mean among the favoured α against the best of the others."""
    inside = set(favoured)
    ours, rival = (
        max(keys, key=lambda key: samples[key].mean())
        for keys in (sorted(inside), sorted(samples.keys() - inside))
    )
    return greater(samples[ours], samples[rival], f"α = {ours:g} and {rival:g}:")


def most_of(findings: Iterable[Finding]) -> Finding:
    """For a claim made "in general": the verdict of the middle one of an odd number of parts."""
    parts = list(findings)
    ordered = sorted(parts, key=lambda part: (_CODES[part.verdict], -_CODES[part.verdict] * part.p_value))
    middle = ordered[len(parts) // 2]
    numbers = " | ".join(f"{part.numbers} → {part.verdict}" for part in parts)
    return Finding(
        middle.verdict, numbers, middle.p_value, np.median([part.resampled for part in parts], axis=0)
    )


def all_of(findings: Iterable[Finding]) -> Finding:
    """Holds if every part does (an intersection-union test; Berger 1982), and fails if any does."""
    parts = list(findings)
    verdicts = {part.verdict for part in parts}
    marked = (part.numbers + ("" if len(verdicts) == 1 else f": {part.verdict}") for part in parts)
    # To hold it needs its weakest part. To fail it needs any one, so each part is a chance.
    failing = [min(1, len(parts) * part.p_value) for part in parts if part.verdict == "fails"]
    p_value = min(failing) if failing else max(part.p_value for part in parts)
    signs = np.min([part.resampled for part in parts], axis=0)
    return decided(verdicts == {"holds"}, "fails" in verdicts, "; ".join(marked), p_value, signs)
