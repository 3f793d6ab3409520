"""Formulas typed in cells: through the add-in's VBA and xlwings' function server, into Python."""

import datetime as dt
from unittest.mock import Mock

import pytest

import jrp_udfs
from jrp_excel.hosts.writers.xlsx import write_workbook
from jrp_excel.report.template import template_sheets
from jrp_udfs.catalogue import FUNCTIONS
from tests.excel.conftest import FOLDER, TARGET
from tests.excel.guide import assert_examples_hold
from tests.excel.making import COST, HEADER, TABLE, workbook

SETTINGS = [["time_unit", "week"], ["method", "exact"]]
SEEN = [[3, 0.02], [5, 0.08], [7, 0.15], [10, 0.25]]
RANGES = {"A1:D3": TABLE, "A5:B6": SETTINGS, "A8:A9": [1, 2]}
RANGES["A11:A14"], RANGES["B11:B14"] = zip(*SEEN, strict=True)
CALLS = {
    "JRP_COST": (0.1, "A8:A9", "A1:D3", 40, "A5:B6"),
    "JRP_RULES": (0.1, "A8:A9", "A1:D3", 40),
    "JRP_SOLVE": ("A1:D3", 40, "A5:B6"),
    "JRP_SENSITIVITY": ("A1:D3", 40, '"h"', "A5:B6"),
    "JRP_ITEM_COST": (0.1, 500, 3, 2, 4, 0.5, 1.5, 0.02, 0.1, '"onset"'),
    "JRP_ORDER_QTY": (0.1, 500, 0.5, 1.5),
    "JRP_WASTE": (0.1, 500, 0.5, 1.5, "", 0.2),
    "JRP_STOCK": (0.04, 0.1, 500),
    "JRP_ALPHA": (0.12, 7),
    "JRP_FIT_DECAY": ("A11:A14", "B11:B14"),
}


@pytest.fixture
def sheet(windows, tmp_path):
    rows = [*TABLE, [], *SETTINGS, [], [1], [2], [], *SEEN]
    windows.open(workbook(tmp_path / "Book.xlsx", Data=rows))
    return windows


def flat(answer):
    rows = answer if isinstance(answer, list | tuple) else [[answer]]
    return ["" if value is None else value for row in rows for value in row]


def test_every_function_gives_in_a_cell_what_it_gives_in_python(sheet):
    assert {*CALLS, "JRP_CHECK", "JRP_ORDER", "JRP_FORECAST"} == set(FUNCTIONS)
    for name, typed in CALLS.items():
        given = [RANGES.get(x, x.strip('"') or None) if type(x) is str else x for x in typed]
        shown = sheet.formula(f"={name}({','.join(map(str, typed))})")
        assert flat(shown) == pytest.approx(flat(getattr(jrp_udfs, name)(*given))), name
    assert flat(sheet.formula("=JRP_CHECK(A1:D3,A5:B6)"))[0] == "OK: 2 products."
    assert sheet.why() == ""


def test_every_function_gives_a_real_error_and_its_reason(sheet):
    for name, typed in CALLS.items():
        assert sheet.formula(f"={name}({','.join(map(str, ['NA()', *typed[1:]]))})") == "#VALUE!"
        assert "Unexpected" not in sheet.why()
        assert "#N/A" in sheet.why() or "no product table" in sheet.why(), name
    assert sheet.formula("=JRP_WASTE(1E6,5,0.3,2)") == "#NUM!"
    assert "too long" in sheet.why()
    assert sheet.formula('=IFERROR(JRP_ORDER_QTY(-1,5),"caught")') == "caught"


def test_the_guide_has_a_true_example_of_every_function(windows, tmp_path):
    assert_examples_hold(windows, tmp_path)


def test_a_reason_is_not_lent_to_another_error(sheet):
    sheet.formula("=JRP_ORDER_QTY(-1,5)")
    sheet.formula("=1/0")
    assert sheet.why().startswith("No JRP function")


@pytest.mark.parametrize("k", ["{1,2}", "{1;2}", "A8:A9", "A8:A10"])
def test_k_comes_as_an_array_or_a_range(sheet, k):
    assert sheet.formula(f"=JRP_COST(0.1,{k},A1:D3,40)") == pytest.approx(COST)


@pytest.mark.parametrize("error", ["=NA()", "=1/0", "=SEQUENCE(3)"])
def test_an_error_in_an_optional_column_is_not_a_blank(sheet, error):
    """#SPILL! is among them, which xlwings hands over as a large negative number."""
    sheet.do('Range("E1") = "min_order"', 'Range("E3") = 1', f'Range("E2").Formula2 = "{error}"')
    code = sheet.get('Range("E2").Text')
    assert code.startswith("#")
    assert sheet.formula("=JRP_COST(0.1,A8:A9,A1:E3,40)") == "#VALUE!"
    assert sheet.why().startswith("Data!E2") and code in sheet.why()
    assert flat(sheet.formula("=JRP_CHECK(A1:E3)"))[0].startswith("Data!E2")


def test_the_cure_for_bad_rows_reaches_a_formula_and_works(sheet):
    sheet.do('Range("B3") = "n/a"')
    assert sheet.formula("=JRP_SOLVE(A1:D3,40)") == "#VALUE!" and "skip_bad_rows" in sheet.why()
    assert "skip_bad_rows" in flat(sheet.formula("=JRP_CHECK(A1:D3)"))[-1]
    _, only = sheet.formula('=JRP_SOLVE(A1:D3,40,{"skip_bad_rows","yes"})')
    assert only[0] == "milk"


