"""Judge the Self-test: what Excel now holds against what Python meant it to hold."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Iterator, Sequence
from typing import Any

import xlwings as xw

from jrp_excel import __version__, pipeline
from jrp_excel.analysis.outcomes import Study
from jrp_excel.errors import cell_name
from jrp_excel.example import example_book
from jrp_excel.hosts.excel.reading import read_range
from jrp_excel.report.canvas.sheet import Area, Formula, Sheet, Value


def findings_of_test(
    book: xw.Book,
    solved: Study,
    sheets: Sequence[Sheet],
    refused: Sequence[str],
    formula_trouble: str | None,
) -> list[str]:
    """The verdict first. ``formula_trouble`` is ``None`` where there are no formulas to try."""
    faults = [formula_trouble] if formula_trouble else []
    faults += refused
    (direct,) = pipeline.solve(pipeline.Source(example_book())).plans
    if not _same(direct.total_cost, solved.plans[0].total_cost):
        faults.append("The example gave another cost in Excel than it does without Excel.")
    for sheet in sheets:
        faults += _differences(book.sheets[sheet.name], sheet)
    if faults:
        return ["Self-test FAILED. Run 'jrp doctor' in a terminal.", *faults]
    formulas = "were not tried: they need Windows" if formula_trouble is None else "work"
    return [
        f"Self-test passed, with jrp-excel {__version__} and Excel {book.app.version}.",
        f"The JRP formulas {formulas}.",
        f"Solve wrote {len(sheets)} sheets and {sum(len(sheet.charts) for sheet in sheets)} "
        "charts, and every cell reads back as intended.",
    ]


def _differences(live: xw.Sheet, wanted: Sheet) -> Iterator[str]:
    area = Area(0, 0, len(wanted.rows) - 1, max(map(len, wanted.rows)) - 1)
    found = read_range(live.range(area.ref)).rows
    for row, values in enumerate(wanted.rows):
        for column, cell in enumerate(values):
            value = cell.value if isinstance(cell, Formula) else cell
            if not _same(value, held := found[row][column]):
                yield f"{wanted.name}!{cell_name(row, column)} holds {held!r}, not {value!r}."
    if len(live.charts) != len(wanted.charts):
        yield f"{wanted.name} has {len(live.charts)} charts, not {len(wanted.charts)}."


def _same(value: Value, held: Any) -> bool:
    if isinstance(value, dt.date):
        return isinstance(held, dt.datetime) and held.date() == value
    if isinstance(value, int | float):
        return isinstance(held, float) and math.isclose(value, held, rel_tol=1e-7, abs_tol=1e-6)
    return (value or None) == (held or None)
