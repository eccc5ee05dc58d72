"""Problems stated in a sheet's own words."""

import itertools
import warnings

import naive
import numpy as np
import openpyxl
import pandas as pd
import pytest

from nsga_osd import exact_front, load_instance, solve

WORDS = {"maximize": "Gain", "minimize": "Risk", "limits": "Cost <= 6000"}
ROWS = [["A", 1200.5, 0.1, 4000], ["B", -300, 0.25, 1500], ["C", 700, 0.05, 2500]]
HEADER = ["Plan", "Gain", "Risk", "Cost"]
CLEAN = load_instance(pd.DataFrame(ROWS, columns=HEADER), **WORDS)
TEXT = "Plan,Gain,Risk,Cost\nA,1200.5,0.1,4000\nB,-300,0.25,1500\nC,700,0.05,2500\n"


@pytest.fixture
def load(tmp_path):
    def loaded(text, **words):
        (tmp_path / "plan.csv").write_text(text)
        return load_instance(tmp_path / "plan.csv", **WORDS | words)

    return loaded


def random_sheet(random):
    count = int(random.integers(3, 10))
    names = [f"P {item}" for item in range(count)]
    sheet = pd.DataFrame(
        random.integers(-9, 30, (count, 4)) / [1, 10, 1, 1], columns=list("abcd"), index=names
    )
    sheet["kind"] = random.choice(["x", "y", "z", ""], count)
    sheet["needs"] = ["; ".join(o for o in names if o != name and random.random() < 0.06) for name in names]
    some = sheet[random.random(count) < 0.4]
    limits = [
        (column, random.choice(["<=", ">=", "="], p=[0.5, 0.35, 0.15]), round(some[column].sum(), 1))
        for column in "bd"
    ]
    words = {
        "limits": limits[: random.integers(3)],
        "at_most_one": "kind",
        "exactly_one": "kind",
        "requires": "needs",
        "include": names[0],
        "exclude": names[1],
    }
    return sheet, {key: value for key, value in words.items() if key == "limits" or random.random() < 0.3}


def keeps(sheet, words, taken):
    rows = [row for row, is_taken in zip(sheet, taken, strict=True) if is_taken]
    names, kinds = {row["index"] for row in rows}, [row["kind"] for row in rows if row["kind"]]
    margins = [
        (round(sum(row[column] for row in rows) - bound, 6), sign) for column, sign, bound in words["limits"]
    ]
    tests = {
        "limits": all({"<=": gap <= 0, ">=": gap >= 0, "=": gap == 0}[sign] for gap, sign in margins),
        "at_most_one": len(kinds) == len(set(kinds)),
        "exactly_one": sorted(kinds) == sorted({row["kind"] for row in sheet} - {""}),
        "requires": all(set(row["needs"].split("; ")) - {""} <= names for row in rows),
        "include": "P 0" in names,
        "exclude": "P 1" not in names,
    }
    return all(tests[key] for key in words)


@pytest.mark.filterwarnings("ignore:DataFrame")
@pytest.mark.parametrize("seed", range(60))
def test_every_kind_of_constraint_against_brute_force(seed):
    sheet, words = random_sheet(np.random.default_rng(seed))
    gains, rows = ["a", "c"][: 1 + seed % 2], sheet.reset_index().to_dict("records")
    texts = [f"{column} {sign} {bound}" for column, sign, bound in words["limits"]]
    instance = load_instance(sheet, maximize=gains, minimize="b", **words | {"limits": texts})
    feasible = [
        taken for taken in itertools.product([False, True], repeat=len(sheet)) if keeps(rows, words, taken)
    ]
    if not feasible:
        for search in (exact_front, lambda problem: solve(problem, "moead_guided")):
            with pytest.raises(ValueError, match="nothing is feasible"):
                search(instance)
        return
    signs = [1] * len(gains) + [-1]
    expected = naive.front((np.array(feasible) @ sheet[[*gains, "b"]].to_numpy() * signs).round(6))
    guided = solve(instance, "moead_guided", population=20, evaluations=20_000, archive=True)
    assert all(keeps(rows, words, taken) for taken in guided.solutions)
    for found in (exact_front(instance), guided.archive):
        assert all(keeps(rows, words, taken) for taken in found.solutions)
        assert list(map(tuple, (found.objectives * signs).tolist())) == expected


