"""``jrp solve`` on several files: a report for each, and one overview.

Only this process touches files, so workers may be on other machines, and may be stopped at once.
"""

import glob
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from jrp_excel import pipeline
from jrp_excel.commands.single import BAD_INPUT, NO_PLAN, exit_status, reasons, request_of
from jrp_excel.commands.terminal import print_json, show, tell
from jrp_excel.commands.workers import running
from jrp_excel.errors import InputError
from jrp_excel.hosts.readers import SUFFIXES, read_book
from jrp_excel.hosts.writers.calendar_csv import is_calendar
from jrp_excel.hosts.writers.output import replacing
from jrp_excel.hosts.writers.xlsx import (
    check_workbook_path,
    workbook_bytes,
    write_workbook,
    written_kind,
)
from jrp_excel.report.book import report_sheets
from jrp_excel.report.sheets.overview import Entry, overview_sheets
from jrp_excel.report.totals import yearly_cost
from jrp_excel.result import study_of
from jrp_excel.tables.cells.grid import Book, Request
from jrp_excel.words import money, printable

OVERVIEW = "jrp-overview.xlsx"


class _Job(NamedTuple):
    file: Path
    report: Path | None
    book: Book | InputError
    request: Request


class _Outcome(NamedTuple):
    entry: Entry
    exit_status: int
    content: dict[str, Any]  # for --json
    messages: list[str]
    workbook: bytes = b""


def solve(arguments: Namespace) -> int:
    if arguments.calendar:
        raise InputError("--calendar takes one input. Each report has its calendar as a sheet.")
    files, request = _files(arguments), request_of(arguments)
    inputs = [*files, *filter(None, [arguments.suppliers])]
    reports: dict[Path, Path] = {}
    overview = None
    if arguments.output or not arguments.json:
        reports = _report_paths(files, _folder(arguments.output))
        overview = (arguments.output or files[0].parent) / OVERVIEW
        check_workbook_path(overview, kind="overview", force=arguments.force, inputs=inputs)

    def jobs() -> Iterator[_Job]:
        for file in files:
            try:
                if reports:
                    check_workbook_path(reports[file], force=arguments.force, inputs=inputs)
                book: Book | InputError = read_book(file, arguments.encoding)
            except InputError as error:
                book = error
            yield _Job(file, reports.get(file), book, request)

    with running(arguments.jobs, arguments.scheduler) as runner:
        outcomes = list(map(_save, runner.stream("Files", _work, jobs(), len(files))))
    if overview:
        sheets = overview_sheets([outcome.entry for outcome in outcomes])
        write_workbook(sheets, overview, kind="overview", force=arguments.force, inputs=inputs)
    _show(outcomes, overview, arguments.json)
    statuses = {outcome.exit_status for outcome in outcomes}
    return next((status for status in (BAD_INPUT, NO_PLAN) if status in statuses), 0)


def _files(arguments: Namespace) -> list[Path]:
    found: list[Path] = []
    for given in arguments.inputs:
        if given.is_dir():
            listed = [path for path in sorted(given.iterdir()) if path.suffix.lower() in SUFFIXES]
        elif not given.exists() and glob.has_magic(str(given)):  # Windows' shells leave this to us
            listed = sorted(map(Path, glob.glob(str(given))))  # noqa: PTH207
        else:
            found.append(given)
            continue
        tables = [path for path in listed if _is_table(path, arguments.suppliers)]
        if not tables:
            raise InputError(f"There is no table in {given}. Give {', '.join(SUFFIXES)} files.")
        found += tables
    files = list({path.resolve(): path for path in found}.values())
    # A shell's *.xlsx also names what the last run wrote.
    written = {path.resolve() for path in _report_paths(files, arguments.output).values()}
    return [
        path
        for path in files
        if not ((path.resolve() in written or path.name == OVERVIEW) and not _is_table(path, None))
    ] or files


def _is_table(path: Path, suppliers: Path | None) -> bool:
    """Whether a file that was not named on its own is an input."""
    if not path.is_file() or path.name.startswith((".", "~$")):
        return False
    if suppliers and path.samefile(suppliers):
        return False
    try:
        return written_kind(path) not in ("report", "overview") and not is_calendar(path)
    except OSError:
        return True  # reading it will say why


def _folder(output: Path | None) -> Path | None:
    if output and output.suffix.lower() == ".xlsx":
        raise InputError(f"With several inputs, -o names a folder, not the file {output}.")
    try:
        if output:
            output.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {output}: {error.strerror}.") from None
    return output


def _report_paths(files: list[Path], folder: Path | None) -> dict[Path, Path]:
    """Name the reports so that no two are the same file, on any system."""
    paths: dict[Path, Path] = {}
    stems = Counter(((folder or file.parent).resolve(), file.stem.casefold()) for file in files)
    taken = set()
    for file in files:
        place, stem = folder or file.parent, file.stem
        if stems[place.resolve(), stem.casefold()] > 1:
            stem += "-" + file.suffix.lstrip(".")
        name, number = stem, 1
        while (place.resolve(), name.casefold()) in taken:
            number += 1
            name = f"{stem}-{number}"
        taken.add((place.resolve(), name.casefold()))
        paths[file] = place / f"{name}-report.xlsx"
    return paths


def _work(job: _Job) -> _Outcome:
    if isinstance(job.book, InputError):
        return _failed(job.file, job.book)
    try:
        result = pipeline.solve(pipeline.Source(job.book, job.request))
    except InputError as error:
        return _failed(job.file, error)
    content = result.to_dict()
    entry = Entry(
        job.file,
        job.report,
        result.status,
        len(result.plans),
        sum(len(plan.supplier.products) for plan in result.plans),
        sum(map(yearly_cost, result.plans)),
        " ".join(messages := [*reasons(result), *content["warnings"]]),
    )
    workbook = workbook_bytes(report_sheets(study_of(result))) if job.report else b""
    return _Outcome(entry, exit_status(result), content, messages, workbook)


def _failed(file: Path | str, error: InputError) -> _Outcome:
    entry = Entry(file, None, "bad input", message=" ".join(error.lines()))
    content = {"total_cost": None, "plans": [], "errors": error.lines()}
    return _Outcome(entry, BAD_INPUT, content, error.lines())


def _save(outcome: _Outcome) -> _Outcome:
    if outcome.entry.report:
        try:
            with replacing(Path(outcome.entry.report)) as temporary:
                temporary.write_bytes(outcome.workbook)
        except InputError as error:
            return _failed(outcome.entry.file, error)
    return outcome._replace(workbook=b"")


def _show(outcomes: list[_Outcome], overview: Path | None, as_json: bool) -> None:
    for outcome in outcomes:
        tell(outcome.messages, f"{outcome.entry.file}: ", capped=True)
    if as_json:
        files = [
            {
                "file": str(entry.file),
                "status": entry.status,
                "report": entry.report and str(entry.report),
            }
            | content
            for entry, _, content, *_ in outcomes
        ]
        yearly = sum(outcome.entry.yearly_cost or 0 for outcome in outcomes)
        print_json({"yearly_cost": yearly, "overview": overview and str(overview), "files": files})
        return
    for entry, *_ in outcomes:
        cost = f", {money(entry.yearly_cost)} a year" if entry.yearly_cost else ""
        show(printable(f"{entry.file}: {entry.status}{cost}"))
    show(f"\nOverview: {overview}")
