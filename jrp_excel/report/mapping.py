"""What each column was taken for, as plain text."""

from collections.abc import Sequence
from itertools import groupby

from jrp_excel.errors import InputError
from jrp_excel.model.problem import Problem
from jrp_excel.report.canvas.columns import in_paragraphs
from jrp_excel.tables.cells.numerals import number_in
from jrp_excel.tables.findings import ColumnUse
from jrp_excel.words import count, listed, printable, width

_HEADER = ("", "Header", "Read as", "Unit", "Sample", "Becomes")
_WIDEST = 30  # of a user's text
_IN_THE_TABLE = ("Columns used", "Columns ignored", "columns used", "columns ignored")


def verdict(outcome: Problem | InputError) -> str:
    if isinstance(outcome, InputError):
        return "Not ready: mend the errors, and check again."
    size = count(sum(len(supplier.products) for supplier in outcome.suppliers), "product")
    if len(outcome.suppliers) > 1:
        size += f" from {len(outcome.suppliers):,} suppliers"
    warned = f", with {count(len(outcome.warnings), 'warning')}" if outcome.warnings else ""
    return f"OK: {size}{warned}."


def mapping_text(
    columns: Sequence[ColumnUse],
    notes: Sequence[str],
    warnings: Sequence[str],
    errors: Sequence[str],
    last: str,
) -> str:
    sheets = groupby(columns, lambda use: use.sheet)
    return in_paragraphs(
        [
            *(_table(sheet, list(uses)) for sheet, uses in sheets),
            [note for note in notes if not any(start in note[:24] for start in _IN_THE_TABLE)],
            [f"warning: {text}" for text in warnings],
            [f"error: {text}" for text in errors],
            [last],
        ]
    )


def _table(sheet: str, uses: Sequence[ColumnUse]) -> list[str]:
    filled = [_row(use) for use in uses if use.sample]
    if not filled:
        return [f"{sheet} has nothing under its header."]
    empty = listed([use.header for use in uses if not use.sample], 40)
    return [sheet, *_aligned([_HEADER, *filled]), *[f"  Empty: {empty}."] * bool(empty)]


def _row(use: ColumnUse) -> tuple[str, ...]:
    value = f"{use.value:.6g}" if isinstance(use.value, float) else use.value or ""
    header, sample = printable(use.header, _WIDEST), printable(use.sample, _WIDEST)
    same = use.value in (use.sample, number_in(use.sample)) or value == use.sample
    becomes = "" if same else printable(value, _WIDEST)
    return use.column, header, use.read_as or "(ignored)", printable(use.unit), sample, becomes


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    padded = (zip(row, widths, strict=True) for row in rows)
    return [
        "".join(f"  {text}{' ' * (room - width(text))}" for text, room in row).rstrip()
        for row in padded
    ]
