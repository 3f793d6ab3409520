"""A file of sales or stock, which may be far longer than a sheet."""

import codecs
import re
from pathlib import Path

import numpy as np

from jrp_excel.hosts.readers import read_book
from jrp_excel.hosts.readers.encoding import decode
from jrp_excel.hosts.readers.limits import RefusedError, refusals
from jrp_excel.tables.cells.coded import Coded, CodedRows
from jrp_excel.tables.cells.grid import Book, Grid

MAX_BYTES = 10**9
MAX_LINES = 20_000_000
MAX_CELLS = 120_000_000
_SHORT = 2 * 10**6  # bytes, up to which reading a file takes less than importing pandas
_HEAD = 1 << 19  # bytes, from which the delimiter and the width are judged
_BLOCK = 1 << 23  # bytes
_CELLS_AT_ONCE = 2_000_000
_NOT_TEXT = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_records(path: Path, encoding: str | None = None) -> Book:
    """Read a Sales or Stock file, of any kind that `read_book` reads."""
    try:
        size = path.stat().st_size
        if size > _SHORT:
            with path.open("rb") as file:
                head = file.read(_HEAD)
    except OSError:
        size = 0  # read_book says what is wrong
    if size <= _SHORT or head.startswith(_NOT_TEXT):
        return read_book(path, encoding)
    with refusals(path.name):
        _check(size, MAX_BYTES, "bytes")
        return _read_long_text(path, head, encoding)


def check_records(lines: int, cells: int) -> None:
    _check(lines, MAX_LINES, "lines")
    _check(cells, MAX_CELLS, "cells")


def _check(found: int, most: int, what: str) -> None:
    if found > most:
        raise RefusedError(
            f"The table is over the limit of {most:,} {what}. Export only the last months, or "
            "one line for each product and day."
        )


def _read_long_text(path: Path, head: bytes, encoding: str | None) -> Book:
    from jrp_excel.hosts.readers.delimited import read_delimited

    lines, codec, name = _survey(path, head, encoding)
    text = codecs.getincrementaldecoder(codec)("replace").decode(head).lstrip("\ufeff")
    end = max(text.rfind("\n"), text.rfind("\r"))
    while text.count('"', 0, end) % 2 and (above := text.rfind("\n", 0, end)) > len(text) / 2:
        end = above  # out of a cell that spans lines
    sample = read_delimited(text[:end].encode(), path.name, "utf-8")
    grid = sample.grids[0]
    width = max(map(len, grid.rows))
    check_records(lines, lines * width)
    declares = re.match(r'"?sep=', text, re.IGNORECASE) is not None
    columns = _columns(path, codec, grid.delimiter, width, skip=int(declares))
    origin = sample.origin.replace("utf-8", name, 1)
    return Book((Grid(path.name, CodedRows(columns), delimiter=grid.delimiter),), origin)


def _survey(path: Path, head: bytes, encoding: str | None) -> tuple[int, str, str]:
    """Count the lines, and judge the encoding by the first of them that are not plain ASCII."""
    lines, sample = 0, b""
    mark = b"\n" if b"\n" in head else b"\r"
    with path.open("rb") as file:
        while block := file.read(_BLOCK) + file.readline(_HEAD):
            lines += block.count(mark)
            if not sample and not block.isascii():
                sample = block[: block.rfind(mark) + 1] or block
    if b"\0" in head:  # UTF-16 or UTF-32, whose lines cannot be cut at a byte
        sample = head[:4096]
    name = decode(sample or head, encoding)[1]
    codec = {"UTF-8 with BOM": "utf-8-sig", "GBK": "gb18030"}.get(name, name)
    if name == "UTF-16" and not head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        codec = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return lines, codec, name


def _columns(path: Path, codec: str, delimiter: str, width: int, skip: int) -> list[Coded]:
    """Every cell stays text, to be read as the cells of a short file are."""
    import pandas as pd

    parts: list[list[Coded]] = [[] for _ in range(width + 1)]
    try:
        with pd.read_csv(
            path,
            sep=delimiter,
            encoding=codec,
            compression=None,
            header=None,
            names=range(width + 1),
            index_col=False,
            skiprows=skip,
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=False,
            chunksize=max(_CELLS_AT_ONCE // width, 2_000),
        ) as chunks:
            for chunk in chunks:
                for part, (_, cells) in zip(parts, chunk.items(), strict=True):
                    codes, distinct = pd.factorize(cells.to_numpy())
                    part.append(Coded(codes.astype(np.int32), distinct.tolist()))
    except UnicodeDecodeError:
        raise RefusedError(f"Part of the file is not {codec} text. Save it as CSV UTF-8.") from None
    except pd.errors.ParserError as error:
        line = re.search(r"(?:line|row) (\d+)", str(error))
        raise RefusedError(
            f"{f'Row {int(line[1]):,}' if line else 'A row'} has more cells than the header, or "
            'opens a quote (") that it does not close. Mend that row, or export the file again.'
        ) from None
    return [Coded.joined(part) for part in parts]
