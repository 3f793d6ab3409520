"""What can go wrong, in a form that every front end can show."""

from collections.abc import Iterable
from dataclasses import dataclass

from jrp_excel.words import first

MAX_FAULTS_SHOWN = 200


def column_letters(column: int) -> str:
    """Name a column counted from 0 as Excel does."""
    head, last = divmod(column, 26)
    return (column_letters(head - 1) if head else "") + chr(ord("A") + last)


def cell_name(row: int, column: int) -> str:
    """Name a cell counted from (0, 0) as Excel does."""
    return f"{column_letters(column)}{row + 1}"


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input: what it is, its cure, and where it is."""

    text: str
    sheet: str = ""
    cell: str = ""

    def __str__(self) -> str:
        place = "!".join(part for part in (self.sheet, self.cell) if part)
        return f"{place}: {self.text}" if place else self.text


class InputError(ValueError):
    """The input, a setting or an output path cannot be used. ``faults`` lists every reason."""

    def __init__(self, faults: str | Iterable[Fault]) -> None:
        self.faults = (Fault(faults),) if isinstance(faults, str) else tuple(faults)
        super().__init__(self.faults)

    def lines(self, most: int = MAX_FAULTS_SHOWN) -> list[str]:
        return first(self.faults, most)

    def __str__(self) -> str:
        return "\n".join(self.lines())


class OutOfRangeError(InputError):
    """The numbers are valid one by one, but together have no finite answer."""


class InputWarning(UserWarning):
    """The input was used, but something about it deserves a look."""
