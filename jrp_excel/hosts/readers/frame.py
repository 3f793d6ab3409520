"""A grid from a pandas DataFrame."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from jrp_excel.hosts.readers.limits import refusals
from jrp_excel.hosts.readers.records import check_records
from jrp_excel.tables.cells.coded import Coded, CodedRows
from jrp_excel.tables.cells.grid import Grid

if TYPE_CHECKING:
    import pandas as pd


def frame_grid(frame: pd.DataFrame, name: str) -> Grid:
    """Lay a frame out as a sheet: the header in row 1, and missing values blank.

    An index with a name or with text follows as the last column. Unnamed, it is headed "id", and
    so names the products unless a column does.
    """
    headers, series = _columns(frame, lambda labels: labels.inferred_type == "string", "id")
    return Grid(name, [headers, *zip(*map(_cells, series), strict=True)])


def records_grid(frame: pd.DataFrame, name: str) -> Grid:
    """Lay out a frame of sales or stock likewise, with no step for each row.

    Any index but one of row numbers follows as a column.
    """
    with refusals(name):
        check_records(len(frame), frame.size)
    if frame.columns.nlevels > 1:  # as pivot_table leaves them, under the name of the values
        same: Any = [n for n, level in enumerate(frame.columns.levels) if len(level) == 1]  # type: ignore[attr-defined]
        frame = frame.droplevel(same[: frame.columns.nlevels - 1], axis=1)
    headers, series = _columns(frame, lambda labels: labels.dtype.kind not in "iu", None)
    return Grid(name, CodedRows(list(map(_coded, headers, series))))


def _coded(header: Any, column: pd.Series[Any]) -> Coded:
    import pandas as pd

    if column.dtype.kind == "M":  # a till's times are all different, but only their days matter
        days = column.dt.tz_localize(None).dt.normalize()
        noons = days.where(column.dt.tz_localize(None) == days, days + pd.Timedelta(hours=12))
        column = noons.dt.tz_localize("UTC") if str(column.dt.tz) == "UTC" else noons
    try:
        codes, distinct = column.factorize()
    except TypeError:  # cells such as lists
        codes, distinct = column.astype(str).factorize()
    if isinstance(distinct, pd.DatetimeIndex):
        cells = distinct.to_pydatetime().tolist()
    else:
        cells = list(map(_plain, distinct)) if distinct.dtype == object else distinct.tolist()
        cells = list(map(_plain, cells)) if isinstance(distinct, pd.PeriodIndex) else cells
    # A missing value has the code -1.
    return Coded(np.append(0, codes + 2), [_plain(header), None, *cells])


def _plain(cell: Any) -> Any:
    if type(cell).__name__ == "Period":
        first, last = cell.start_time.date(), cell.end_time.date()
        return first if first == last else f"{first} to {last}"
    if isinstance(cell, np.datetime64):
        return cell.astype("datetime64[s]").item()
    return cell.item() if isinstance(cell, np.generic) else cell


def _columns(
    frame: pd.DataFrame, tells: Callable[[pd.Index[Any]], bool], unnamed: str | None
) -> tuple[list[Any], list[pd.Series[Any]]]:
    """The frame's columns, and then each level of its index that has a name or ``tells``."""
    headers: list[Any] = [
        " ".join(map(str, h)) if isinstance(h, tuple) else h for h in frame.columns
    ]
    series = [column for _, column in frame.items()]
    for level, title in enumerate(frame.index.names):
        labels = frame.index.get_level_values(level)
        header = unnamed if title is None else title
        if (header is None or header not in headers) and (title is not None or tells(labels)):
            headers.append(header)
            series.append(labels.to_series())
    return headers, series


def _cells(column: pd.Series[Any]) -> list[Any]:
    cells = column.astype(object).where(column.notna(), None).tolist()
    if column.dtype.kind == "m":
        return [
            None if cell is None else f"{cell.total_seconds() / 86_400:f} days" for cell in cells
        ]
    return cells
