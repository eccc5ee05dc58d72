"""Made-up runs in which every claim of the paper is true, and others in which every claim is false."""

import numpy as np
import pytest

from nsga_osd.analysis.measures import PHASES, Sample
from nsga_osd.paper.claims import NotRunError, Runs, claims
from nsga_osd.paper.printed import COLUMNS, PAPER_INSTANCES, column_key, printed_cells, printed_rows

NOISE = np.random.default_rng(1).normal(0, 1e-3, 30)
CLAIMS = {claim.name: claim for claim in claims()}
TABLE_6 = {
    f"table_6_{r['instance']}_{r['algorithm']}_{r['opponent']}": r for r in printed_rows("table_6.csv")
}


def sample(values, phases=None, reach=1):
    return Sample(
        {name: value + NOISE for name, value in values.items()},
        [],
        {},
        {name: curve + NOISE[:, None] for name, curve in (phases or {}).items()},
        {"median": np.full((1, 2), float(reach))},
    )


def made_up_sweeps(sign):
    samples = {}
    for key, printed in printed_cells():
        if printed["table"] != "4":
            _, algorithm, alpha, _ = key
            peak = {"nsga2_osd": 0.5, "moead_zhang": 1.2, "moead_ishibuchi": 3}[algorithm]
            has_levelled = algorithm == "moead_ishibuchi" and alpha > 3 and sign > 0
            values = {
                "hypervolume": 100 if has_levelled else 100 - sign * abs(alpha - peak),
                "repairs": 100 - sign * alpha,
                "overlap_percent": 25 + sign * (10 + alpha),
            }
            exploring = np.arange(PHASES) < round(alpha * PHASES)
            phases = {
                "outer_percent": 50 + sign * np.where(exploring, 30, -45),
                "overlap_percent": 20 + sign * np.where(exploring, -15, 15),
            }
            samples[key] = sample(values, phases)
    return Runs(samples)


def made_up_comparison(sign):
    samples = {}
    for size, instance in enumerate(PAPER_INSTANCES):
        for column in COLUMNS:
            lead = sign * (column == "nsga2_osd")
            values = {"repairs": 9 - lead, "extent": 9 + lead, "gd_plus": 9 + lead}
            phases = {"overlap_percent": np.full(PHASES, 9 - lead)}
            samples[column_key(instance, column)] = sample(
                values | {"overlap_percent": 50 - sign * size}, phases, 9 + lead
            )
    return Runs(samples)


def made_up_pair(row, sign):
    lead = {"better": sign, "worse": -sign, "tie": sign < 0}[row["verdict"]]
    sides = (("algorithm", 9 + lead), ("opponent", 9))
    return Runs({column_key(row["instance"], row[side]): sample({"hypervolume": v}) for side, v in sides})


def made_up(name, sign):
    if name in TABLE_6:
        return made_up_pair(TABLE_6[name], sign)
    in_section_5 = "knapsack" in name or name.startswith(("overlap_falls", "best_surface"))
    return made_up_comparison(sign) if in_section_5 else made_up_sweeps(sign)


@pytest.mark.parametrize("name", CLAIMS)
def test_a_claim_can_hold_and_fail(name):
    check = CLAIMS[name].check
    assert [check(made_up(name, sign)).verdict for sign in (1, -1)] == ["holds", "fails"]
    with pytest.raises(NotRunError):
        check(Runs({}))


@pytest.mark.parametrize("name", ["best_alpha_50", "repairs_fall_nsga2_osd", "wider_knapsack.500.2"])
def test_runs_that_do_not_differ_leave_it_undecided(name):
    assert CLAIMS[name].check(made_up(name, 0)).verdict == "undecided"
