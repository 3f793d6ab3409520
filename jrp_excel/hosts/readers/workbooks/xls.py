"""Grids from an Excel 97-2003 workbook."""

import io
from typing import Any

import xlrd

from jrp_excel.hosts.readers.limits import ENCRYPTED, RefusedError
from jrp_excel.hosts.readers.workbooks.cells import BUILT_IN_FORMATS, Rows, Shown, shown_as
from jrp_excel.tables.cells.grid import Book, CellError, Grid


def read_xls(data: bytes) -> Book:
    # An encrypted xlsx is wrapped in the same container as an xls.
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise RefusedError(ENCRYPTED)
    try:
        workbook = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise RefusedError(ENCRYPTED) from None
        raise
    formats = {key: item.format_str or "" for key, item in workbook.format_map.items()}
    formats |= BUILT_IN_FORMATS
    styles = [
        shown_as(formats.get(style.format_key, ""), bool(workbook.datemode))
        for style in workbook.xf_list
    ]
    grids = []
    for sheet in workbook.sheets():
        rows = Rows()
        for number in range(sheet.nrows):
            hidden = number in sheet.rowinfo_map and bool(sheet.rowinfo_map[number].hidden)
            rows.put(number, [_value(cell, styles) for cell in sheet.row(number)], hidden=hidden)
        for top, below, column, _ in sheet.merged_cells:
            rows.merge_down(top, below - 1, column)
        grids.append(Grid(sheet.name, rows.rows, hidden=rows.hidden))
    return Book(tuple(grids), "xls")


def _value(cell: Any, styles: list[Shown | None]) -> Any:
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        shown = styles[cell.xf_index]
        return shown(cell.value) if shown else cell.value
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return CellError(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    return cell.value or None
