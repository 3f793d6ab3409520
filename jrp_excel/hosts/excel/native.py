"""What xlwings has no portable call for. windows.py and mac.py each supply it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Protocol

import xlwings as xw

from jrp_excel.report.canvas.sheet import Validation


class Native(Protocol):
    """Formulas and number formats are in English, whatever language Excel speaks."""

    error: type[Exception]  # what a call raises when Excel refuses it
    quiet: Mapping[str, Any]  # App properties that keep the user out during a write

    def values(self, cells: xw.Range) -> list[list[Any]]:
        """What is stored: ``None``, text, floats, booleans and ``CellError``."""

    def number_format(self, cells: xw.Range) -> str | None:
        """``None`` if the cells differ."""

    def counts_from_1904(self, book: xw.Book) -> bool: ...

    def sheet_names(self, book: xw.Book) -> list[str]:
        """Chart sheets too, which xlwings does not list."""

    def add_sheet(self, book: xw.Book, name: str) -> None:
        """Add a worksheet after all others."""

    def is_protected(self, sheet: xw.Sheet) -> bool: ...

    def has_fixed_sheets(self, book: xw.Book) -> bool:
        """Whether protection forbids adding and deleting sheets."""

    def show(self, sheet: xw.Sheet) -> None:
        """Make this the only selected sheet of the active workbook."""

    def clear(self, sheet: xw.Sheet) -> None:
        """Empty the cells and reset the rows. Filters go first: a write skips filtered rows."""

    def set_formulas(self, cells: xw.Range, formulas: str | Sequence[Sequence[str]]) -> None: ...

    def set_number_format(self, cells: xw.Range, code: str) -> None: ...

    def set_indent(self, cells: xw.Range, level: int) -> None: ...

    def add_filter(self, cells: xw.Range) -> None: ...

    def add_validation(self, cells: xw.Range, rule: Validation) -> None: ...

    def set_axis_format(self, axis: Any, model: xw.Range) -> None:
        """Give a chart's axis the number format of a cell."""

    def overlap_bars(self, chart: xw.Chart) -> None:
        """Draw the series on top of each other, with the category labels at the low end."""

    def freeze(self, book: xw.Book, rows: int, columns: int) -> None:
        """Freeze the panes of the sheet that is shown."""

    def set_up_pages(self, sheet: xw.Sheet, landscape: bool, header_rows: str) -> None:
        """Print one page across, with these rows on top of every page."""

    def calculate(self, sheet: xw.Sheet) -> None: ...
