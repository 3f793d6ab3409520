"""From a cell or a button, through the add-in's VBA and the commands that it makes, into Python."""

from dataclasses import replace

import pytest

from jrp_workbook.target import Target
from tests.excel.guide import assert_examples_hold
from tests.excel.making import COST, HEADER, TABLE, shop, workbook


def test_every_example_of_the_guide(start, tmp_path):
    assert_examples_hold(start(), tmp_path)


def test_text_and_errors_come_back_whole(start, tmp_path):
    excel = start()
    excel.open(workbook(tmp_path / "Book.xlsx", Data=[HEADER, ["牛奶 ü", 5000, 10, 2], TABLE[2]]))
    assert excel.formula("=JRP_SOLVE(A1:D3,40)")[1][0] == "牛奶 ü"
    assert excel.formula("=JRP_COST(0.1,{1;2},A1:D3,40)") == pytest.approx(COST)
    assert excel.formula("=JRP_WASTE(1E6,5,0.3,2)") == "#NUM!"
    assert excel.formula("=JRP_ORDER_QTY(-4,50)") == "#VALUE!"
    assert excel.why().startswith("cycle is -4")


def test_dates_come_back_as_the_same_days(start, tmp_path):
    excel = start()
    excel.open(shop(tmp_path / "Shop.xlsx"))
    _, first, second, *_ = excel.formula("=JRP_FORECAST(A1:G3,Sales!A1:C57,2)")
    assert excel.formula("=TODAY()", "Y1") == first[1] == second[1] - 1


def test_the_dll_gives_up_as_soon_as_a_broken_python_has_ended(start, tmp_path):
    """Had it waited out its limit, it would say "Could not activate Python COM server"."""
    excel = start(replace(Target.here(), interpreter=str(tmp_path / "gone" / "python.exe")))
    excel.do("Workbooks.Add")
    assert excel.formula("=JRP_ORDER_QTY(1,5)") == "#VALUE!"
    assert "Python process exited before" in excel.why()


def test_a_buttons_command_gets_as_far_as_looking_for_excel(start, tmp_path):
    excel = start()
    excel.temp = str(tmp_path)
    excel.open(workbook(tmp_path / "%a% & 计划.xlsx", Products=TABLE))
    excel.click("Solve")
    (log,) = tmp_path.glob("xlwings-*.log")
    assert "in calling_book" in log.read_text(errors="replace")
    assert "Ctrl+C to copy" in excel.messages[-1]  # the box that shows the log
