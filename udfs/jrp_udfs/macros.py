"""What the ribbon's buttons do. Each returns what to tell the user, if anything."""

from __future__ import annotations

import tempfile
import time
import traceback
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

import xlwings as xw
from filelock import FileLock, Timeout

from jrp_excel import pipeline
from jrp_excel.analysis.outcomes import Study
from jrp_excel.cures import worded_for
from jrp_excel.errors import InputError
from jrp_excel.hosts.excel.connection import calling_book, native_for, spare_other_excels
from jrp_excel.hosts.excel.reading import foreign_sheets, read_book
from jrp_excel.hosts.excel.writing import check_writable, select_cell, write_sheets
from jrp_excel.hosts.writers.xlsx import check_workbook_path, write_workbook
from jrp_excel.report import findings
from jrp_excel.report.book import report_sheets
from jrp_excel.report.canvas.sheet import Sheet
from jrp_excel.report.template import template_sheets
from jrp_excel.result import study_of
from jrp_excel.runner import Progress, Runner
from jrp_excel.words import first, printable
from jrp_udfs.plans import no_plan_reasons, verdict
from jrp_udfs.selftest import findings_of_test

_MAX_LINES, _MAX_LINE = 12, 400  # a message box does not scroll
_SECONDS_BETWEEN_UPDATES = 0.2


def new_workbook(book: xw.Book, progress: Progress) -> list[str]:
    """Fill the empty workbook that VBA has just made."""
    blank = [sheet.name for sheet in book.sheets if sheet.used_range.value is None]
    refused = write_sheets(book, template_sheets(), progress)
    for name in blank:
        book.sheets[name].delete()
    return refused


def check_inputs(book: xw.Book, progress: Progress) -> list[str]:
    return verdict(pipeline.Source(read_book(book)).read())


def solve(book: xw.Book, progress: Progress) -> list[str]:
    solved, sheets = _results(book, progress)
    return _remarks(solved) + write_sheets(book, sheets, progress)


def export_report(book: xw.Book, progress: Progress, chosen: str) -> list[str]:
    if "://" in chosen:
        raise InputError("The report cannot be saved to a web address. Choose a local folder.")
    path = Path(chosen if chosen.lower().endswith(".xlsx") else chosen + ".xlsx")
    if path.name.casefold() in (other.name.casefold() for other in book.app.books):
        raise InputError(f"{path.name} is open in Excel. Close it, or choose another name.")
    check_workbook_path(path)
    solved = _study(book, progress)
    progress("Saving", 0, 1)
    write_workbook(report_sheets(solved), path)
    return [f"Saved the report as {path}.", *_remarks(solved)]


def self_test(book: xw.Book, progress: Progress, formula_trouble: str | None = None) -> list[str]:
    """Do what a new user would, in VBA's scratch workbook. VBA has tried the formulas."""
    refused = new_workbook(book, progress)
    solved, sheets = _results(book, progress)
    refused += write_sheets(book, sheets, progress)
    return findings_of_test(book, solved, sheets, refused, formula_trouble)


_BUTTONS: dict[str, Callable[..., list[str]]] = {
    button.__name__: button
    for button in (new_workbook, check_inputs, solve, export_report, self_test)
}


@worded_for("workbook")
def press(button: str, *encoded: str) -> None:
    """Run a button for RunPython, given the workbook's name and any detail, as UTF-16 in hex."""
    spare_other_excels()
    name, *details = (bytes.fromhex(text).decode("utf-16-be", "surrogatepass") for text in encoded)
    book = calling_book(name)
    app = book.app
    try:
        # A Mac runs this in the background, where a second click would write over the first.
        with FileLock(Path(tempfile.gettempdir(), f"jrp-excel-{app.pid}.lock"), timeout=0):
            try:
                progress = _status_bar(app)
                progress("Reading", 0, 1)
                lines = _BUTTONS[button](book, progress, *details)
            finally:
                app.status_bar = False
    except Timeout:
        _tell(app, ["JRP is still at work on the last click. See the status bar."], "info")
    except InputError as error:
        select_cell(book, error.faults[0].sheet, error.faults[0].cell)
        _tell(app, error.lines(_MAX_LINES - 2), "critical")
    except Exception as error:
        _tell(app, _apology(error), "critical")
    else:
        _tell(app, lines, "info")
    finally:
        if button == "self_test":
            book.close()


def _study(book: xw.Book, progress: Progress) -> Study:
    return study_of(pipeline.solve(pipeline.Source(read_book(book)), Runner(progress)))


def _results(book: xw.Book, progress: Progress) -> tuple[Study, list[Sheet]]:
    check_writable(book)
    solved = _study(book, progress)
    return solved, report_sheets(solved, inputs=False, taken=foreign_sheets(book))


def _remarks(solved: Study) -> list[str]:
    """What must not go unseen: suppliers without a plan, and warnings on the input."""
    reasons = no_plan_reasons(solved.plans)
    headline = [findings.headline(solved.plans)] if reasons else []
    return [*headline, *reasons, *solved.problem.warnings]


def _status_bar(app: xw.App) -> Progress:
    refusal, last_stage, last_time = native_for(app).error, "", 0.0

    def show(stage: str, done: int, total: int) -> None:
        nonlocal last_stage, last_time
        if stage != last_stage or time.monotonic() - last_time > _SECONDS_BETWEEN_UPDATES:
            last_stage, last_time = stage, time.monotonic()
            with suppress(refusal):  # the user may be typing in a cell
                app.status_bar = f"JRP: {stage}" + f", {done:,} of {total:,}" * (total > 1)

    return show


def _tell(app: xw.App, lines: Sequence[str], mode: str) -> None:
    if lines:
        text = "\n\n".join(printable(line, _MAX_LINE) for line in first(lines, _MAX_LINES))
        with suppress(native_for(app).error):  # a Mac stops waiting for the click after a minute
            app.alert(text, "JRP", mode=mode)


def _apology(error: Exception) -> list[str]:
    lines = [
        f"JRP could not finish. {type(error).__name__}: {error}",
        "Your own sheets are as they were, but the result sheets may be incomplete. "
        "Finish any cell that you are editing, close Excel's dialogs, and try again.",
    ]
    log = Path(tempfile.gettempdir(), "jrp-excel-error.txt")
    with suppress(OSError):
        log.write_text("".join(traceback.format_exception(error)), encoding="utf-8")
        lines.append(f"The details are in {log}.")
    return lines