def test_a_conflict_is_named_without_bystanders(load):
    instance = load(TEXT, limits=["Risk <= 1", "Cost <= 3000", "Gain >= 1000"], exclude="B")
    with pytest.raises(ValueError, match=r"these conflict: Cost <= 3000; Gain >= 1000$"):
        exact_front(instance)


@pytest.mark.parametrize(
    "text",
    [
        'Gain, Risk and Cost\n\nPlan,Gain,Risk,Cost\nA,"€1,200.50",10%,"4,000"\n'
        'B,(€300),25 %,"1,500"\nC,€700,5%,"2,500"\n',
        "plan;GAIN;Risk ;Cost\nA;1.200,50 €;10%;4 000\nB;-300 €;25%;1 500\nC;700 EUR;5%;2 500\n".replace(
            "EUR", "€"
        ),
        TEXT.replace("-300", "−300").replace("C,", "Plan,Gain,Risk,Cost\nC,"),
    ],
)
def test_numbers_as_people_write_them(text, load):
    assert (load(text).checksum, load(text).item_names) == (CLEAN.checksum, ("A", "B", "C"))


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (TEXT + "Total,1600.5,0.4,8000\n", "'Total'"),
        (TEXT + "Gesamt,1601,0.13,8000\n", "'Gesamt'"),
        (TEXT + ",1600.5,0.4,8000\n", "line 5"),
        (TEXT.replace("A,", "Unit,£'000,1-5,€000\nA,"), "units"),
        (TEXT + "Kaikki,1600.5,0.4,8000\nPrepared by,Finance,,\nYear,2024,,\n", "'Prepared by'.*'Year'"),
        (TEXT + "Yhteensä,1600.5,0.4,8000\nViime vuosi,2900,0.5,7000\n", "'Yhteensä'.*'Viime vuosi'"),
        (
            TEXT + "Kaikki,1600.5,0.4,8000\nBudget,,,6000\n\nSource: us, and you, and, them, too\n",
            "'Budget'.*'Source",
        ),
        (TEXT.replace("A,", ",(€),share,k€\nA,"), "units"),
        (
            TEXT.replace("C,", "IT subtotal,900.5,0.35,5500\nRoads,,,\nC,")
            + "Total Roads,700,0.05,2500\nSum,1600.5,,8000\n",
            "'IT subtotal'.*'Roads'.*'Total Roads'.*'Sum'",
        ),
        (TEXT.replace("A,", "Grand Total,1600.5,0.4,8000\nA,"), "'Grand Total'"),
    ],
)
def test_other_rows_are_left_out_and_listed(text, named, load):
    with pytest.warns(UserWarning, match=f"left out.*{named}"):
        assert load(text).checksum == CLEAN.checksum


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["Total Recall", "Dim sum", "#1 pump", "Capacity", "Gain and Risk review"])
def test_a_name_does_not_make_a_row_less_of_an_item(name, load):
    assert load(TEXT + f"{name},1 CHF,0.2,1 CHF\n").item_names[-1] == name


