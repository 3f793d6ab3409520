"""A range of cells, as the user gives it."""

import re
from dataclasses import replace
from typing import NamedTuple

from jrp_excel.errors import column_number
from jrp_excel.tables.cells.grid import Grid

_CORNER = r"([A-Z]{0,3})([1-9]\d{0,6})?"
_RANGE = re.compile(rf"(?:(.+)!)?{_CORNER}:{_CORNER}", re.IGNORECASE)


class Range(NamedTuple):
    """Counted from 0. The ends are past the last, and ``None`` for no end."""

    sheet: str | None
    top: int
    left: int
    bottom: int | None
    right: int | None

    def of(self, grid: Grid) -> Grid:
        top, left = max(self.top - grid.top, 0), max(self.left - grid.left, 0)
        bottom = self.bottom and max(self.bottom - grid.top, 0)
        right = self.right and max(self.right - grid.left, 0)
        rows = list(grid.rows)[top:bottom]  # all are read, since merged cells come last
        return replace(
            grid,
            rows=[row[left:right] for row in rows] if left or right is not None else rows,
            top=grid.top + top,
            left=grid.left + left,
            hidden={row - top for row in grid.hidden},
        )


def parse_range(text: str) -> Range | None:
    """Read A3:F40, A3:F, A:F or 3:40, with or without its sheet."""
    sheet, mark, cells = text.rpartition("!")
    found = _RANGE.fullmatch(sheet + mark + re.sub(r"[$\s]", "", cells))
    if not found:
        return None
    sheet, left, top, right, bottom = found.groups("")
    area = Range(
        sheet.strip("'").replace("''", "'") or None,
        int(top or 1) - 1,
        column_number(left or "A"),
        int(bottom) if bottom else None,
        column_number(right) + 1 if right else None,
    )
    ends = ((area.top, area.bottom), (area.left, area.right))
    valid = (left or top) and (right or bottom) and all(not end or at < end for at, end in ends)
    return area if valid else None
