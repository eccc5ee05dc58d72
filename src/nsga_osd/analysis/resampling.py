"""What other seeds would have said, by the bootstrap. Its generator is seeded, so results repeat."""

from functools import cache
from statistics import NormalDist

import numpy as np

from nsga_osd.analysis.statistics import LEVEL, Estimate, without_round_off

RESAMPLES = 2000
FRAGILE_SHARE = 0.2
FRAGILE_RULE = (
    f"A verdict is fragile if resampling its seeds changes it in {FRAGILE_SHARE:.0%} of cases or more."
)
MOST_SEEDS = 10_000


@cache
def seed_counts(runs: int, drawn: int | None = None, stream: int = 0) -> np.ndarray:
    """(RESAMPLES, runs): how often each seed is drawn. All cells share a draw, as they share their seeds."""
    random = np.random.default_rng([runs, stream])
    return random.multinomial(drawn or runs, np.full(runs, 1 / runs), RESAMPLES).astype(np.float32)


def critical_z() -> float:
    """The standard normal value that is exceeded, on either side, with the chance `LEVEL`."""
    return NormalDist().inv_cdf(1 - LEVEL / 2)


def rank_sum_signs(
    first: np.ndarray, second: np.ndarray, first_counts: np.ndarray, second_counts: np.ndarray
) -> np.ndarray:
    """For each resample 1 if `first` is significantly larger, −1 if smaller, else 0; by the normal form."""
    first, second = without_round_off(first, second)
    lead = ((first_counts @ np.sign(first[:, None] - second).astype(np.float32)) * second_counts).sum(axis=1)
    n, m = float(first_counts[0].sum()), float(second_counts[0].sum())
    return np.sign(lead) * ((np.abs(lead) - 1) / 2 > critical_z() * np.sqrt(n * m * (n + m + 1) / 12))


def resampled_signs(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """The rank-sum verdict on each resample of the seeds, drawn with replacement (Efron 1979)."""
    return rank_sum_signs(first, second, seed_counts(len(first)), seed_counts(len(second)))


def chance_of_sign(first: np.ndarray, second: np.ndarray, sign: int, runs: int) -> Estimate:
    """That a fresh test of `runs` against `runs` gives `sign`. Its interval is by a double bootstrap."""

    def chance(one: np.ndarray, other: np.ndarray, experiments: int) -> float:
        counts = [
            seed_counts(len(x), runs, stream)[:experiments] for stream, x in enumerate((one, other), start=1)
        ]
        return float((rank_sum_signs(one, other, *counts) == sign).mean())

    random = np.random.default_rng(0)
    chances = [
        chance(random.choice(first, len(first)), random.choice(second, len(second)), 400) for _ in range(200)
    ]
    return Estimate(
        chance(first, second, RESAMPLES), *np.quantile(chances, [LEVEL / 2, 1 - LEVEL / 2]).tolist()
    )


def seeds_needed(a12: float) -> float:
    """For an 80% chance of a significant test if A12 is as seen (Noether 1987); NaN past the limit."""
    needed = (critical_z() + NormalDist().inv_cdf(0.8)) ** 2 / (6 * max((a12 - 0.5) ** 2, 1e-12))
    return float(np.ceil(needed)) if needed <= MOST_SEEDS else np.nan
