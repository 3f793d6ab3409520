"""A grid from a pandas DataFrame."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from jrp_excel.tables.grid import Grid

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
    columns = [column.astype(object).where(column.notna(), None).tolist() for column in series]
    return Grid(name, [headers, *zip(*columns, strict=True)])
