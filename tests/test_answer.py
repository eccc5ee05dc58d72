"""The README's answer and the article are written by hand. Here their figures and verdicts meet the data."""

import re

import pytest
import why_osd_gains
from published import DISCARDED, KEPT, cells, on_new_knapsacks, percents, published, table_1_misses
from published import tests as all_tests
from workspace import ROOT

from nsga_osd.paper.printed import MOEAD

ANSWER = re.search(r"(?s)## Does the paper hold\?\n(.*?)\n## ", (ROOT / "README.md").read_text())[1]
ARTICLE = " ".join((ROOT / "docs/reproduction.md").read_text().split())
BEST = "Refitted"


def span(values, digits=1):
    return f"{min(map(abs, values)):.{digits}f} to {max(map(abs, values)):.{digits}f}%"


def compared(condition="", measure="hypervolume"):
    rows = all_tests().query(f"measure == '{measure}'")
    return rows.query(condition) if condition else rows


def verdicts(condition, measure="hypervolume"):
    return set(compared(condition, measure)["verdict"])


def from_the_text():
    return [*percents("hypervolume", KEPT, *MOEAD), *percents("hypervolume", DISCARDED, *MOEAD)]


def test_the_readmes_answer_is_short():
    prose = re.sub(r"(?m)^[|!].*|\]\(.*?\)", "", ANSWER)
    assert len(prose.split()) <= 200
    assert not re.search(r"\d", prose)


def test_the_readmes_table():
    four = on_new_knapsacks("refitted").query("objectives == 4")
    widest = percents("hypervolume", BEST, *MOEAD).abs().max()
    assert re.findall(r"(?m)^\|.*\? \| (.*) \|$", ANSWER) == [
        f"Yes, by {span(percents('hypervolume', BEST, 'nsga2'))}",
        f"Yes, by {span(percents('hypervolume', BEST, 'global_wasfga'), 0)}",
        f"Only on the smallest of the paper's instances. They stay within {widest:.1f}% of each other",
        f"No, it is {span(from_the_text())} behind MOEA/D",
        f"No, it is {span(four['difference_percent'], 0)} behind MOEA/D",
    ]
    assert verdicts(f"name == '{BEST}' and rival in ('nsga2', 'global_wasfga')") == {"better"}
    wins = compared(f"name == '{BEST}' and rival in {MOEAD} and verdict == 'better'")
    assert wins["instance"].tolist() == ["knapsack.250.2"] * 2
    assert verdicts(f"name in {KEPT, DISCARDED} and rival in {MOEAD}") == set(four["verdict"]) == {"worse"}


def test_refitted_is_the_best_fit():
    misses = {name: rows["miss"].abs() for name, rows in table_1_misses().items()}
    assert set(map(len, misses.values())) == {33}
    assert min(misses, key=lambda name: misses[name].median()) == BEST
    calibrated, refitted = (
        published(study, "agreement").query("table == 'all'") for study in ("paper", "refitted")
    )
    assert refitted["median_percent"].iloc[0] < calibrated["median_percent"].iloc[0]


def phrases_about_the_fit():
    found, whole = table_1_misses(), published("refitted", "agreement").query("table == 'all'").iloc[0]
    text = compared(f"name == '{DISCARDED}' and rival == 'nsga2'")
    before, after = (
        found[name].query("alpha > 0 or population != 100")["miss"].abs().median()
        for name in ("Calibrated", BEST)
    )
    on_750 = (
        compared("instance == 'knapsack.750.2'")
        .dropna(subset="name")
        .set_index(["rival", "name"])["rival_miss"]
    )
    overlaps = published("robustness", "beyond_the_fit").query(
        "reading == 'refitted' and statistic == 'overlap_percent'"
    )
    return [
        f"If they are discarded, {(found[DISCARDED]['miss'].abs() <= 1).sum()} do",
        f"Table 4 come within {text['osd_miss'].abs().max():.1f}%",
        f"stays {span(text['rival_miss'])} too low",
        f"meets {whole['within_1_percent']} of all {whole['cells']} printed means within 1%, "
        f"{whole['within_quarter_percent']} within 0.25%, and {whole['indistinguishable']} within",
        f"falls from {before:.2f}% to {after:.2f}%",
        f"falls from {-on_750['nsga2', 'Calibrated']:.1f}% to {-on_750['nsga2', BEST]:.1f}%",
        "On 250 items it grows from {:.1f}% to {:.1f}%".format(
            *(
                abs(compared(f"name == '{name}' and rival == 'nsga2'")["rival_miss"].iloc[0])
                for name in ("Calibrated", BEST)
            )
        ),
        f"up to {found[BEST].query('alpha == 1')['miss'].max():.1f}% too high",
        f"stays {-on_750['global_wasfga', BEST]:.1f}% below",
        f"only {overlaps['agrees'].sum()} of the {len(overlaps)} printed overlaps",
    ]


