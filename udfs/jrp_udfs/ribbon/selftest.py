"""Self-test: what Excel comes to hold, against what Python meant it to hold."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Iterator
from typing import Any

import xlwings as xw

from jrp_excel import __version__
from jrp_excel.errors import cell_name
from jrp_excel.example import example_book
from jrp_excel.hosts.excel.native import Native
from jrp_excel.hosts.excel.reading import read_range
from jrp_excel.hosts.excel.writing import new_book
from jrp_excel.report.canvas.sheet import Area, Formula, Sheet, Style, Value
from jrp_excel.report.template import template_sheets
from jrp_excel.runner import HERE, Progress
from jrp_excel.tables.cells.grid import Book, Grid
from jrp_udfs.ribbon.results import ORDER, REPLAY, SOLVE

_DAY_ZERO = dt.datetime(1899, 12, 30)


def self_test(native: Native, progress: Progress, formula_trouble: str | None = None) -> list[str]:
    """Do what a new user would, in VBA's scratch workbook, and give the verdict first.

    VBA has tried the formulas. ``formula_trouble`` is ``None`` where there are none to try.
    """
    inputs, written = _inputs(), list[Sheet]()
    without_excel = Book(tuple(Grid(sheet.name, sheet.rows) for sheet in inputs))
    faults = [formula_trouble] if formula_trouble else []
    version = native.book.app.version
    try:
        native, refused = new_book(native, inputs, progress)
        faults += refused
        for work in (SOLVE, ORDER, REPLAY):
            outcome, refused = work.write(native, progress)
            faults += refused
            meant = work.run(without_excel, HERE, ()).figures
            if len(meant) != len(outcome.figures) or not all(map(_close, meant, outcome.figures)):
                faults.append(f"{work.title} gave other figures in Excel than without Excel.")
            written += outcome.sheets
        for sheet in written:
            faults += _differences(native.book.sheets[sheet.name], sheet)
    finally:
        native.book.close()
    if faults:
        return ["Self-test FAILED. Run 'jrp doctor' in a terminal.", *faults]
    formulas = "were not tried: they need Windows" if formula_trouble is None else "work"
    return [
        f"Self-test passed, with jrp-excel {__version__} and Excel {version}.",
        f"The JRP formulas {formulas}.",
        f"Solve, Order and Replay wrote {len(written)} sheets and "
        f"{sum(len(sheet.charts) for sheet in written)} charts, and every cell reads back as "
        "intended.",
    ]


def _inputs() -> list[Sheet]:
    """The template, with the example's sales and stock pasted in."""
    records = {grid.name: grid for grid in example_book().grids if grid.name in ("Sales", "Stock")}
    return [_pasted(records[s.name]) if s.name in records else s for s in template_sheets()]


def _pasted(grid: Grid) -> Sheet:
    dates = [i for i, cell in enumerate(grid.rows[1]) if isinstance(cell, dt.date)]
    styles = [(Area(1, i, len(grid.rows) - 1, i), Style("yyyy-mm-dd")) for i in dates]
    return Sheet(grid.name, [*grid.rows], styles, widths=[16] * len(grid.rows[0]))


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
        if isinstance(held, dt.datetime):  # a chart's day, which is written as its number
            held = (held - _DAY_ZERO) / dt.timedelta(1)
        return isinstance(held, float) and _close(value, held)
    return (value or None) == (held or None)


def _close(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-7, abs_tol=1e-6)
