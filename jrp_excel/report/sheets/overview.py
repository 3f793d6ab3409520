"""The overview of a run over many files: a row for each."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from jrp_excel.model.problem import STATUS
from jrp_excel.report.canvas import look
from jrp_excel.report.canvas.page import Column, Page, Table, finite
from jrp_excel.report.canvas.sheet import Sheet, Value
from jrp_excel.words import count, money

_COLUMNS = (
    Column("File"),
    Column("Status"),
    Column("Suppliers", "whole"),
    Column("Products", "whole"),
    Column("Cost per year", "money"),
    Column("Report"),
    Column("Message", style=look.WARNING),
)
_MAX_MESSAGE = 600


class Entry(NamedTuple):
    """How one file fared. ``status`` is its worst plan's, or any other words."""

    file: Path | str
    report: Path | str | None
    status: str
    suppliers: int | None = None
    products: int | None = None
    yearly_cost: float | None = None
    message: str = ""


def overview_sheets(entries: Sequence[Entry]) -> list[Sheet]:
    page = Page("Overview", "Overview")
    cost = sum(entry.yearly_cost or 0 for entry in entries)
    solved = sum(entry.status in ("optimal", "feasible") for entry in entries)
    page.say(
        f"{solved:,} of {count(len(entries), 'file')} solved in full. "
        f"The plans cost {money(cost)} a year.",
        style=look.HEADLINE,
    )
    page.gap()
    words = {str(status): text for status, text in STATUS.items()}
    words["infeasible"] = "A supplier has no plan"
    rows: list[list[Value]] = [
        [
            str(entry.file),
            words.get(entry.status, entry.status.capitalize()),
            entry.suppliers or None,
            entry.products or None,
            finite(entry.yearly_cost or None),
            str(entry.report) if entry.report else None,
            entry.message[:_MAX_MESSAGE] + " ..." * (len(entry.message) > _MAX_MESSAGE) or None,
        ]
        for entry in entries
    ]
    suppliers = sum(entry.suppliers or 0 for entry in entries)
    products = sum(entry.products or 0 for entry in entries)
    page.main_table(Table(_COLUMNS, rows), [["Total", None, suppliers, products, cost, None, None]])
    return [page.finish()]
