"""The Python interface: a table in, a result out."""

from __future__ import annotations

import os
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from jrp_excel import pipeline
from jrp_excel.errors import InputWarning
from jrp_excel.hosts.readers import read_book
from jrp_excel.model.problem import Problem
from jrp_excel.result import Result
from jrp_excel.runner import Progress, Runner
from jrp_excel.tables.cells.grid import Book, Request

if TYPE_CHECKING:
    from concurrent.futures import Executor

    import pandas as pd

Table: TypeAlias = "str | os.PathLike[str] | pd.DataFrame"


def solve(
    products: Table,
    major_cost: float | None = None,
    *,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    values: Mapping[str, float | str] | None = None,
    suppliers: Table | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **settings: Any,
) -> Result:
    """Find the cheapest plan for each supplier.

    Parameters
    ----------
    products
        A file or a DataFrame with a row for each product.
    major_cost
        The fixed cost of a delivery, unless a Settings or Suppliers table gives it.
    columns
        The header that holds a column, as ``{"demand": "Quantity"}``. The key ``"ignore"`` takes
        a list of headers.
    values
        One value for every product, as ``{"holding_rate": 0.25}``.
    suppliers
        A table of each supplier's own major cost and rules.
    executor
        Any ``concurrent.futures`` executor, to share out suppliers and sensitivity runs.
    progress
        Called with the stage, the steps done and their total.
    **settings
        Any setting, such as ``time_unit="day"`` or ``capacity=3000``.

    Raises
    ------
    InputError
        With every fault of the input. A supplier without a plan is no error: see its status.
    """
    source = _source(products, suppliers, {"major_cost": major_cost, **settings}, columns, values)
    return pipeline.solve(source, Runner(progress, executor))


def cost(
    products: Table,
    cycle: float,
    multiples: Sequence[int],
    major_cost: float | None = None,
    *,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    values: Mapping[str, float | str] | None = None,
    **settings: Any,
) -> Result:
    """Cost one supplier's given plan: a delivery every ``cycle``, in the time unit.

    The other arguments are those of `solve`. A plan that breaks a rule is still costed; its
    status is ``infeasible`` and its notes say why.

    Raises
    ------
    InputError
        With every fault of the input.
    """
    source = _source(products, None, {"major_cost": major_cost, **settings}, columns, values)
    return pipeline.cost(source, cycle, multiples)


def _book(table: Table, name: str, encoding: str | None) -> Book:
    if isinstance(table, str | os.PathLike):
        return read_book(Path(table), encoding)
    if not hasattr(table, "columns"):
        raise TypeError(f"{name.lower()} must be a path or a DataFrame, not {type(table).__name__}")
    from jrp_excel.hosts.readers.frame import frame_grid

    return Book((frame_grid(table, name),))


def _source(
    products: Table,
    suppliers: Table | None,
    settings: Mapping[str, Any],
    columns: Mapping[str, str | Sequence[str]] | None,
    values: Mapping[str, float | str] | None,
) -> pipeline.Source:
    encoding = settings.get("encoding")
    request = Request(
        {name: value for name, value in settings.items() if value is not None},
        [
            (name, header)
            for name, headers in (columns or {}).items()
            for header in ([headers] if isinstance(headers, str) else headers)
        ],
        values or {},
        None if suppliers is None else _book(suppliers, "Suppliers", encoding),
    )
    files = tuple(
        Path(t).absolute() for t in (products, suppliers) if isinstance(t, str | os.PathLike)
    )
    return pipeline.Source(_book(products, "Products", encoding), request, files, _warn)


def _warn(problem: Problem) -> None:
    for text in problem.warnings:
        warnings.warn(text, InputWarning, stacklevel=5)  # the caller of solve or cost
