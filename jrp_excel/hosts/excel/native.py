"""An open workbook, as far as xlwings has no portable call, or only slow ones, for it.

windows/ and mac/ each supply it. Most methods take all their work at once, because every call
into Excel's process costs milliseconds.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

import xlwings as xw

from jrp_excel.report.canvas.sheet import Area, Sheet


class Tab(NamedTuple):
    """What is known of a worksheet before its cells are read."""

    name: str
    used: Area
    visible: bool
    protected: bool


class Native(Protocol):
    """Formulas and number formats are in English, whatever language Excel speaks."""

    book: xw.Book
    error: type[Exception]  # what a call raises when Excel refuses it
    quiet: Mapping[str, Any]  # App properties that keep the user out during a write

    def tabs(self) -> list[Tab]: ...

    def chart_sheets(self) -> list[str]:
        """The names of the sheets that are not worksheets."""

    def values(self, sheet: str, area: Area) -> list[list[Any]]:
        """What is stored: ``None``, text, floats, booleans and ``CellError``."""

    def number_formats(self, sheet: str, areas: Sequence[Area]) -> list[str | None]:
        """``None`` for an area whose cells differ."""

    def merged(self, sheet: str, areas: Sequence[Area]) -> list[bool | None]:
        """``None`` for an area whose cells differ."""

    def merge_areas(self, sheet: str, cells: Sequence[Area]) -> list[Area]: ...

    def counts_from_1904(self) -> bool: ...

    def has_fixed_sheets(self) -> bool:
        """Whether protection forbids adding and deleting sheets."""

    def saves_one_sheet(self) -> bool:
        """Whether its file is a CSV or the like, whatever its name says."""

    def open_new(self, sheets: Sequence[Sheet]) -> Native | None:
        """Open these sheets as an unsaved workbook, if Excel can take them from a file."""

    def show(self, sheet: str) -> None:
        """Make this the only selected sheet of the active workbook."""

    def make_room(self, new: Sequence[str], earlier: Sequence[str]) -> None:
        """Add the new sheets after all others, and empty the earlier ones.

        Filters go first, since a write skips filtered rows.
        """

    def put(self, sheet: str, area: Area, rows: list[list[Any]]) -> None:
        """Type text, floats and datetimes into cells."""

    def finish(self, sheets: Sequence[Sheet], hidden: Collection[str]) -> list[str]:
        """Add all but the values, and say what Excel refused. ``hidden`` cannot be shown."""


def area_of(cells: xw.Range) -> Area:
    return sized(cells.row, cells.column, *cells.shape)


def sized(row: int, column: int, height: int, width: int) -> Area:
    """The area that starts at a cell which is counted from 1."""
    return Area(row - 1, column - 1, row + height - 2, column + width - 2)


def refusal(sheet: Sheet, part: str) -> str:
    return f"{sheet.name}: Excel refused {part}."
