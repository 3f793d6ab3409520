"""Write described sheets into an open workbook, and leave the user's sheets alone."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

import xlwings as xw

from jrp_excel.errors import Fault, InputError
from jrp_excel.hosts.excel.connection import native_for
from jrp_excel.hosts.excel.looks import decorate, show_first
from jrp_excel.hosts.excel.native import Native
from jrp_excel.hosts.excel.reading import own_sheets
from jrp_excel.report.canvas.sheet import Area, Formula, Sheet, Value
from jrp_excel.runner import Progress

_ROWS_PER_CALL = 2000
_LONGEST_IN_ARRAY = 255  # some of Excel's array calls refuse longer text
_QUIET = {"screen_updating": False, "enable_events": False, "calculation": "manual"}


def check_writable(book: xw.Book) -> None:
    """Refuse protected result sheets. A Mac would ignore the writes without a word."""
    native = native_for(book.app)
    text = "The sheet is protected. Click Review > Unprotect Sheet, or rename it to keep it."
    locked = [name for name in own_sheets(book) if native.is_protected(book.sheets[name])]
    if locked:
        raise InputError(Fault(text, name) for name in locked)


def write_sheets(book: xw.Book, sheets: Sequence[Sheet], progress: Progress) -> list[str]:
    """Write the sheets in place of our earlier ones, and show the first.

    A sheet that exists is rewritten, not replaced, so that formulas which refer to it live on.
    Returns what Excel refused; the plan's figures are complete even so.

    Raises
    ------
    InputError
        Before anything is changed, if protection is in the way.
    """
    check_writable(book)
    native, earlier = native_for(book.app), own_sheets(book)
    names = [sheet.name for sheet in sheets]
    if set(names) != set(earlier) and native.has_fixed_sheets(book):
        raise InputError(
            "The workbook's structure is protected, so result sheets cannot be added or removed. "
            "Click Review > Protect Workbook to lift that, or use Export report."
        )
    refused: list[str] = []
    with _quiet(book.app, native):
        show_first(native, book, book.sheet_names)  # with sheets grouped, Excel would add several
        for done, wanted in enumerate(sheets):
            progress("Writing", done, len(sheets))
            if wanted.name in earlier:
                _wipe(native, book.sheets[wanted.name])
            else:
                native.add_sheet(book, wanted.name)
            _write_values(book.sheets[wanted.name], wanted)
        # Formulas and charts refer to names and other sheets, so they wait until all exist.
        for done, wanted in enumerate(sheets):
            progress("Formatting", done, len(sheets))
            sheet = book.sheets[wanted.name]
            try:
                _write_formulas(native, sheet, wanted)
            except native.error:
                refused.append(f"{wanted.name}: Excel refused the formulas.")
            refused += decorate(native, sheet, wanted)
        for name in earlier:
            if name not in names:
                book.sheets[name].delete()
        show_first(native, book, names)
    return refused


def select_cell(book: xw.Book, sheet: str, cell: str) -> None:
    """Take the user to a cell, unless it is hidden or protection forbids selecting it."""
    native = native_for(book.app)
    with suppress(native.error):
        if sheet in book.sheet_names and show_first(native, book, [sheet]) and cell:
            book.sheets[sheet].range(cell).select()


@contextmanager
def _quiet(app: xw.App, native: Native) -> Iterator[None]:
    with ExitStack() as stack:
        for name, value in {**native.quiet, **_QUIET}.items():
            stack.enter_context(app.properties(**{name: value}))
        yield


def _wipe(native: Native, sheet: xw.Sheet) -> None:
    for _ in range(len(sheet.charts)):
        sheet.charts[0].delete()
    native.clear(sheet)


def _write_values(sheet: xw.Sheet, wanted: Sheet) -> None:
    width = max(map(len, wanted.rows))
    rows = [[*map(_typed, row), *[None] * (width - len(row))] for row in wanted.rows]
    sheet.range("A1").options(chunksize=_ROWS_PER_CALL).value = rows
    for name, area in wanted.names.items():
        sheet.book.names.add(name, "=" + area.on(wanted.name))


def _typed(value: Value) -> Any:
    """What to type for a value. An apostrophe keeps 00123, 1/2 and =1+1 as text."""
    if isinstance(value, str):
        return "'" + value if value else None
    if isinstance(value, dt.date):
        return dt.datetime.combine(value, dt.time())
    return None if isinstance(value, Formula) else value


def _write_formulas(native: Native, sheet: xw.Sheet, wanted: Sheet) -> None:
    """Write each unbroken run of formulas down a column in one call."""
    runs: dict[tuple[int, int], list[str]] = {}  # by the cell that they start in
    starts: dict[int, int] = {}  # by column, for the runs that reach the row above
    for row, values in enumerate(wanted.rows):
        texts = {i: value.text for i, value in enumerate(values) if isinstance(value, Formula)}
        starts = {column: starts.get(column, row) for column in texts}
        for column, text in texts.items():
            runs.setdefault((starts[column], column), []).append(text)
    for (top, column), run in runs.items():
        if max(map(len, run)) <= _LONGEST_IN_ARRAY:
            area = Area(top, column, top + len(run) - 1, column)
            native.set_formulas(sheet.range(area.ref), [[text] for text in run])
        else:
            for row, text in enumerate(run, top):
                native.set_formulas(sheet.range(Area.cell(row, column).ref), text)
    if runs:
        native.calculate(sheet)  # the user's calculation mode may be manual
