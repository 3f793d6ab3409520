"""A file of saved corrections, named by a flag, a keyword or a row of Settings."""

from dataclasses import replace
from pathlib import Path, PureWindowsPath

from jrp_excel.errors import InputError
from jrp_excel.hosts.readers import read_book
from jrp_excel.tables.cells.grid import Book, Grid, Request
from jrp_excel.tables.corrections import named_by, setting_in
from jrp_excel.tables.settings import CORRECTIONS, grid_named
from jrp_excel.words import quoted

_AS_A_SHEET = f"or copy its rows to a sheet called {CORRECTIONS}"


def with_corrections(request: Request) -> Request:
    """The request with the file that it names, and with that file's encoding for the tables."""
    named = request.settings.get("corrections")
    if request.corrections or not named:
        return request
    grid = _read(Path(named))
    settings = {"encoding": setting_in([grid], "encoding"), **request.settings}
    return replace(request, settings=settings, corrections=grid)


def with_those_of(book: Book, request: Request) -> Request:
    """The request with the file that the workbook names, unless it has its own."""
    if request.corrections or not (name := named_by(book)):
        return request
    # A workbook may come from anyone, so it cannot have files read from elsewhere.
    if PureWindowsPath(name).name != name:
        raise InputError(
            f"corrections is {quoted(name)}: name a file in the workbook's own folder, "
            f"{_AS_A_SHEET}."
        )
    folder = book.folder and book.folder()
    if not folder or not folder.is_absolute():
        raise InputError(
            f"corrections is {quoted(name)}, but these cells are in no folder. Save the workbook "
            f"beside that file on this computer, {_AS_A_SHEET}."
        )
    return replace(request, corrections=_read(folder / name))


def _read(path: Path) -> Grid:
    book = read_book(path)
    grid = grid_named(book, CORRECTIONS) or grid_named(book, "Settings") or book.grids[0]
    return replace(grid, name=path.name, rows=list(grid.rows))
