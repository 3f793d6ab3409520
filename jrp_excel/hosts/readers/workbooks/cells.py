"""What the workbook formats share: number formats, merged cells and rows read on demand."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any

from jrp_excel.errors import InputError
from jrp_excel.hosts.readers.limits import check_size, refusals
from jrp_excel.tables.cells.grid import Labelled, Padded, Percent, cell_at

Shown = Callable[[float], Any]
# The formats that a workbook uses by number without spelling them out, Asian dates included.
_DATE_FORMATS = (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59))
BUILT_IN_FORMATS = {9: "0%", 10: "0%"} | dict.fromkeys(_DATE_FORMATS, "ymd")
# Quoted text, an escaped letter, a currency with its locale, what shows nothing, or one character.
_FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)-?([^\]]*)\]|\[[^\]]*\]|[_*].|(.)')
_DOLLARS = {("$", "409"): "USD", ("$", "1009"): "CAD", ("$", "C09"): "AUD", ("$", "1409"): "NZD"}


def shown_as(number_format: str, from_1904: bool) -> Shown | None:
    """What makes a stored number the cell that the user sees; ``None`` for a plain number."""
    code = re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]', "", number_format).split(";")[0]
    if "%" in code:
        return Percent
    if re.fullmatch("00+", code):
        return partial(padded, width=len(code))
    has_digits = re.search(r"general|standard|#|(?<![.0])0", code, re.IGNORECASE)
    if not has_digits and re.search("[ymdhs]", code, re.IGNORECASE):
        return partial(_date, dt.datetime(1904, 1, 1) if from_1904 else dt.datetime(1899, 12, 30))
    return _with_words(number_format)


def _with_words(number_format: str) -> Shown | None:
    """Give a number the words round it in its format, unless they are no unit."""
    for section in re.findall(r'(?:"[^"]*"|\\.|[^;])+', number_format):
        words, code = "", ""
        for text, escaped, money, locale, other in _FORMAT_PART.findall(section):
            words += text or escaped or _DOLLARS.get((money, locale[-4:].lstrip("0")), money)
            words += " " if other.isascii() and other not in ("", "$", "/") else other
            code += other
        if not re.search(r"[0#?]|general", code, re.IGNORECASE) or "?/" in code:
            continue
        if re.search(r"[0#?],+(?![0#?,])", code):  # shown in thousands, but stored whole
            if "[" in section:
                continue
            return None
        words = " ".join(words.split()).strip("-+() ")
        return partial(labelled, words=words) if re.search(r"[^\W\d_]|[%$¢-¥฿₠-₿]", words) else None
    return None


def labelled(number: float, words: str) -> float:
    cell = Labelled(number)
    cell.words = words
    return cell


def padded(number: float, width: int) -> float:
    if not number.is_integer():
        return number
    code = Padded(number)
    code.text = f"{number:0{width}.0f}"
    return code


def _date(epoch: dt.datetime, days: float) -> dt.datetime:
    try:
        return epoch + dt.timedelta(seconds=round(days * 86_400))
    except (OverflowError, ValueError):
        return dt.datetime.max


class Rows:
    """A sheet's rows as they are gathered, within limits that it shares with ``sibling``."""

    def __init__(self, sibling: Rows | None = None) -> None:
        self.rows: list[Sequence[Any]] = []
        self.hidden: set[int] = set()
        self._cells: list[int] = sibling._cells if sibling else [0]

    def put(self, number: int, row: list[Any], times: int = 1, *, hidden: bool = False) -> None:
        self._cells[0] += len(row) * times + max(number - len(self.rows), 0)
        check_size(number + times, len(row), self._cells[0])
        self.rows += [()] * (number + times - len(self.rows))
        self.rows[number : number + times] = [row] * times
        if hidden:
            self.hidden.update(range(number, number + times))

    def merge_down(self, top: int, bottom: int, column: int) -> None:
        """Give each row of a merged cell its value, as the user sees it."""
        value = cell_at(cell_at(self.rows, top) or (), column)
        for number in range(top + 1, min(bottom + 1, len(self.rows)) if value is not None else 0):
            row = [*self.rows[number], *[None] * (column + 1 - len(self.rows[number]))]
            row[column] = value
            self._cells[0] -= len(self.rows[number]) - 1
            self.put(number, row)


class LazyRows(Sequence[Sequence[Any]]):
    """Rows parsed only as far as they are asked for, so that other sheets cost next to nothing.

    ``steps`` adds a row to ``rows`` at each step.
    """

    def __init__(self, file: str, rows: Rows, steps: Iterator[None]) -> None:
        self._file, self._rows, self._steps = file, rows.rows, steps
        self._failure: InputError | None = None

    def _read(self, count: int | None = None) -> list[Sequence[Any]]:
        if self._failure is None:
            try:
                with refusals(self._file):
                    for _ in islice(self._steps, count and max(count - len(self._rows), 0)):
                        pass
                return self._rows
            except InputError as error:
                self._failure = error  # asked again, half a sheet must not pass for the whole
        raise self._failure

    def __reduce__(self) -> tuple[Any, ...]:
        """Go to another process as a plain list."""
        return list, (self._read(),)

    def __getitem__(self, index: Any) -> Any:
        head = isinstance(index, slice) and not index.start and (index.stop or 0) > 0
        return self._read(index.stop if head else None)[index]

    def __iter__(self) -> Iterator[Sequence[Any]]:
        return iter(self._read())

    def __len__(self) -> int:
        return len(self._read())
