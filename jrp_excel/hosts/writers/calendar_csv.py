"""The order calendar as a CSV file."""

import csv
from collections.abc import Collection, Sequence
from pathlib import Path

from jrp_excel.hosts.writers.output import check_output, replacing
from jrp_excel.ordering.calendar.outcome import Calendar
from jrp_excel.report.calendar_lines import FIELDS, fields, order_lines
from jrp_excel.report.canvas.sheet import Value

# The mark at the start makes Excel read the file as UTF-8.
_ENCODING = "utf-8-sig"


def check_calendar_path(path: Path, *, force: bool = False, inputs: Collection[Path] = ()) -> None:
    """Raise InputError if a calendar cannot or must not be written here. Call it before solving."""
    check_output(path, ".csv", force=force, inputs=inputs, objection=_objection)


def write_calendar(
    calendars: Sequence[Calendar], path: Path, *, force: bool = False, inputs: Collection[Path] = ()
) -> None:
    """Write every order line, or raise InputError and leave what was there."""
    check_calendar_path(path, force=force, inputs=inputs)
    with (
        replacing(path) as temporary,
        temporary.open("w", encoding=_ENCODING, errors="replace", newline="") as file,
    ):
        writer = csv.writer(file)
        writer.writerow(fields(calendars))
        writer.writerows(map(_field, line) for line in order_lines(calendars))


def _field(value: Value) -> Value:
    if isinstance(value, float):
        return f"{value:.12g}"
    # A spreadsheet would run these as formulas, even between quotes.
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value
    return value


def is_calendar(path: Path) -> bool:
    """Whether we wrote this file, going by its header."""
    with path.open(encoding=_ENCODING, errors="replace") as file:
        return file.readline(1000).rstrip().removesuffix(",code") == ",".join(FIELDS)


def _objection(path: Path) -> str | None:
    return None if is_calendar(path) else "already exists, and is not a jrp-excel calendar"
