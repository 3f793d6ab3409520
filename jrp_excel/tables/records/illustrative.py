"""The demo's made-up sales and stock, which must not pass for those of a user's products."""

import re

from jrp_excel.tables.cells.grid import Grid

EXAMPLE = "the illustrative example"
_MARK = re.compile(rf"These figures, (\d+\.\d) units in all, are from {EXAMPLE}\.")


def mark(total: float) -> str:
    """The line that heads such a sheet. Its total tells when the figures have been replaced."""
    return f"These figures, {total:.1f} units in all, are from {EXAMPLE}. Replace them with yours."


def caution(title: str) -> str:
    return f"{title}: these figures are from {EXAMPLE}."


def is_illustrative(grid: Grid, total: float) -> bool:
    cells = (cell for row in grid.rows[:4] for cell in row[:1] if isinstance(cell, str))
    return any(
        abs(float(found[1]) - total) < 0.06 for found in filter(None, map(_MARK.match, cells))
    )
