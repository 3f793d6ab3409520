"""Reach the Excel that started this process."""

from __future__ import annotations

import atexit
import sys
from unicodedata import normalize

import xlwings as xw

from jrp_excel.errors import InputError
from jrp_excel.hosts.excel.native import Native


def calling_book(name: str) -> xw.Book:
    """The workbook of this name. Its path is never asked for: on OneDrive it has none."""
    # The caller is the add-in. Only on Windows is there a window handle to tell instances apart.
    by_handle = any(argument.startswith("--hwnd") for argument in sys.argv)
    for app in [xw.Book.caller().app] if by_handle else xw.apps:
        for book in app.books:
            if normalize("NFC", book.name) == normalize("NFC", name):  # a Mac has two forms of ü
                return app.books[book.name]  # or a Mac would go by its place in the list
    raise InputError(f"The workbook {name} is no longer open.")


def native_for(app: xw.App) -> Native:
    if app.hwnd is None:
        from jrp_excel.hosts.excel.mac import Mac

        return Mac()
    from jrp_excel.hosts.excel.windows import Windows

    return Windows()


def spare_other_excels() -> None:
    """Stop xlwings from killing, when Python exits, every Excel that shows no workbook."""
    if engine := sys.modules.get("xlwings._xlwindows"):
        atexit.unregister(engine.cleanup)