def test_formats_are_read_as_in_a_file(windows, tmp_path):
    """Money keeps its decimals, a padded code its zeros, and a date is no number."""
    price = (2.000004, '"$"#,##0.00')
    rows = [HEADER, [(123, "00000"), 5000, 10, price], ["=1+1", 1000, 30, 1]]
    windows.open(
        workbook(tmp_path / "Book.xlsx", Data=rows, Day=[[(dt.date(2027, 1, 2), "d-mmm")]])
    )
    assert windows.formula("=JRP_COST(0.1,{1,2},A:D,40)") == pytest.approx(COST + 0.001, abs=1e-9)
    assert windows.formula("=JRP_ITEM_COST(0.1,B2,C2,D2)") == pytest.approx(600.001, abs=1e-9)
    assert [row[0] for row in windows.formula("=JRP_SOLVE(A1:D3,40)")[1:]] == ["00123", "=1+1"]
    assert windows.formula("=JRP_ORDER_QTY(Day!A1,5)") == "#VALUE!"
    assert "date" in windows.why()


def test_the_templates_weekly_rates_are_not_read_as_yearly(windows, tmp_path):
    write_workbook(template_sheets(), tmp_path / "Book.xlsx")
    windows.open(tmp_path / "Book.xlsx")
    windows.do('Worksheets.Add.Name = "Mine"', 'Range("A1:D1") = Split("' + " ".join(HEADER) + '")')
    windows.do('Range("A2:D2") = Array("milk", 5000, 10, 2)')
    cost = "=JRP_COST(3/7,{1,1,1,1,1,1,1,1,1,1,1,1},Products[#All],40"
    assert windows.formula(cost + ")") == "#VALUE!"
    assert "per week" in windows.why() and "Settings!A:B" in windows.why()
    assert "Settings!A:B" in windows.formula("=JRP_CHECK(Products[#All])")
    assert windows.formula(cost + ",Settings!A:B)") > 0
    assert windows.formula("=JRP_COST(0.1,1,A1:D2,40)") == pytest.approx(1000)  # another table
    windows.do('Worksheets("Settings").Range("time_unit") = "year"')
    assert windows.formula("=JRP_CHECK(Products[#All])")[0][0].startswith("OK")


def test_a_products_sheet_of_the_users_own_needs_no_settings(windows, book):
    windows.open(book)
    assert windows.formula("=JRP_COST(0.1,{1,2},A1:D3,40)") == pytest.approx(COST)


def test_no_text_is_long_enough_to_spoil_a_table(sheet):
    sheet.do('Range("A2") = String(400, "x")')
    assert len(sheet.formula("=JRP_SOLVE(A1:D3,40)")[1][0]) == 255


def test_a_range_in_pieces_is_refused(sheet):
    assert sheet.formula("=JRP_SOLVE((A1:D1,A3:D3),40)") == "#VALUE!"
    assert "one block" in sheet.why()


def test_the_server_is_the_built_interpreter_whatever_the_workbook_says(windows, tmp_path):
    config = [["INTERPRETER_WIN", "D:\\other.exe"], ["PYTHONPATH", "D:\\other"]]
    sheets = {"jrp.conf": config, "xlwings.conf": config, "other.py": [["print(1)"]]}
    windows.open(workbook(tmp_path / "other.xlsx", **sheets))
    assert windows.formula("=JRP_ORDER_QTY(0.1,1000)") == pytest.approx(100)
    assert f'""{TARGET.interpreter}" -P -c' in windows.commands[-1]
    assert "other" not in windows.commands[-1]
    assert windows.libraries[-1] == FOLDER + "\\xlwings64-0.37.8.dll"


def test_without_python_a_formula_is_an_error_that_names_the_cure(sheet):
    sheet.python_is_gone = True
    assert sheet.formula("=JRP_ORDER_QTY(0.1,1000)") == "#VALUE!"
    assert "jrp doctor" in sheet.why()


def test_on_a_mac_a_formula_says_what_to_use_instead(start):
    mac = start(mac=True)
    mac.do("Workbooks.Add")
    assert mac.formula("=JRP_ORDER_QTY(0.1,1000)") == "#N/A"
    assert "Use Solve" in mac.why()


def test_help_is_registered_once_a_workbook_is_there(windows):
    """At start-up there is none, and Excel refuses."""
    windows.model.run("ThisWorkbook.Workbook_Open")
    assert not windows.help
    windows.do("Workbooks.Add")
    windows.model.run("ThisWorkbook.watched_WorkbookActivate", windows.model.workbook)
    assert len(windows.help) == len(FUNCTIONS) + 1
    for function in FUNCTIONS.values():
        description, category, hints = windows.help[f"'jrp.xlam'!{function.name}"]
        assert (description, category) == (function.help, "JRP")
        assert hints == [argument.help for argument in function.arguments]
        assert all(0 < len(text) <= 255 for text in (description, *hints))


def test_the_same_input_is_solved_once_and_a_changed_cell_or_format_again(sheet, monkeypatch):
    """Insert Function asks again at each keystroke."""
    solve = Mock(wraps=jrp_udfs.JRP_SOLVE)
    monkeypatch.setattr(jrp_udfs, "JRP_SOLVE", solve)
    first = sheet.formula("=JRP_SOLVE(A1:D3,40)")
    assert sheet.formula("=JRP_SOLVE(A1:D3, 40)", "Z10") == first and solve.call_count == 1
    sheet.do('Range("B2") = 6000')
    assert sheet.formula("=JRP_SOLVE(A1:D3,40)") != first and solve.call_count == 2
    sheet.do('Range("B2").NumberFormat = "d-mmm-yy"')
    for _ in range(2):
        assert sheet.formula("=JRP_SOLVE(A1:D3,40)") == "#VALUE!" and "date" in sheet.why()
    assert solve.call_count == 3