@pytest.mark.parametrize(
    ("text", "words", "message"),
    [
        (
            TEXT.replace("C,", "A and B,900.5,0.35,5500\nC,"),
            {},
            "may be an item, or the total of lines 2 to 3",
        ),
        (TEXT + "Average,533.5,0.13,2667\n", {}, "'Average' may be an item, or"),
        (TEXT + "Keskiarvo,533.5,0.1333,2667\n", {}, "'Keskiarvo' may be an item, or the mean"),
        (
            TEXT + "Alles,1600.5,0.4,8000\nD,500,0.1,900\n",
            {},
            "'D' may be an item, or a remark below the total",
        ),
        (TEXT + "D,900,0.2,3000\nE,800,0.1,2000\nAlles,3000,0.65,12000\n", {}, "does not quite add up"),
        (TEXT + "D,tbd,tbd,tbd\n", {}, "'tbd' is not a number"),
        (TEXT.replace("1200.5", "1.200").replace("0.", ""), {}, "'1.200' may be thousands or a decimal"),
        (TEXT.replace("700", "$700").replace("-300", "€3"), {}, "mixes"),
        (TEXT.replace("0.1,", "10%,"), {}, "mixes"),
        (
            TEXT.replace(",0.1,", ",1%,").replace("0.25", "2%").replace("0.05", "3%"),
            {"limits": "Risk <= 4"},
            "with %",
        ),
        (TEXT, {"limits": "Cost <= 6,000"}, "ambiguous"),
        (TEXT, {"limits": "Cost < 6000"}, "write <="),
        (TEXT, {"limits": "Costs <= 6000"}, "no column is headed 'Costs'; the columns are 'Plan'"),
        (TEXT, {"minimize": ()}, "at least two objectives"),
        (TEXT, {"include": "D"}, "no item is named 'd'"),
        (TEXT.replace("B,", "A,"), {"exclude": "A"}, "2 items are named"),
        (TEXT, dict.fromkeys(WORDS, ()), "--maximize"),
        (
            "Profit,Profit 2,Weighted score,Cost\n1,2,3,4\n",
            dict.fromkeys(WORDS, ()),
            "'Weighted score' may or may not",
        ),
    ],
)
def test_a_doubt_is_refused_by_name(text, words, message, load):
    with pytest.raises(ValueError, match=message):
        load(text, **words)


def test_long_decimals_are_rounded_on_the_safe_side(load):
    text = (
        "Plan,Gain,Risk,Cost\nA,13456789.1234567,1,50000000.0000001\nB,0.123456789012345,1,0.000000000001\n"
    )
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always")
        instance = load(text, limits="Cost <= 50000000.0000001")
    assert ["rounded to 8 decimals" in str(notice.message) for notice in notices] == [True, True]
    assert instance.feasible(np.array([[True, False], [True, True]])).tolist() == [True, False]


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    for name in ("2025", "2026"):
        for row in (["Our plans"], [], HEADER, *ROWS[: 2 + (name == "2026")]):
            (book[name] if name in book else book.create_sheet(name)).append([None, *row])
    book["2026"]["D4"], book["2026"]["H5"] = 0.3 - 0.2, "a note"
    book.save(path := tmp_path / "plans.xlsx")
    assert load_instance(path, sheet="2026", **WORDS).checksum == CLEAN.checksum
    with pytest.raises(ValueError, match="choose among the sheets '2025', '2026'"):
        load_instance(path, **WORDS)
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(ValueError, match="not a workbook that can be read"):
        load_instance(path, **WORDS)


def random_plan(random):
    """The clean rows, and the same with the totals, titles and notes that people add."""
    style = {
        feature
        for feature in ("sections", "subtotals", "above", "total", "remark", "units", "note", "region")
        if random.random() < 0.5
    }
    clean, messy = [], [["", "", "(€)", "points", "(€)"]] if "units" in style else []
    for section in range(3 if "sections" in style else 1):
        rows = [
            [
                f"{random.choice(['#', 'Sum of ', 'Cost ', ''])}p{section}{item}",
                "East",
                *random.integers(3, 4000, 3).tolist(),
            ]
            for item in range(random.integers(2 if "sections" in style else 3, 6))
        ]
        subtotal = [f"Osio {section}", "", *np.sum([row[2:] for row in rows], axis=0).tolist()]
        clean += rows
        if {"sections", "subtotals"} <= style:
            messy += [subtotal, *rows] if "above" in style else [*rows, subtotal]
        else:
            messy += [[f"Part {section}", "", "", "", ""], *rows] if "sections" in style else rows
    totals = np.sum([row[2:] for row in clean], axis=0)
    if "total" in style:
        messy.append([random.choice(["合計", "Razem", "Everything", ""]), "", *totals.tolist()])
        if "remark" in style:
            messy.append(
                ["Last year", "", "", "", 9000]
                if random.random() < 0.5
                else ["2025", "", *(totals + 3000).tolist()]
            )
    if "note" in style:
        messy += [[""] * 5, ["Figures are drafts", "", "", "", ""]]
    header = ["Plan", "Region", "Gain", "Risk", "Cost"]
    columns = [column for column in header if column != "Region" or "region" in style]
    return (pd.DataFrame(rows, columns=header)[columns] for rows in (clean, messy))


