"""Every pair of a group's algorithms, tested on each instance."""

from itertools import combinations

import numpy as np
import pandas as pd

from nsga_osd.analysis.measures import Measures
from nsga_osd.analysis.statistics import LEVEL, a12, holm, percent_difference, rank_sum, summary

_COLUMNS = (
    "instance", "reading", "algorithm", "alpha", "label", "opponent", "opponent_alpha", "opponent_label",
    "verdict", "p_value", "p_one_sided", "difference_percent", "difference_low", "difference_high",
    "a12", "a12_low", "a12_high",
)  # fmt: skip


def pair_tests(measures: Measures, reading: str) -> pd.DataFrame:
    """Holm's correction is over all the pairs of one reading, on all instances."""
    rows = []
    for subject in measures.study.compared:
        for one, other in combinations(measures.study.slots(reading, subject), 2):
            if one.group == other.group:
                first, second = measures.values(one), measures.values(other)
                names = (one.algorithm, one.alpha, one.label, other.algorithm, other.alpha, other.label)
                difference = percent_difference(summary(first), summary(second))
                rows.append(
                    (
                        subject.name,
                        reading,
                        *names,
                        *rank_sum(first, second),
                        *difference,
                        *a12(first, second),
                    )
                )
    table = pd.DataFrame(rows, columns=list(_COLUMNS))
    table["p_holm"] = holm(table["p_value"].to_numpy(float))
    table["verdict_holm"] = np.where(table["p_holm"] < LEVEL, table["verdict"], "tie")
    return table
