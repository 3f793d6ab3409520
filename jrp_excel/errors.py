"""What can go wrong, in a form that every front end can show."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from jrp_excel.words import first

MAX_FAULTS_SHOWN = 200


def column_letters(column: int) -> str:
    """Name a column counted from 0 as Excel does."""
    head, last = divmod(column, 26)
    return (column_letters(head - 1) if head else "") + chr(ord("A") + last)


def column_number(letters: str) -> int:
    """The reverse of `column_letters`."""
    head = column_number(letters[:-1]) + 1 if len(letters) > 1 else 0
    return 26 * head + ord(letters[-1].upper()) - ord("A")


def cell_name(row: int, column: int) -> str:
    """Name a cell counted from (0, 0) as Excel does."""
    return f"{column_letters(column)}{row + 1}"


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input: what it is, its cure, and where it is."""

    text: str
    sheet: str = ""
    cell: str = ""
    # The rows of the product table that it goes away with, counted from 0 in their grid.
    rows: tuple[int, ...] = field(default=(), compare=False, repr=False)

    def __str__(self) -> str:
        place = "!".join(part for part in (self.sheet, self.cell) if part)
        return f"{place}: {self.text}" if place else self.text


class InputError(ValueError):
    """The input, a setting or an output path cannot be used. ``faults`` lists every reason."""

    def __init__(self, faults: str | Iterable[Fault], advice: str = "") -> None:
        self.advice = advice  # a cure for several faults at once
        self.faults = (Fault(faults),) if isinstance(faults, str) else tuple(faults)
        super().__init__(self.faults)

    def lines(self, most: int = MAX_FAULTS_SHOWN) -> list[str]:
        return first(self.faults, most) + [self.advice] * bool(self.advice)

    def __str__(self) -> str:
        return "\n".join(self.lines())


class OutOfRangeError(InputError):
    """The numbers are valid one by one, but together have no finite answer."""


class InputWarning(UserWarning):
    """The input was used, but something about it deserves a look."""
