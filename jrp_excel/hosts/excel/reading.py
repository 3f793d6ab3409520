"""Cells of an open workbook, unsaved edits included, as the grids that its file would give."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import xlwings as xw

from jrp_excel.errors import Fault, InputError
from jrp_excel.hosts.excel.connection import native_for
from jrp_excel.hosts.excel.native import Native
from jrp_excel.hosts.readers.limits import MAX_CELLS
from jrp_excel.hosts.readers.workbooks.cells import LazyRows, Rows, shown_as
from jrp_excel.report.canvas.sheet import Area
from jrp_excel.tables.cells.grid import Book, Grid, is_ours
from jrp_excel.tables.layout.header_row import HEADER_ROWS

_CELLS_PER_CALL = 100_000  # Excel for Mac gives up on a call after a minute
_MARKER_ROWS = 3


def read_book(book: xw.Book) -> Book:
    """Every worksheet. Rows are fetched when asked for, so other sheets cost next to nothing."""
    native, grids = native_for(book.app), []
    for name in book.sheet_names:
        sheet, rows = book.sheets[name], Rows()
        area = _area(sheet.used_range)._replace(top=0, left=0)
        steps = _gather(native, sheet, area, rows, (_MARKER_ROWS, HEADER_ROWS))
        grids.append(Grid(name, LazyRows(name, rows, _explained(native, name, steps))))
    return Book(tuple(grids))


def read_range(cells: xw.Range) -> Grid:
    """A range, which may be whole columns: it ends where its sheet's cells do."""
    sheet, area, rows = cells.sheet, _area(cells), Rows()
    if {",", ";"} & set(cells.address):
        raise InputError(f"{cells.address} is in several pieces. Give one block of cells.")
    if _size(area) > _CELLS_PER_CALL // 10:
        used = _area(sheet.used_range)
        area = area._replace(
            bottom=max(min(area.bottom, used.bottom), area.top),
            right=max(min(area.right, used.right), area.left),
        )
    for _ in _gather(native_for(sheet.book.app), sheet, area, rows):
        pass
    return Grid(sheet.name, rows.rows, area.top, area.left)


def own_sheets(book: xw.Book) -> list[str]:
    """The names of the result sheets that an earlier Solve or report wrote."""
    return [grid.name for grid in read_book(book).grids if is_ours(grid)]


def foreign_sheets(book: xw.Book) -> list[str]:
    """The names of all other sheets, which are the user's."""
    ours = own_sheets(book)
    return [name for name in native_for(book.app).sheet_names(book) if name not in ours]


def _area(cells: xw.Range) -> Area:
    top, left, (height, width) = cells.row - 1, cells.column - 1, cells.shape
    return Area(top, left, top + height - 1, left + width - 1)


def _size(area: Area) -> int:
    return (area.bottom - area.top + 1) * (area.right - area.left + 1)


def _explained(native: Native, sheet: str, steps: Iterator[None]) -> Iterator[None]:
    try:
        yield from steps
    except native.error as error:
        text = (
            "Excel would not give its cells. Finish any cell that you are editing, and try again."
        )
        raise InputError([Fault(text, sheet)]) from error


def _gather(
    native: Native, sheet: xw.Sheet, area: Area, rows: Rows, stops: Sequence[int] = ()
) -> Iterator[None]:
    """Add a row at each step. The first calls fetch only as far as the ``stops``."""
    top, most = area.top, _CELLS_PER_CALL // (area.right - area.left + 1)
    while top <= area.bottom:
        end = next((stop for stop in stops if stop > top), None)
        if end is None and _size(area) > MAX_CELLS:
            text = (
                f"The cells in use reach this far, which is more than {MAX_CELLS:,} cells. "
                "Delete the empty rows and columns, or copy the table to a new sheet."
            )
            raise InputError([Fault(text, sheet.name, Area.cell(area.bottom, area.right).ref)])
        block = area._replace(top=top, bottom=min(end or top + most, area.bottom + 1) - 1)
        for row in _as_shown(native, sheet, block):
            rows.put(len(rows.rows), row)
            yield
        top = block.bottom + 1
    if sheet.range(area.ref).merge_cells is not False:
        _fill_merged(sheet, area, rows)


def _as_shown(native: Native, sheet: xw.Sheet, area: Area) -> list[list[Any]]:
    """The values, with the dates, percentages and padded codes that their formats make them."""
    rows = native.values(sheet.range(area.ref))
    from_1904 = native.counts_from_1904(sheet.book)
    for column in range(area.right - area.left + 1):
        numeric = [n for n, row in enumerate(rows) if type(row[column]) is float]
        for run, code in _runs(sheet, area, column, numeric, native.number_format):
            if shown := shown_as(code, from_1904):
                for n in run:
                    rows[n][column] = shown(rows[n][column])
    return rows


def _fill_merged(sheet: xw.Sheet, area: Area, rows: Rows) -> None:
    """Excel keeps a merged cell's value in its first row only."""
    for column in range(area.right - area.left + 1):
        filled = [row[column] is not None for row in rows.rows]
        gaps = [n for n in range(1, len(filled)) if filled[n - 1] and not filled[n]]
        for run, merged in _runs(sheet, area, column, gaps, lambda cells: cells.merge_cells):
            for n in run if merged else ():
                cell = Area.cell(area.top + n, area.left + column)
                whole = _area(sheet.range(cell.ref).merge_area)
                if whole.top < cell.top:
                    rows.merge_down(n - 1, whole.bottom - area.top, column)


def _runs(
    sheet: xw.Sheet, area: Area, column: int, rows: list[int], ask: Callable[[xw.Range], Any]
) -> Iterator[tuple[list[int], Any]]:
    """Split some rows of a column into runs for which Excel gives one answer, not "mixed"."""
    if not rows:
        return
    span = Area(area.top + rows[0], area.left + column, area.top + rows[-1], area.left + column)
    answer = ask(sheet.range(span.ref))
    if isinstance(answer, str | bool):
        yield rows, answer
    elif half := len(rows) // 2:
        yield from _runs(sheet, area, column, rows[:half], ask)
        yield from _runs(sheet, area, column, rows[half:], ask)