def phrases_about_moead():
    zhang, ishibuchi = (compared(f"rival == '{rival}' and verdict == 'better'") for rival in MOEAD)
    by_text = compared(
        f"rival in {MOEAD} and nadir_line == 'below' and after_alpha == 'ordinary' and "
        "reference_update != 'when_passed' and alpha_0 != 0.75"
    )
    overlaps = cells().query(
        "algorithm == 'moead_ishibuchi' and neighbours == '5' and replacements == '1000' and repair == "
        "'ratio' and repaired_bits == 'kept' and population == 200 and instance != 'knapsack.750.2'"
    )
    overlaps = overlaps.query("alpha in (3, 0.75)").drop_duplicates(["instance", "alpha"])
    overlaps = overlaps.sort_values("instance").groupby("alpha")["overlap_percent"]
    overlaps = overlaps.agg(lambda both: "{:.0f} and {:.0f}%".format(*both))
    return [
        f"within {percents('hypervolume', BEST, *MOEAD).abs().max():.1f}% of MOEA/D either way",
        f"it is {span(from_the_text())} behind",
        f"trails MOEA/D by {span(percents('hypervolume', DISCARDED, *MOEAD))}",
        f"Of the {len(by_text)} tests that contradict no step of the paper, OSD wins only "
        f"{(by_text['verdict'] == 'better').sum()}.",
        f"{len(zhang)} wins over Zhang, {(zhang['reference_update'] == 'when_passed').sum()} need",
        f"{len(ishibuchi)} wins over Ishibuchi, {(ishibuchi['alpha_0'] == 0.75).sum()} need",
        f"overlap from {overlaps[3]} to {overlaps[0.75]}",
    ]


def phrases_about_the_gain():
    gains = why_osd_gains.means().iloc[:, 2]
    return [
        f"they are {span(percents('extent', BEST, 'nsga2'), 0)} wider",
        f"{span(percents('extent', BEST, 'moead_zhang'), 0)} wider than Zhang's",
        f"{span(percents('early_overlap', BEST, 'nsga2'), 0)} fewer",
        f"NSGA-II gains {gains['Textbook NSGA-II, no duplicates']:.1f}%. OSD gains {gains['OSD']:.1f}%",
    ]


@pytest.mark.parametrize("phrases", [phrases_about_the_fit, phrases_about_moead, phrases_about_the_gain])
def test_the_articles_figures(phrases):
    assert [phrase for phrase in phrases() if phrase not in ARTICLE] == []


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ("rival == 'nsga2'", {"better"}),
        (
            "rival == 'global_wasfga' and (instance != 'knapsack.500.2' or nadir_point != 'worst_ever')",
            {"better"},
        ),
        ("repair == 'subproblem'", {"worse"}),
        (f"rival in {MOEAD} and worse_miss <= 0.25 and instance == 'knapsack.250.2'", {"better", "tie"}),
        (
            f"rival in {MOEAD} and worse_miss <= 0.25 and instance == 'knapsack.500.2'",
            {"better", "tie", "worse"},
        ),
        (
            f"rival in {MOEAD} and (worse_miss <= 0.25 or is_noise) and instance == 'knapsack.750.2'",
            {"worse"},
        ),
        (f"rival in {MOEAD} and is_noise and instance == 'knapsack.250.2'", {"better"}),
    ],
)
def test_the_articles_verdicts_over_combinations(condition, expected):
    assert verdicts(condition) == expected


def test_the_articles_other_verdicts():
    best = f"name == '{BEST}'"
    assert verdicts(f"{best} and rival == 'moead_ishibuchi'", "extent") == {"tie"}
    assert verdicts(f"{best} and instance == 'knapsack.750.2'", "gd_plus") == {"worse"}
    assert verdicts(f"{best} and rival == 'moead_ishibuchi'", "repairs") == {"worse"}
    assert verdicts(f"name == '{KEPT}'", "repairs") == {"better"}
    assert (compared(best, "overlap_percent")["difference_percent"] < 0).all()
    assert (compared("repair == 'subproblem'")["rival_miss"] > 0).mean() > 0.5
    by_text = compared("rival == 'nsga2' and nadir_line == 'below' and after_alpha == 'ordinary'")
    choices = [by_text[choice] for choice in ("crowding_scope", "crowding_scale", "repaired_bits")]
    assert by_text["osd_miss"].abs().groupby(choices).mean().idxmin() == ("front", "range", "discarded")
    for table in ("tests", "as_written/tests", "refitted/tests"):
        rows = published("transfer", table).query("algorithm == 'nsga2_osd' and opponent == 'nsga2'")
        assert (
            rows[~rows["instance"].str.contains("knapsacks|salesman")]["verdict"].tolist() == ["better"] * 9
        )


def test_the_gain_is_at_the_ends_and_not_from_duplicates_in_every_reading():
    for _, rows in published("diversity", "means").groupby(["instance", "reading"]):
        osd, without, textbook, distinct = (
            rows.set_index("label").loc[label]
            for label in (
                "NSGA-II/OSD",
                "OSD, distinct objectives",
                "Textbook NSGA-II",
                "NSGA-II, distinct objectives",
            )
        )
        gain = osd["hypervolume"] - textbook["hypervolume"]
        assert distinct["hypervolume"] - textbook["hypervolume"] < gain / 3
        assert abs(without["hypervolume"] - osd["hypervolume"]) < gain / 20
        assert osd["middle_percent"] < textbook["middle_percent"]
        assert osd["extent"] > 2 * textbook["extent"]
