"""A grid from a pandas DataFrame."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from jrp_excel.tables.cells.grid import Grid

if TYPE_CHECKING:
    import pandas as pd


def frame_grid(frame: pd.DataFrame, name: str) -> Grid:
    """Lay a frame out as a sheet: the header in row 1, and missing values blank.

    An index with a name or with text follows as the last column. Unnamed, it is headed "id", and
    so names the products unless a column does.
    """
    headers: list[Any] = [
        " ".join(map(str, h)) if isinstance(h, tuple) else h for h in frame.columns
    ]
    series = [frame.iloc[:, place] for place in range(len(headers))]
    for level, title in enumerate(frame.index.names):
        labels = frame.index.get_level_values(level)
        header = "id" if title is None else title
        if header not in headers and (title is not None or labels.inferred_type == "string"):
            headers.append(header)
            series.append(labels.to_series())
    return Grid(name, [headers, *zip(*map(_cells, series), strict=True)])


def _cells(column: pd.Series[Any]) -> list[Any]:
    cells = column.astype(object).where(column.notna(), None).tolist()
    if column.dtype.kind == "m":
        return [
            None if cell is None else f"{cell.total_seconds() / 86_400:f} days" for cell in cells
        ]
    return cells
