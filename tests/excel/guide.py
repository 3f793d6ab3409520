"""The examples of docs/excel.md."""

import datetime as dt
import re
from pathlib import Path

from jrp_udfs.catalogue import FUNCTIONS
from tests.excel.making import HEADER, TABLE, TODAY, workbook


def assert_examples_hold(excel, folder):
    """Every function has one, and typed into a cell it gives what the guide says."""
    guide = (Path(__file__).parents[2] / "docs" / "excel.md").read_text(encoding="utf-8")
    examples = re.findall(r"^\| `(JRP_\w+)\(.* \| `(=.*)` \| (.*) \|$", guide, re.MULTILINE)
    assert {name for name, *_ in examples} == set(FUNCTIONS)
    rows = [[*HEADER, "shelf_life_days"], TABLE[1], [*TABLE[2], 60]]
    sold = [[TODAY - dt.timedelta(n), "milk", 14] for n in range(1, 29)]
    sales = [["date", "product", "quantity"], *sold]
    excel.open(workbook(folder / "Book.xlsx", Data=rows, Sales=sales))
    for _, formula, result in examples:
        shown = excel.formula(formula)
        assert (shown if isinstance(shown, str) else f"{shown:.6g}") == result, excel.why()
