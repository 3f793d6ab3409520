"""What the ribbon's buttons do. Each returns what to tell the user, if anything."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

from jrp_excel import pipeline
from jrp_excel.analysis.outcomes import Study
from jrp_excel.errors import InputError
from jrp_excel.hosts.excel.native import Native
from jrp_excel.hosts.excel.reading import survey
from jrp_excel.hosts.excel.writing import check_writable, new_book, write_sheets
from jrp_excel.hosts.writers.xlsx import check_workbook_path, write_workbook
from jrp_excel.report import findings
from jrp_excel.report.book import report_sheets
from jrp_excel.report.canvas.sheet import Sheet
from jrp_excel.report.template import template_sheets
from jrp_excel.result import study_of
from jrp_excel.runner import Progress, Runner
from jrp_excel.tables.cells.grid import Book
from jrp_udfs.plans import no_plan_reasons, verdict
from jrp_udfs.selftest import findings_of_test


def new_workbook(native: Native, progress: Progress) -> list[str]:
    """Put the template in place of the empty workbook that VBA has just made."""
    return new_book(native, template_sheets(), progress)[1]


def check_inputs(native: Native, progress: Progress) -> list[str]:
    return verdict(pipeline.Source(survey(native).cells).read())


def solve(native: Native, progress: Progress) -> list[str]:
    solved, sheets = _results(native, progress)
    return _remarks(solved) + write_sheets(native, sheets, progress)


def export_report(native: Native, progress: Progress, chosen: str) -> list[str]:
    if "://" in chosen:
        raise InputError("The report cannot be saved to a web address. Choose a local folder.")
    path = Path(chosen if chosen.lower().endswith(".xlsx") else chosen + ".xlsx")
    if path.name.casefold() in (other.name.casefold() for other in native.book.app.books):
        raise InputError(f"{path.name} is open in Excel. Close it, or choose another name.")
    check_workbook_path(path)
    solved = _study(survey(native).cells, progress)
    progress("Saving", 0, 1)
    write_workbook(report_sheets(solved), path)
    return [f"Saved the report as {path}.", *_remarks(solved)]


def self_test(native: Native, progress: Progress, formula_trouble: str | None = None) -> list[str]:
    """Do what a new user would, in VBA's scratch workbook. VBA has tried the formulas."""
    try:
        native, refused = new_book(native, template_sheets(), progress)
        solved, sheets = _results(native, progress)
        refused += write_sheets(native, sheets, progress)
        return findings_of_test(native.book, solved, sheets, refused, formula_trouble)
    finally:
        native.book.close()


BUTTONS: dict[str, Callable[..., list[str]]] = {
    button.__name__: button
    for button in (new_workbook, check_inputs, solve, export_report, self_test)
}


def _study(cells: Book, progress: Progress) -> Study:
    return study_of(pipeline.solve(pipeline.Source(cells), Runner(progress)))


def _results(native: Native, progress: Progress) -> tuple[Study, Sequence[Sheet]]:
    found = survey(native)
    check_writable(native, found)
    solved = _study(found.cells, progress)
    taken = [tab.name for tab in found.tabs if tab not in found.ours] + native.chart_sheets()
    return solved, report_sheets(solved, inputs=False, taken=taken)


def _remarks(solved: Study) -> list[str]:
    """What must not go unseen: suppliers without a plan, and warnings on the input."""
    reasons = no_plan_reasons(solved.plans)
    headline = [findings.headline(solved.plans)] if reasons else []
    return [*headline, *reasons, *solved.problem.warnings]
