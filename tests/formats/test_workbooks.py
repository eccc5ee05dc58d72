"""What a workbook knows beyond its values, in each of the three formats."""

import zipfile

import openpyxl
import pytest
import xlwt

from nsga_osd import load_instance

WORDS = {"maximize": "NPV", "minimize": "Risk"}
ROWS = [
    ["Name", "NPV", "Risk", "Share", "Site"],
    ["A", 10, 3, 0.3, "North"],
    ["B", 12, 4, 0.45, None],
    ["C", 7, 1, 0.25, "South"],
]


def write_xlsx(path, last_site="South"):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    for line in (2, 3, 4):
        book.active[f"D{line}"].number_format = "0%"
    book.active.merge_cells("E2:E3")
    book.active.row_dimensions[3].hidden = True
    book.active["E4"] = last_site
    book.save(path)
    return book


def write_xls(path, last_site="South"):
    book = xlwt.Workbook()
    sheet, percent = book.add_sheet("Plans"), xlwt.easyxf(num_format_str="0%")
    for line, row in enumerate(ROWS):
        for column, value in enumerate(row[:4]):
            sheet.write(line, column, value, percent if column == 3 else xlwt.Style.default_style)
    sheet.write(0, 4, "Site")
    sheet.write_merge(1, 2, 4, 4, "North")
    if last_site == "#REF!":
        sheet.row(3).set_cell_error(4, last_site)
    else:
        sheet.write(3, 4, last_site)
    sheet.row(2).hidden = True
    book.save(path)


def write_ods(path, last_site="South"):
    def cell(value):
        if value is None:
            return "<table:covered-table-cell/>"
        if isinstance(value, str):
            span = ' table:number-rows-spanned="2"' if value == "North" else ""
            text = value.replace("South", last_site)
            return f"<table:table-cell{span}><text:p>{text}</text:p></table:table-cell>"
        kind = "percentage" if value < 1 else "float"
        return f'<table:table-cell office:value-type="{kind}" office:value="{value}"/>'

    rows = "".join(
        f"<table:table-row table:visibility='{'collapse' if row[0] == 'B' else 'visible'}'>"
        f"{''.join(map(cell, row))}<table:table-cell table:number-columns-repeated='1000'/></table:table-row>"
        for row in ROWS
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(
            "content.xml",
            f"<office:body {spaces}><table:table table:name='P'>{rows}</table:table></office:body>",
        )


@pytest.mark.filterwarnings("ignore:.*hidden")
@pytest.mark.parametrize("write", [write_xlsx, write_xls, write_ods])
def test_merges_formats_errors_and_hidden_rows(write, tmp_path):
    write(path := tmp_path / "plans")
    with pytest.warns(UserWarning, match="hidden rows are items too: line 3 'B'"):
        instance = load_instance(path, **WORDS, limits="Share <= 60%", at_most_one="Site")
    assert instance.weights.tolist() == [[0.3, 0.45, 0.25], [1, 1, 0]]
    assert instance.capacities.tolist() == [0.6, 1]
    with pytest.raises(ValueError, match="write the limit with % too"):
        load_instance(path, **WORDS, limits="Share <= 60")
    write(path, last_site="#REF!")
    assert load_instance(path, **WORDS).n_items == 3
    for rule in ("at_most_one", "requires"):
        with pytest.raises(ValueError, match=r"\(cell E4\) holds the error #REF!"):
            load_instance(path, **WORDS, **{rule: "Site"})


@pytest.mark.filterwarnings("ignore:.*hidden")
def test_formulas_and_merged_numbers(tmp_path):
    book = write_xlsx(path := tmp_path / "plans.xlsx", last_site="=E2")
    book.active.append(["Kaikki", "=SUM(B2:B4)", "=C2+C3+C4"])
    book.save(path)
    with pytest.warns(UserWarning, match="left out line 5 'Kaikki' .a total"):
        assert load_instance(path, **WORDS).n_items == 3
        with pytest.raises(ValueError, match=r"\(cell E4\) is a formula with no stored value"):
            load_instance(path, **WORDS, at_most_one="Site")
        book.active.merge_cells("B2:B3")
        book.save(path)
        with pytest.raises(ValueError, match=r"\(cell B2\) is merged"):
            load_instance(path, **WORDS)
