"""Excel for Mac, through AppleScript's terms."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import xlwings as xw
from appscript import k
from appscript.reference import CommandError

from jrp_excel.report.canvas.sheet import Validation
from jrp_excel.tables.cells.grid import CellError, cell_at

_VALIDATIONS = {
    "any": k.validate_input_only,
    "decimal": k.validate_decimal,
    "whole": k.validate_whole_number,
    "date": k.validated_date,
    "list": k.validate_list,
}


class Mac:
    """See ``Native``."""

    error: type[Exception] = CommandError
    quiet: Mapping[str, Any] = {}

    def values(self, cells: xw.Range) -> list[list[Any]]:
        stored, shown = _rows(cells.api.value2.get()), _rows(cells.api.string_value.get())
        # Error cells are left off the end of the stored values, so the texts give the shape.
        return [
            [_cell(cell_at(cell_at(stored, n) or (), i), text) for i, text in enumerate(row)]
            for n, row in enumerate(shown)
        ]

    def number_format(self, cells: xw.Range) -> str | None:
        return cells.number_format

    def counts_from_1904(self, book: xw.Book) -> bool:
        return bool(book.api.date_1904.get())

    def sheet_names(self, book: xw.Book) -> list[str]:
        return list(book.api.sheets.name.get())

    def add_sheet(self, book: xw.Book, name: str) -> None:
        book.sheets.add(name, after=book.sheets[-1])

    def is_protected(self, sheet: xw.Sheet) -> bool:
        return bool(sheet.api.protect_contents.get() or sheet.api.protect_drawing_objects.get())

    def has_fixed_sheets(self, book: xw.Book) -> bool:
        return bool(book.api.protect_structure.get())

    def show(self, sheet: xw.Sheet) -> None:
        sheet.book.api.activate_object()
        sheet.api.select()

    def clear(self, sheet: xw.Sheet) -> None:
        for _ in range(len(sheet.tables)):
            sheet.tables[0].api.convert_to_range()
        if sheet.api.autofilter_mode.get():
            sheet.api.autofilter_mode.set(False)
        rows = sheet.used_range.api.entire_row
        rows.hidden.set(False)
        sheet.clear()
        rows.autofit()

    def set_formulas(self, cells: xw.Range, formulas: str | Sequence[Sequence[str]]) -> None:
        cells.api.formula.set(formulas)

    def set_number_format(self, cells: xw.Range, code: str) -> None:
        cells.api.number_format.set(code)

    def set_indent(self, cells: xw.Range, level: int) -> None:
        cells.api.indent_level.set(level)

    def add_filter(self, cells: xw.Range) -> None:
        cells.api.autofilter_range(field=1)

    def add_validation(self, cells: xw.Range, rule: Validation) -> None:
        made = cells.api.validation
        terms: dict[str, Any] = {}
        if rule.choices:
            separator = cells.sheet.book.app.api.get_international(data_type=k.list_separator)
            terms = {"formula1": separator.join(rule.choices)}
        elif rule.kind != "any":
            terms = {"operator": k.operator_between, "formula1": rule.least, "formula2": rule.most}
        made.add_data_validation(type=_VALIDATIONS[rule.kind], **terms)
        made.input_title.set(rule.title)
        made.input_message.set(rule.note)
        made.error_message.set(rule.error)

    def set_axis_format(self, axis: Any, model: xw.Range) -> None:
        axis.api.tick_labels.number_format_local.set(model.api.number_format_local.get())

    def overlap_bars(self, chart: xw.Chart) -> None:
        chart.api[1].chart_groups[1].overlap.set(100)
        chart.category_axis.api.tick_label_position.set(k.tick_label_position_low)
        for series in chart.series:
            series.api.invert_if_negative.set(False)

    def freeze(self, book: xw.Book, rows: int, columns: int) -> None:
        window = book.api.windows[1]
        window.freeze_panes.set(False)
        window.split_row.set(0)
        window.split_column.set(0)
        window.scroll_row.set(1)
        window.scroll_column.set(1)
        window.split_row.set(rows)
        window.split_column.set(columns)
        window.freeze_panes.set(bool(rows or columns))

    def set_up_pages(self, sheet: xw.Sheet, landscape: bool, header_rows: str) -> None:
        setup = sheet.page_setup.api
        setup.page_orientation.set(k.landscape if landscape else k.portrait)
        setup.zoom.set(False)
        setup.fit_to_pages_wide.set(1)
        setup.fit_to_pages_tall.set(9999)
        setup.print_title_rows.set(header_rows)

    def calculate(self, sheet: xw.Sheet) -> None:
        sheet.api.calculate()


def _rows(values: Any) -> list[list[Any]]:
    if not isinstance(values, list):
        return [[values]]
    return values if values and isinstance(values[0], list) else [values]


def _cell(stored: Any, shown: Any) -> Any:
    if stored in (None, "", k.missing_value):  # an error looks like a blank, but for its text
        return CellError(shown) if str(shown).startswith("#") else None
    return float(stored) if type(stored) is int else stored
