"""The commands that take one table: ``demo``, ``solve``, ``cost`` and ``template``."""

import re
import sys
from argparse import Namespace
from pathlib import Path

from jrp_excel import pipeline
from jrp_excel.commands.terminal import print_json, show, tell
from jrp_excel.commands.workers import running
from jrp_excel.errors import Fault, InputError
from jrp_excel.hosts.readers import read_book
from jrp_excel.model.problem import Problem
from jrp_excel.model.settings import SETTINGS
from jrp_excel.pipeline import Source
from jrp_excel.result import Result
from jrp_excel.tables.cells.grid import Book, Request

BAD_INPUT, NO_PLAN = 2, 3


def request_of(arguments: Namespace) -> Request:
    given = {name: getattr(arguments, name) for name in SETTINGS}
    names = [name for name, _ in arguments.set]
    if twice := sorted({name for name in names if names.count(name) > 1}):
        raise InputError(Fault(f"--set gives {name} twice. Keep one.") for name in twice)
    return Request(
        {name: value for name, value in given.items() if value is not None},
        arguments.column,
        dict(arguments.set),
        read_book(arguments.suppliers, arguments.encoding) if arguments.suppliers else None,
    )


def exit_status(result: Result) -> int:
    return 0 if all(plan.exists for plan in result.plans) else NO_PLAN


def reasons(result: Result) -> list[str]:
    """Why each supplier without a plan has none."""
    plans = [plan for plan in result.plans if not plan.exists]
    return [plan.supplier.about(note) for plan in plans for note in plan.notes]


def demo(arguments: Namespace) -> int:
    from jrp_excel.example import example_book

    return _solve(arguments, example_book(), Path("jrp-demo-report.xlsx"), ())


def solve(arguments: Namespace, path: Path) -> int:
    book = read_book(path, arguments.encoding)
    return _solve(arguments, book, path.with_name(f"{path.stem}-report.xlsx"), (path,))


def _solve(arguments: Namespace, book: Book, default: Path, inputs: tuple[Path, ...]) -> int:
    report = arguments.output or (None if arguments.json else default)
    inputs += (arguments.suppliers,) if arguments.suppliers else ()
    if report and report.is_dir() and not report.suffix:
        report /= default.name

    def accept(problem: Problem) -> None:
        _tell_what_was_read(problem)
        if report:
            from jrp_excel.hosts.writers.xlsx import check_workbook_path

            check_workbook_path(report, force=arguments.force, inputs=inputs)
        if arguments.calendar:
            from jrp_excel.hosts.writers.calendar_csv import check_calendar_path

            check_calendar_path(arguments.calendar, force=arguments.force, inputs=inputs)

    with running(vars(arguments).get("jobs"), vars(arguments).get("scheduler")) as runner:
        result = pipeline.solve(Source(book, request_of(arguments), inputs, accept), runner)
        if arguments.json:
            print_json(result.to_dict())
            tell(reasons(result), "no plan: ", capped=True)
        else:
            show(result.summary() + "\n")
        for path, write, name in (
            (arguments.calendar, result.write_calendar, "Calendar"),
            (report, result.write_report, "Report"),
        ):
            if path:
                write(path, force=arguments.force)
                show(f"{name}: {path}", sys.stderr if arguments.json else sys.stdout)
    return exit_status(result)


def cost(arguments: Namespace) -> int:
    from jrp_excel.report.text import summary_text

    book = read_book(arguments.input, arguments.encoding)
    words = re.split(r"[,;\s]+", arguments.multiples.strip(",; "))
    result = pipeline.cost(
        Source(book, request_of(arguments), accept=_tell_what_was_read),
        _number(arguments.cycle, "--cycle", "0.03"),
        [_number(word, "--multiples", "1,2,2") for word in words],
    )
    if arguments.json:
        print_json(result.to_dict())
        tell(result.plans[0].notes, "warning: ")
    else:
        show(summary_text(result.plans))
    return 0


def template(arguments: Namespace) -> int:
    from jrp_excel.hosts.writers.xlsx import write_workbook
    from jrp_excel.report.template import template_sheets

    write_workbook(template_sheets(), arguments.path, kind="template", force=arguments.force)
    print(
        f"Wrote {arguments.path}. Put in your own products and settings, then run jrp solve on it."
    )
    return 0


def _tell_what_was_read(problem: Problem) -> None:
    tell(problem.source)
    tell(problem.warnings, "warning: ", capped=True)


def _number(text: str, option: str, example: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"{option}: {text!r} is not a number. Write it like {example}.") from None
