"""The rule `wilcoxon`: every pair of a group's algorithms on one instance."""

from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from nsga_osd.analysis.measures import Measures
from nsga_osd.analysis.resampling import FRAGILE_SHARE, resampled_signs, seeds_needed
from nsga_osd.analysis.statistics import SIGNS, a12, percent_difference, rank_sum, summary
from nsga_osd.files import write_text
from nsga_osd.markup import csv_text

if TYPE_CHECKING:
    from nsga_osd.study.jobs import Jobs

_COLUMNS = (
    "instance", "reading", "algorithm", "alpha", "label", "opponent", "opponent_alpha", "opponent_label",
    "verdict", "p_value", "p_one_sided", "difference_percent", "difference_low", "difference_high",
    "a12", "a12_low", "a12_high", "statistic", "flip_share", "fragile", "seeds_needed",
)  # fmt: skip


def write_wilcoxon(jobs: "Jobs", instance: str, reading: str) -> None:
    slots, rows = jobs.compared(instance, reading), []
    measures = Measures(jobs, slots, "hypervolume")
    for one, other in combinations(slots, 2):
        if one.group == other.group:
            names = (one.algorithm, one.alpha, one.label, other.algorithm, other.alpha, other.label)
            rows.append(
                (one.subject.name, reading, *names, *_tested(measures.values(one), measures.values(other)))
            )
    table = pd.DataFrame(rows, columns=list(_COLUMNS)).astype({"seeds_needed": "Int64"})
    write_text(jobs.measure("wilcoxon", instance=instance, reading=reading), csv_text(table))


def _tested(first: np.ndarray, second: np.ndarray) -> tuple[object, ...]:
    test, effect = rank_sum(first, second), a12(first, second)
    flips = float((resampled_signs(first, second) != SIGNS[test.verdict]).mean())
    needed = np.nan
    if test.verdict == "tie":
        needed = np.maximum(seeds_needed(effect.value), min(len(first), len(second)) + 1)
    statistic = round(2 * effect.value * len(first) * len(second)) / 2  # Mann and Whitney's U
    difference = percent_difference(summary(first), summary(second))
    return *test, *difference, *effect, statistic, flips, flips >= FRAGILE_SHARE, needed