@pytest.mark.filterwarnings("ignore:.*left out")
@pytest.mark.parametrize("seed", range(150))
def test_a_plan_in_any_shape_gives_the_clean_plans_front(seed, tmp_path):
    clean, messy = random_plan(np.random.default_rng(seed))
    path = tmp_path / ("plan.csv" if seed % 3 else "plan.xlsx")
    if seed % 3:
        messy.to_csv(path, index=False, sep=",;"[seed % 2])
    else:
        messy.to_excel(path, index=False, startrow=2, startcol=1)
    expected, found = load_instance(clean, **WORDS), load_instance(path, **WORDS)
    assert (found.checksum, found.item_names) == (expected.checksum, expected.item_names)
    if seed < 10:
        assert np.array_equal(exact_front(found).objectives, exact_front(expected).objectives)


@pytest.mark.filterwarnings("ignore:.*although it adds up")
@pytest.mark.parametrize("highest", [2, 10, 1000])
def test_plain_items_are_never_left_out_and_seldom_doubted(highest):
    random, doubted = np.random.default_rng(highest), 0
    for _ in range(100):
        sheet = pd.DataFrame(random.integers(1, highest + 1, (random.integers(5, 40), 3)), columns=HEADER[1:])
        try:
            assert load_instance(sheet, **WORDS).n_items == len(sheet)
        except ValueError as refusal:
            doubted += "may be an item" in str(refusal) or 100
    assert doubted <= 2


def test_powers_of_two_are_items():
    sheet = pd.DataFrame({heading: 2 ** np.arange(16) for heading in HEADER[1:]})
    assert load_instance(sheet, **WORDS).n_items == load_instance(sheet[::-1], **WORDS).n_items == 16


def test_what_the_user_names_is_taken_at_its_word(load):
    assert load(TEXT + "Total,1600.5,0.4,8000\n", exclude="Total").n_items == 4
    for heading in ("weight", "Weighted score"):
        assert load(TEXT.replace("Risk", heading), minimize=heading, limits=()).constraint_names == ["none"]


def test_names_and_ids(load):
    with pytest.warns(UserWarning, match="told apart"):
        assert load(TEXT.replace("B,", "A,"), exclude="A (line 3)").item_names == (
            "A (line 2)",
            "A (line 3)",
            "C",
        )
    needing = load("id,Gain,Risk,Cost,needs\n1,1,5,1,\n2,9,1,1,1.0\n", requires="needs")
    assert needing.constraint_names[-1] == "'2' requires '1'"
    with pytest.warns(UserWarning, match="1 blank cells, which count as 0"):
        assert load(TEXT.replace("1500", "")).weights.tolist() == [[4000, 0, 2500]]


@pytest.mark.parametrize("digits", [9, 15, 17])
@pytest.mark.parametrize("parts", [3, 7, 12])
def test_fractions_as_a_spreadsheet_stores_them_are_exact(digits, parts, load):
    counts = np.random.default_rng(parts).integers(1, 2 * parts, (9, 3))
    counts[-1] = 1

    def front(divisor):
        rows = [
            f"p{item}," + ",".join(f"{count / divisor:.{digits}g}" for count in row)
            for item, row in enumerate(counts)
        ]
        return exact_front(
            load("\n".join([",".join(HEADER), *rows]), limits=f"Cost <= {3 * parts // divisor}")
        )

    with pytest.warns(UserWarning, match="is read as \\d+/\\d+"):
        found = front(parts)
    assert found.proven
    assert np.array_equal(found.objectives, front(1).objectives / parts)


@pytest.mark.filterwarnings("ignore:.*is rounded")
def test_rounded_weights_are_proven_only_where_the_rounding_does_not_decide(load):
    text = "Plan,Gain,Risk,Cost\nA,5,1,0.123456789012345\nB,6,2,0.876543210987655\nC,1,9,7000\n"
    assert exact_front(load(text, limits="Cost <= 2")).proven
    front = exact_front(load(text, limits="Cost <= 1"))
    assert (front.proven, front.missing_hypervolume > 0) == (False, True)
    assert "the rounding of its weights decides" in front.reason
    with pytest.raises(ValueError, match="cannot have an = limit"):
        load(text, limits="Cost = 1")
