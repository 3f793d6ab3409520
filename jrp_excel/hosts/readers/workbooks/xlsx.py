"""Grids from an xlsx or xlsm workbook.

The XML is read directly. openpyxl gives a cell's formula or its value but not both, so telling an
uncalculated formula from a blank takes it two passes; it also gives no merged cells when
streaming, and fails on style sheets that Excel accepts.
"""

import datetime as dt
import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import islice
from typing import Any

from jrp_excel.errors import column_number
from jrp_excel.hosts.readers.limits import DamagedError, check_size
from jrp_excel.hosts.readers.workbooks.cells import (
    BUILT_IN_FORMATS,
    LazyRows,
    Rows,
    Shown,
    shown_as,
)
from jrp_excel.hosts.readers.workbooks.package import Package, attributes, local_name
from jrp_excel.tables.cells.grid import Book, CellError, Grid, Uncached

_column = cache(column_number)
_DIGITS = "0123456789"
_ESCAPE = re.compile(r"_x((?![dD][89a-fA-F])[0-9a-fA-F]{4})_")
_LONG = 2_000  # rows, beyond which a sheet is read whole
_SMALL = 10**7  # bytes of XML, in which no limit is passed slowly


class _Strings(dict[int, str]):
    """The shared strings, parsed only as far as they are asked for."""

    def __init__(self, package: Package, part: str | None) -> None:
        self._rest = package.elements(part, "si") if part and part in package else iter(())

    def __missing__(self, index: int) -> str:
        check_size(0, 0, index)
        start = len(self)
        self.update(enumerate(map(_text, islice(self._rest, index + 256 - start)), start))
        if index not in self:
            raise DamagedError
        return self[index]


@dataclass(frozen=True)
class _Workbook:
    package: Package
    strings: _Strings
    styles: dict[str, Shown]
    uncalculated: bool  # writers that do not calculate store 0, and ask Excel to recalculate


def read_xlsx(package: Package, file: str) -> Book:
    main = _part(_relations(package, ""), "officeDocument")
    if main is None:
        raise DamagedError
    relations = _relations(package, main)
    sheets = []
    options: dict[str, bool] = {}
    for element in package.elements(main, "sheet", "workbookPr", "calcPr"):
        if local_name(element.tag) == "sheet":
            sheets.append(attributes(element))
        else:
            options |= {name: value in ("1", "true") for name, value in element.items()}
    if not sheets:
        raise DamagedError
    workbook = _Workbook(
        package,
        _Strings(package, _part(relations, "sharedStrings")),
        _styles(package, _part(relations, "styles"), options.get("date1904", False)),
        options.get("fullCalcOnLoad", False),
    )
    grids = []
    rows = None
    for sheet in sheets:
        kind, part = relations.get(sheet.get("id", ""), ("", ""))
        if kind == "worksheet":
            rows = Rows(rows)
            lazy = LazyRows(file, rows, _read(workbook, part, rows))
            grids.append(Grid(sheet["name"], lazy, hidden=rows.hidden))
    return Book(tuple(grids), "xlsx")


def _relations(package: Package, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the name of each part that this one refers to, by id."""
    folder, name = posixpath.split(part)
    return {
        link.get("Id"): (
            posixpath.basename(link.get("Type")),
            posixpath.normpath(posixpath.join(folder, link.get("Target"))).lstrip("/"),
        )
        for link in package.elements(posixpath.join(folder, f"_rels/{name}.rels"), "Relationship")
    }


def _part(relations: dict[str, tuple[str, str]], wanted: str) -> str | None:
    return next((part for kind, part in relations.values() if kind == wanted), None)


def _text(element: Any) -> str:
    """The text of a string, without its phonetic guide."""
    if len(element) == 1 and element[0].tag.endswith("}t"):
        return _unescaped(element[0].text or "")
    runs = (run for run in element.iter("{*}t") if not run.getparent().tag.endswith("rPh"))
    return _unescaped("".join(run.text or "" for run in runs))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


def _styles(package: Package, part: str | None, from_1904: bool) -> dict[str, Shown]:
    """The styles that show a number as something else, by a cell's ``s``."""
    formats, used = dict(BUILT_IN_FORMATS), []
    for element in package.elements(part, "numFmt", "xf") if part and part in package else ():
        parent, number = local_name(element.getparent().tag), int(element.get("numFmtId", 0))
        if parent == "numFmts":
            formats[number] = element.get("formatCode", "")
        elif parent == "cellXfs":
            used.append(number)
    shown = {number: shown_as(code, from_1904) for number, code in formats.items()}
    return {str(style): how for style, number in enumerate(used) if (how := shown.get(number))}


def _read(workbook: _Workbook, part: str, rows: Rows) -> Iterator[None]:
    """Add one row at each step. The sheet's stated size is not used: some writers get it wrong."""
    number = -1
    for step, element in enumerate(workbook.package.elements(part, "row", "mergeCell")):
        if step == _LONG and workbook.package.size(part) > _SMALL:
            _check_ahead(workbook.package, part, element.prefix)
        if element.tag.endswith("mergeCell"):
            corners = re.findall(r"([A-Z]+)(\d+)", element.get("ref"))
            (letters, top), (_, bottom) = corners[0], corners[-1]
            rows.merge_down(int(top) - 1, int(bottom) - 1, _column(letters))
            continue
        number = int(element.get("r", number + 2)) - 1
        row: list[Any] = []
        column = -1
        for cell in element:
            place = cell.get("r")
            column = _column(place.rstrip(_DIGITS)) if place else column + 1
            if len(cell) and (value := _value(workbook, cell)) is not None:
                if column != len(row):
                    check_size(0, column + 1, 0)
                    row += [None] * (column - len(row))
                row[column : column + 1] = (value,)
        if row:
            rows.put(number, row, hidden=element.get("hidden") in ("1", "true"))
            yield


def _check_ahead(package: Package, part: str, prefix: str | None) -> None:
    """Count a long sheet's rows and values in its bytes, which is far quicker than parsing."""
    start = f"{prefix}:" if prefix else ""
    row_end, *values = (f"</{start}{name}>".encode() for name in ("row", "v", "is"))
    numbered = re.compile(rb'(?s:.*)row r="(\d+)"')
    rows = cells = 0
    for block in package.blocks(part):
        if (last := max(map(block.rfind, values))) >= 0:  # rows below it may only be formatted
            found = numbered.match(block, 0, last)
            cells += sum(map(block.count, values))
            number = int(found[1]) if found else rows + block.count(row_end, 0, last) + 1
            check_size(number, 0, cells)
        rows += block.count(row_end)


def _value(workbook: _Workbook, cell: Any) -> Any:
    kind, text, formula = cell.get("t"), None, False
    for child in cell:
        tag = child.tag[-2:]
        if tag in ("}v", "v"):
            text = child.text or ""
        elif tag in ("}f", "f"):
            formula = True
        elif tag == "is":
            return _text(child)
    if kind == "str" and text is not None:
        return _unescaped(text)
    if formula and (not text or (text == "0" and workbook.uncalculated and kind in (None, "n"))):
        return Uncached()
    if not text:
        return None
    if kind is None or kind == "n":
        shown = workbook.styles.get(cell.get("s", "0"))
        if shown:
            return shown(float(text))
        return int(text) if len(text) > 15 and text.isdigit() else float(text)
    if kind == "s":
        return workbook.strings[int(text)]
    if kind == "b":
        return text in ("1", "true")
    if kind == "d":
        return dt.datetime.fromisoformat(text) if "-" in text else dt.time.fromisoformat(text)
    return CellError(text) if kind == "e" else text
