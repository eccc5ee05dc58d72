"""The robustness analyses on made-up runs, whose right answers are known."""

from types import SimpleNamespace

import numpy as np
import pytest
import yaml
from scipy import stats
from workspace import ROOT, planned

from nsga_osd.analysis import evidence, resampling
from nsga_osd.analysis.measures import PHASES, Sample
from nsga_osd.analysis.statistics import equivalence_p
from nsga_osd.paper.answer import plain_answer
from nsga_osd.paper.headlines import headlines
from nsga_osd.paper.printed import printed_cells, printed_key
from nsga_osd.paper.robustness import errata, fit, misses, yardsticks

NORMAL = stats.norm.ppf((np.arange(300) + 0.5) / 300)
THIRTY = stats.norm.ppf((np.random.default_rng(1).permutation(30) + 0.5) / 30)
PRINTED = dict(printed_cells())


@pytest.fixture(scope="module")
def study():
    files = (ROOT / "config" / name for name in ("config.yaml", "studies/robustness.yaml"))
    return planned(
        {key: value for file in files for key, value in yaml.safe_load(file.read_text()).items()}, ROOT
    )


def made_up(study, values_of):
    def sample(slot):
        values = dict.fromkeys(("repairs", "overlap_percent", *yardsticks._YARDSTICKS), values_of(slot))
        return Sample(values, phases={"overlap_percent": np.zeros((30, PHASES))})

    return SimpleNamespace(
        study=study, sample=sample, values=lambda slot, name="hypervolume": sample(slot).values[name]
    )


@pytest.mark.parametrize(("shift", "sign", "chance"), [(0, 0, 0.95), (0.5, 1, 0.46), (2, 1, 1), (2, -1, 0)])
def test_the_chance_of_a_verdict_is_the_tests_power(shift, sign, chance):
    found = resampling.chance_of_sign(NORMAL + shift, NORMAL, sign, 30)
    assert found.value == pytest.approx(chance, abs=0.04)
    assert found.low <= chance <= found.high


def test_equivalence_needs_evidence():
    assert equivalence_p(NORMAL, NORMAL, 0.3) < 0.05 < equivalence_p(THIRTY, THIRTY, 0.3)
    assert equivalence_p(NORMAL + 0.4, NORMAL, 0.3) > 0.5


def test_only_a_near_thing_is_fragile():
    checks = {
        "greater": lambda shift: evidence.greater(THIRTY + 0.55 * shift, THIRTY[::-1]),
        "between": lambda shift: evidence.between(THIRTY + 0.4 * shift, 0, 99, ""),
        "trend": lambda shift: evidence.trend({0: THIRTY, 1: THIRTY[::-1] + 0.55 * shift}, 1, ""),
    }
    for name, check in checks.items():
        near, clear = check(1), check(4)
        assert near.flip_share > 0.3 > 0.01 > clear.flip_share, name
        assert 0.01 < near.p_value < 0.1, name
        assert evidence.all_of([near, clear]).p_value == near.p_value


def test_so_many_seeds_settle_a_pair_four_times_in_five():
    runs = int(resampling.seeds_needed(stats.norm.cdf(0.4 / np.sqrt(2))))
    first, second = np.random.default_rng(1).normal(size=(2, 1000, runs))
    assert (stats.mannwhitneyu(first + 0.4, second, axis=1).pvalue < 0.05).mean() == pytest.approx(
        0.8, abs=0.05
    )


def test_other_results_give_other_sentences(study):
    def answer(lead):
        table = headlines(
            made_up(study, lambda slot: 100 + THIRTY + 9 * lead(slot) * (slot.alpha == 0.5))
        ).data
        return table, " ".join(plain_answer(table)[2:])

    everyone = "beats NSGA-II, Global WASF-GA, Zhang's MOEA/D and Ishibuchi's MOEA/D"
    assert f"However it is read, OSD {everyone}." in answer(lambda slot: 1)[1]
    assert (
        f"Under no reading is it true that OSD {everyone.replace(' and', ' or')}"
        in answer(lambda slot: -1)[1]
    )
    table, text = answer(lambda slot: 1 if slot.cell.entry.get("nadir_line") == "above" else -1)
    assert f"Only under some readings (at most 50% of them) is it true that OSD {everyone}" in text
    assert set(table.query("share > 0")["deciding_choice"]) == {"nadir_line"}
    assert table.groupby("name")["combinations"].max()["beats_moead_zhang"] == 16 * 12 * 2
    text = answer(lambda slot: 1 if "250" in slot.subject.name else -1)[1]
    assert f"{everyone} on 250 items" in text


@pytest.mark.parametrize(("carries_over", "verdict"), [(True, "explained"), (False, "not explained")])
def test_an_explanation_must_hold_where_it_was_not_chosen(carries_over, verdict, study):
    def values(slot):
        is_right = slot.label == "α₀ ÷ 4" and (carries_over or slot.population == 100)
        return np.full(
            3, float(PRINTED[printed_key(slot.unchanged or slot)]["mean"]) * (1 if is_right else 1.02)
        )

    rows = misses.explanations(made_up(study, values)).data.query("group == 'Table 3'")
    assert (set(rows["change"]), set(rows["verdict"])) == ({"α₀ ÷ 4"}, {verdict})


@pytest.mark.parametrize("factor", [1, 3])
def test_the_printed_spreads_can_agree_or_not(factor, study):
    table = fit.beyond_the_fit(
        made_up(study, lambda slot: factor * float(PRINTED[printed_key(slot)]["sd"]) * NORMAL)
    )
    assert set(table.data.query("statistic == 'sd'")["agrees"]) == {factor == 1}


def test_less_is_better_by_igd(study):
    ranks = yardsticks.yardsticks(
        made_up(study, lambda slot: THIRTY + 9 * study.labels.index(slot.label))
    ).data
    best = ranks.query("rank == 1").groupby("yardstick")["label"].agg(set)
    assert (best["igd_plus"], best["hypervolume"]) == ({study.labels[0]}, {study.labels[-1]})


def test_table_6_contradicts_table_4_on_750_items():
    rows = errata.table_6_from_table_4(None).data.query(
        "finding == 'contradicted' and instance == 'knapsack.750.2'"
    )
    assert set(rows["opponent"]) == {"moead_zhang", "moead_ishibuchi"}
