"""CSV and its kin."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from itertools import islice
from typing import TYPE_CHECKING

from jrp_excel.hosts.readers.encoding import decode
from jrp_excel.hosts.readers.limits import RefusedError, check_size
from jrp_excel.tables.cells.grid import Book, Grid

if TYPE_CHECKING:
    from _csv import Reader

_DELIMITERS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar"}
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*(?:\r\n|\r|\n)', re.IGNORECASE)
_NUMBER = re.compile(r"[^\w;|\t]{0,3}\d[\d., \xa0]*[^\d;|\t]{0,4}")
_SAMPLE_CHARS, _SAMPLE_ROWS = 1 << 16, 200


def read_delimited(data: bytes, name: str, encoding: str | None) -> Book:
    lines = max(data.count(b"\n"), data.count(b"\r"))
    check_size(lines, 0, 0)
    text, encoding = decode(data, encoding)
    if re.match(r"\s*(?:<(?:\?xml|!doctype|html|table|head|meta)|%PDF|MIME-Version)", text, re.I):
        raise RefusedError(
            "This is a web page, XML or PDF, not a table. Open it in Excel, and save it as xlsx."
        )
    text = text.rstrip("\x1a\x00").replace("\r\r\n", "\n")
    if declared := _SEP_LINE.match(text):
        text, delimiter = text[declared.end() :], declared[1]  # Excel hides the line too
    else:
        delimiter = max(_DELIMITERS, key=lambda mark: _fit(text[:_SAMPLE_CHARS], mark))
    check_size(0, 0, text.count(delimiter) + lines)
    rows = _split(text, delimiter)
    check_size(0, max(map(len, rows), default=0), 0)
    origin = f"{encoding}, {_DELIMITERS.get(delimiter, delimiter)}-separated"
    return Book((Grid(name, rows, delimiter=delimiter),), origin)


def _reader(text: str, delimiter: str) -> Reader:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _fit(sample: str, delimiter: str) -> tuple[int, int, bool]:
    """Score a delimiter by the numbers that it cuts out whole, and then by its even rows."""
    rows = [row for row in islice(_reader(sample, delimiter), _SAMPLE_ROWS) if len(row) > 1]
    # Decimal commas and lists also cut rows evenly, but leave no header as wide as they are.
    worded = (row for row in rows if 2 * sum(cell[:1].isdigit() for cell in row) < len(row))
    widest = max(map(len, worded), default=0) + 1
    cells = (cell for row in rows if len(row) <= widest for cell in row)
    numbers = sum(_NUMBER.fullmatch(cell) is not None for cell in cells)
    even = max((width * count for width, count in Counter(map(len, rows)).items()), default=0)
    return numbers, even, delimiter == ","


def _split(text: str, delimiter: str) -> list[tuple[str, ...]]:
    reader = _reader(text, delimiter)
    rows: list[tuple[str, ...]] = []
    try:
        rows.extend(map(tuple, reader))  # the garbage collector skips tuples of text
    except csv.Error:  # a cell too long to be one
        raise _open_quote(len(rows)) from None
    if reader.line_num > len(rows):
        width = max(map(len, rows))
        for number, row in enumerate(rows):
            # A quote that is never closed swallows whole rows into one cell.
            if any(c.count(delimiter) >= max(width - 1, 2) and re.search("[\r\n]", c) for c in row):
                raise _open_quote(number)
    return rows


def _open_quote(row: int) -> RefusedError:
    return RefusedError(
        f'Row {row + 1:,} opens a quote (") that it does not close, or has an endless cell. '
        "Close the quote, or remove it."
    )
