"""How much of a file is read, and the one line with which a file is refused."""

from collections.abc import Iterator
from contextlib import contextmanager

from jrp_excel.errors import Fault, InputError

MAX_FILE_BYTES = 100 * 10**6
MAX_UNPACKED_BYTES = 500 * 10**6
MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384
MAX_CELLS = 20_000_000
ENCRYPTED = "The workbook is protected by a password. Save a copy without one, and use that."


class RefusedError(Exception):
    """The file is not read, for the reason and with the cure in the text."""


class DamagedError(RefusedError):
    def __init__(self) -> None:
        super().__init__(
            "The file is damaged, or is not a table. Open it in Excel, and save it as xlsx or CSV."
        )


def check_size(rows: int, columns: int, cells: int) -> None:
    for count, most, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (cells, MAX_CELLS, "cells"),
    ):
        if count > most:
            raise RefusedError(f"The table is over the limit of {most:,} {what}. Split it.")


@contextmanager
def refusals(name: str) -> Iterator[None]:
    """Turn a failure to parse the named file into an InputError of one line."""
    try:
        yield
    except (InputError, ImportError, MemoryError):
        raise
    except RefusedError as error:
        raise InputError([Fault(str(error), name)]) from None
    except Exception as error:  # on damaged bytes, the parsers raise errors of every kind
        raise InputError([Fault(str(DamagedError()), name)]) from error
