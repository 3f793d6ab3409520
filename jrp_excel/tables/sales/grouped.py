"""A header of two rows, as pivot tables have: each date or product above units and takings."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from jrp_excel.tables.cells.coded import Coded, CodedRows, text_of
from jrp_excel.tables.cells.grid import Grid, cell_at, is_blank
from jrp_excel.tables.layout.vocabulary import Match
from jrp_excel.tables.records.sheet import HEAD_ROWS
from jrp_excel.tables.sales.columns import SALES_WORDS

ASIDE = "(other figures)"  # heads a group's other columns
_LOOK = 40  # columns


def ungrouped(grid: Grid) -> Grid:
    """The grid with one header row, in which each group's title heads its column of units."""
    head = grid.rows[:HEAD_ROWS]
    for number in range(1, len(head)):
        above, texts = head[number - 1], list(map(text_of, head[number][:_LOOK]))
        if merged := _under_measures(above, head[number]):
            return _with_rows(grid, {number - 1: [], number: merged})
        repeated = [text for text in dict.fromkeys(texts) if text and texts.count(text) > 1]
        matches = [(m.rank, text) for text in repeated for m in _as_quantity(text)]
        has_figures = any(text[:1].isdigit() for text in texts)  # a line with "pcs" in it twice
        if has_figures or not matches or sum(not is_blank(cell) for cell in above) < 2:
            continue
        units, title = min(matches)[1], None
        for index, cell in enumerate(head[number]):
            own, text = cell_at(above, index), text_of(cell)
            title = title if is_blank(own) else own
            if text in repeated:
                merged.append(title if text == units else ASIDE)
            else:
                merged.append(own if is_blank(cell) else cell)
        return _with_rows(grid, {number - 1: [], number: merged})
    return grid


def _under_measures(above: Sequence[Any], row: Sequence[Any]) -> list[Any]:
    """The other way round: "Qty" above all dates or products, and "Revenue" above them again."""
    starts = [index for index, cell in enumerate(above) if not is_blank(cell)]
    titles = {text_of(above[index]) for index in starts}
    ranked = [(m.rank, title) for title in titles if len(titles) < 9 for m in _as_quantity(title)]
    if not ranked or len(titles) < 2:
        return []
    units = min(ranked)[1]
    first = next(index for index in starts if text_of(above[index]) == units)
    end = next((i for i in starts if i > first and text_of(above[i]) != units), len(row))
    own = {cell for cell in row[first:end] if not is_blank(cell)}
    again = [i for i, cell in enumerate(row) if cell in own and not first <= i < end]
    # In a list of lines, the first line may hold one number twice.
    if len(own) < 2 or not own <= {row[index] for index in again}:
        return []
    aside = set(again)
    return [ASIDE if index in aside else cell for index, cell in enumerate(row)]


def _as_quantity(text: str) -> list[Match]:
    return [m for m in SALES_WORDS.meanings(text) if m.spec.name == SALES_WORDS.amount]


def _with_rows(grid: Grid, changes: dict[int, list[Any]]) -> Grid:
    if not isinstance(grid.rows, CodedRows):
        return replace(grid, rows=[changes.get(n, row) for n, row in enumerate(grid.rows)])
    columns = []
    for index, column in enumerate(grid.rows.columns):
        codes, new = column.codes.copy(), [cell_at(row, index) for row in changes.values()]
        codes[list(changes)] = len(column.distinct) + np.arange(len(new))
        columns.append(Coded(codes, [*column.distinct, *new]))
    return replace(grid, rows=CodedRows(columns))
