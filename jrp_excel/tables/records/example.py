"""Know the template's made-up Sales and Stock, so that they never pass for a shop's own."""

import math
import re

from jrp_excel.tables.cells.grid import Grid

_LINE = re.compile(r"Illustrative figures, ([\d,.]+) units in all\.")


def example_line(total: float) -> str:
    """The line above an illustrative table. Its total shows whether the table has been changed."""
    return (
        f"Illustrative figures, {total:,.1f} units in all. "
        "Replace them with your own, or delete this sheet."
    )


def is_example(grid: Grid, total: float) -> bool:
    """Whether this is an illustrative table whose quantities still have their first total."""
    lines = (_LINE.search(cell) for row in grid.rows[:10] for cell in row if isinstance(cell, str))
    stated = (float(line[1].replace(",", "")) for line in lines if line)
    return any(math.isclose(figure, total, abs_tol=0.06) for figure in stated)
