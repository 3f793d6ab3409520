"""Excel for Windows, through COM."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import pythoncom
import pywintypes
import xlwings as xw
from xlwings import constants as xl

from jrp_excel.report.canvas.sheet import Validation
from jrp_excel.tables.cells.grid import CellError

# Excel reads formats, formulas and lists in the caller's language. This is what VBA states.
_ENGLISH = 1033
# An error cell arrives as an integer: this one plus Excel's error number.
_ERROR_BASE = -2146828288
_ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2045: "#SPILL!",
    2050: "#CALC!",
}
_VALIDATIONS = {
    "any": xl.DVType.xlValidateInputOnly,
    "decimal": xl.DVType.xlValidateDecimal,
    "whole": xl.DVType.xlValidateWholeNumber,
    "date": xl.DVType.xlValidateDate,
    "list": xl.DVType.xlValidateList,
}


def from_com(value: Any) -> Any:
    """A cell's value or a function's argument, with every kind of error told from a number."""
    if type(value) is int and 0 <= value - _ERROR_BASE < 2**16:
        return CellError(_ERRORS.get(value - _ERROR_BASE, "#ERROR!"))
    return value


class Windows:
    """See ``Native``."""

    error: type[Exception] = pywintypes.com_error
    quiet: Mapping[str, Any] = {"interactive": False}

    def values(self, cells: xw.Range) -> list[list[Any]]:
        stored = cells.api.Value2  # Value would cut a currency to four decimals
        rows = stored if isinstance(stored, tuple) else [[stored]]
        return [[from_com(value) if type(value) is int else value for value in row] for row in rows]

    def number_format(self, cells: xw.Range) -> str | None:
        return _in_english(cells.api, "NumberFormat", pythoncom.DISPATCH_PROPERTYGET)

    def counts_from_1904(self, book: xw.Book) -> bool:
        return bool(book.api.Date1904)

    def sheet_names(self, book: xw.Book) -> list[str]:
        return [sheet.Name for sheet in book.api.Sheets]

    def add_sheet(self, book: xw.Book, name: str) -> None:
        # xlwings' own call moves the user's last sheet about, and miscounts with chart sheets.
        sheets = book.api.Sheets
        sheets.Add(Before=None, After=sheets(sheets.Count)).Name = name

    def is_protected(self, sheet: xw.Sheet) -> bool:
        return bool(sheet.api.ProtectContents or sheet.api.ProtectDrawingObjects)

    def has_fixed_sheets(self, book: xw.Book) -> bool:
        return bool(book.api.ProtectStructure)

    def show(self, sheet: xw.Sheet) -> None:
        sheet.book.api.Activate()
        sheet.api.Select()

    def clear(self, sheet: xw.Sheet) -> None:
        for table in list(sheet.tables):
            table.api.Unlist()
        if sheet.api.AutoFilterMode:
            sheet.api.AutoFilterMode = False
        rows = sheet.used_range.api.EntireRow
        rows.Hidden = False
        sheet.clear()
        rows.AutoFit()

    def set_formulas(self, cells: xw.Range, formulas: str | Sequence[Sequence[str]]) -> None:
        _in_english(cells.api, "Formula", pythoncom.DISPATCH_PROPERTYPUT, formulas)

    def set_number_format(self, cells: xw.Range, code: str) -> None:
        _in_english(cells.api, "NumberFormat", pythoncom.DISPATCH_PROPERTYPUT, code)

    def set_indent(self, cells: xw.Range, level: int) -> None:
        cells.api.IndentLevel = level

    def add_filter(self, cells: xw.Range) -> None:
        cells.api.AutoFilter(1)  # a field without a criterion: buttons, and every row shown

    def add_validation(self, cells: xw.Range, rule: Validation) -> None:
        made = cells.api.Validation
        terms: list[Any] = [_VALIDATIONS[rule.kind]]
        if rule.kind != "any":
            terms += [xl.DVAlertStyle.xlValidAlertStop, xl.FormatConditionOperator.xlBetween]
            terms += [",".join(rule.choices)] if rule.choices else [rule.least, rule.most]
        _in_english(made, "Add", pythoncom.DISPATCH_METHOD, *terms)
        made.InputTitle, made.InputMessage, made.ErrorMessage = rule.title, rule.note, rule.error

    def set_axis_format(self, axis: Any, model: xw.Range) -> None:
        axis.api.TickLabels.NumberFormatLocal = model.api.NumberFormatLocal

    def overlap_bars(self, chart: xw.Chart) -> None:
        chart.api[1].ChartGroups(1).Overlap = 100
        chart.category_axis.api.TickLabelPosition = xl.Constants.xlLow
        for series in chart.series:
            series.api.InvertIfNegative = False

    def freeze(self, book: xw.Book, rows: int, columns: int) -> None:
        window = book.api.Windows(1)
        window.FreezePanes = False
        window.SplitRow = window.SplitColumn = 0
        window.ScrollRow = window.ScrollColumn = 1
        window.SplitRow, window.SplitColumn = rows, columns
        window.FreezePanes = bool(rows or columns)

    def set_up_pages(self, sheet: xw.Sheet, landscape: bool, header_rows: str) -> None:
        setup, ways = sheet.api.PageSetup, xl.PageOrientation
        setup.Orientation = ways.xlLandscape if landscape else ways.xlPortrait
        setup.Zoom, setup.FitToPagesWide, setup.FitToPagesTall = False, 1, False
        setup.PrintTitleRows = header_rows

    def calculate(self, sheet: xw.Sheet) -> None:
        sheet.api.Calculate()


def _in_english(owner: Any, member: str, kind: int, *arguments: Any) -> Any:
    raw = owner._oleobj_
    wants_result = kind == pythoncom.DISPATCH_PROPERTYGET
    return raw.Invoke(raw.GetIDsOfNames(0, member), _ENGLISH, kind, wants_result, *arguments)
