"""An add-in that version 1.0 installed goes on making its calls after the package is upgraded."""

import pytest

from jrp_excel.report.template import template_sheets
from tests.excel.comparing import assert_same_results, headless
from tests.excel.making import COST, TABLE
from tests.excel.rig.com import OMITTED


def test_its_buttons_work(excel, book, tmp_path):
    excel.open(book)
    assert excel.press_as_released("check_inputs").startswith("OK: 2 products")
    for _ in ("first", "again"):
        assert excel.press_as_released("solve") == ""
    assert_same_results(excel.save(tmp_path / "live.xlsx"), headless(book))
    assert excel.press_as_released("export_report", str(tmp_path / "r")).startswith("Saved")
    assert (tmp_path / "r.xlsx").exists()


def test_its_new_workbook_and_self_test_work(windows):
    windows.do("Workbooks.Add -4167")
    assert windows.press_as_released("new_workbook") == ""
    assert windows.sheet_names == [sheet.name for sheet in template_sheets()]
    windows.do("Workbooks.Add -4167")
    assert windows.press_as_released("self_test", "").startswith("Self-test passed")
    assert windows.get("Workbooks.Count") == 2  # the add-in and the new workbook


def test_its_formulas_work(windows):
    def call(*given):
        return windows.server.CallUDF("jrp_udfs.bridge", "call", given)

    table = tuple(map(tuple, TABLE))
    assert call("JRP_COST", 0.1, (1, 2), table, 40, OMITTED) == pytest.approx(COST)
    assert call("JRP_SOLVE", table, 40, OMITTED, OMITTED)[1][0] == "milk"
    assert call("JRP_ORDER_QTY", -4, 50, *[OMITTED] * 5).startswith("[jrp failed]2015cycle is -4")
