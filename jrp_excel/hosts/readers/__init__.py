"""Grids from a file, whose kind is judged by its content."""

import re
from dataclasses import replace
from pathlib import Path

from jrp_excel.errors import Fault, InputError
from jrp_excel.hosts.readers.limits import MAX_FILE_BYTES, DamagedError, RefusedError, refusals
from jrp_excel.tables.cells.grid import Book

__all__ = ["SUFFIXES", "read_book"]

_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
SUFFIXES = (*_WORKBOOKS, ".csv", ".tsv", ".txt")
_TABLE_OR_PAGE = re.compile(rb"<|[,;\t][^\r\n]{0,999}[\r\n]+[^\r\n]{0,999}[,;\t]")


def read_book(path: Path, encoding: str | None = None) -> Book:
    """Read a workbook or a text table. The file is closed again on return.

    Raises
    ------
    InputError
        With one line, if the file is missing, damaged, encrypted or too large.
    """
    return replace(_read(_read_bytes(path), path, encoding), folder=path.parent.absolute)


def _read(data: bytes, path: Path, encoding: str | None) -> Book:
    with refusals(path.name):
        if data.startswith(b"PK\x03\x04"):
            return _read_package(data, path.name)
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            from jrp_excel.hosts.readers.workbooks.xls import read_xls

            return read_xls(data)
        from jrp_excel.hosts.readers.delimited import read_delimited

        # Many programs export plain text under the name of a workbook.
        if path.suffix.lower() in _WORKBOOKS and not _TABLE_OR_PAGE.search(data[:65_536]):
            raise DamagedError
        return read_delimited(data, path.name, encoding)


def _read_bytes(path: Path) -> bytes:
    try:
        size = path.stat().st_size
        with path.open("rb") as file:
            # A pipe has no size, so the read is limited too.
            data = b"" if size > MAX_FILE_BYTES else file.read((size or MAX_FILE_BYTES) + 1)
    except FileNotFoundError:
        text = "There is no such file. Check its name and folder."
    except OSError as error:
        text = f"It cannot be read ({error.strerror}). If another program has it open, close that."
        if path.is_dir():
            text = "This is a folder. Name a file in it."
    else:
        if max(size, len(data)) > MAX_FILE_BYTES:
            text = f"The file is over the limit of {MAX_FILE_BYTES // 10**6} MB. Split it."
        elif data:
            return data
        else:
            text = "The file is empty. Save or export it again."
    raise InputError([Fault(text, str(path))])


def _read_package(data: bytes, name: str) -> Book:
    from jrp_excel.hosts.readers.workbooks.ods import read_ods
    from jrp_excel.hosts.readers.workbooks.package import Package
    from jrp_excel.hosts.readers.workbooks.xlsx import read_xlsx

    package = Package(data)
    if "content.xml" in package or "encrypted-package" in package:
        return read_ods(package)
    if "xl/workbook.bin" in package:
        raise RefusedError("The binary xlsb format is not read. Save the workbook as xlsx.")
    if "_rels/.rels" not in package:
        raise RefusedError("This archive is not a workbook. Unpack it, or save it as xlsx or CSV.")
    return read_xlsx(package, name)
