"""How often a click makes Python call into Excel's process, which costs milliseconds each time.

The count is taken in the stand-in for pywin32, so it includes what xlwings does on its own, looking
up a member, stepping through a collection, and letting go of an object.
"""


def test_new_workbook_and_the_demos_solve_take_few_calls(windows):
    assert windows.click("NewWorkbook") == ""
    assert 0 < windows.calls.total() <= 50
    for _ in ("first", "again"):
        assert windows.click("Solve") == ""
        assert windows.calls.total() <= 600
    assert windows.printer_calls == 0 and windows.get("Application.PrintCommunication")
