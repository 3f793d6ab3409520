"""Find a table's header row."""

import math
import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import Any, NamedTuple

from jrp_excel.errors import column_letters
from jrp_excel.model.fields import ORDERS
from jrp_excel.tables.cells.grid import Grid, cell_at
from jrp_excel.tables.cells.numerals import number_in, unwrapped
from jrp_excel.tables.cells.one_cell import read_text
from jrp_excel.tables.cells.units import NO_UNIT, Unit, UnreadableError, parse_unit
from jrp_excel.tables.layout.vocabulary import Vocabulary, key
from jrp_excel.words import listed, quoted

HEADER_ROWS = 100  # how far down a header is looked for
IGNORE = "ignore"
UNIT_OF = " unit"  # after a field's name: the column that holds its unit


class Assignment(NamedTuple):
    """A --column. A unit beside its name, as in ``demand per week=Qty``, replaces the header's."""

    name: str  # a field's, or IGNORE
    label: str
    unit: Unit | None = None


Mapped = Sequence[Assignment]


@dataclass(frozen=True)
class Header:
    """A grid's header row. ``units`` is the row below it, if that holds only units."""

    grid: Grid
    vocabulary: Vocabulary
    row: int
    texts: tuple[str, ...]
    names: frozenset[str]  # the fields recognised in it
    units: tuple[str, ...] = ()

    @property
    def first_row(self) -> int:
        return self.row + (2 if self.units else 1)

    def letters(self, column: int) -> str:
        return column_letters(self.grid.left + column)

    def label(self, column: int) -> str:
        """What --column calls this column: its header, or C:C where that is not enough."""
        text = cell_at(self.texts, column)
        if text and self.texts.count(text) == 1 and "".join(text.split()).isprintable():
            return text
        return f"{self.letters(column)}:{self.letters(column)}"

    def find(self, label: str) -> list[int]:
        columns = range(len(self.texts))
        return (
            [i for i in columns if self.texts[i].split() == label.split()]
            or [i for i in columns if label.upper() == f"{self.letters(i)}:{self.letters(i)}"]
            or [i for i in columns if self.texts[i] and key(self.texts[i]) == key(label)]
        )

    @cached_property
    def found(self) -> str:
        return listed([quoted(text) for text in self.texts if text], 40)


def find_header(
    grid: Grid, vocabulary: Vocabulary, telling: Collection[str], mapped: Mapped = ()
) -> Header | None:
    """Find the row with the most known headers; ``telling`` fields end the search early."""
    assigned = {key(label): name for name, label, _ in mapped}

    def known(texts: Iterable[str]) -> frozenset[str]:
        names: set[str] = set()
        for text in texts:
            meanings = vocabulary.meanings(text)[:1]
            names.update(match.spec.name for match in meanings if vocabulary.marks_header(match))
            names.add(assigned.get(key(text), IGNORE) if assigned else IGNORE)
        return frozenset(names - {IGNORE})

    rows = grid.rows[:HEADER_ROWS]
    best, best_score, last = None, (0, 0), len(rows)
    for number, row in enumerate(rows):
        if number > last:
            break
        words = [cell for cell in row if isinstance(cell, str) and any(map(str.isalpha, cell))]
        if any(not math.isnan(number_in(cell)) for cell in row):
            # Among numbers, "A" is a product's class, and no symbol.
            longer = [word for word in words if len(word.strip()) > 2]
            names = known(words if known(longer) else [])
            words = words[1:]
        else:
            names = known(words)
        # Where little is known, the row with the most words is the likeliest header.
        score = (len(names), 0) if len(names) > 1 else (0, len(words) + len(names))
        if score > best_score:
            best, best_score = number, score
        if names.issuperset(telling):
            last = min(last, number + 1)
    if best is None:
        return None
    texts = tuple(map(_header_text, rows[best]))
    for lower in (best, best + 1):
        if 0 < lower < len(rows) and _all_words(rows[lower]):
            pairs = zip_longest(*(map(_header_text, rows[i]) for i in (lower - 1, lower)))
            both = tuple(_over_two_rows(top or "", low or "", known) for top, low in pairs)
            # One more could be chance, such as "Supplier" in a title above "Code".
            if len(known(both)) > len(known(texts)) + 1:
                best, texts = lower, both
                break
    units = _unit_row(texts, cell_at(rows, best + 1) or (), vocabulary)
    return Header(grid, vocabulary, best, texts, known(texts), units)


def _all_words(row: Sequence[Any]) -> bool:
    return all(cell is None or (isinstance(cell, str) and not cell[:1].isdigit()) for cell in row)


def _over_two_rows(top: str, low: str, known: Callable[[list[str]], frozenset[str]]) -> str:
    joined = f"{top} {low}".strip()
    return joined if top != low and known([joined]) else low or top


def _header_text(cell: Any) -> str:
    try:
        return read_text(cell)
    except UnreadableError:
        return ""


def _unit_row(headers: Sequence[str], row: Sequence[Any], known: Vocabulary) -> tuple[str, ...]:
    """The row as units, if under the known headers it has units and nothing else."""
    if not all(cell is None or isinstance(cell, str) for cell in row):
        return ()
    texts = [re.sub(r"^1/(?=\D)", "/", unwrapped(cell or "")) for cell in row]  # 1/year
    # A header merged over both rows repeats itself.
    texts = ["" if text == cell_at(headers, i) else text for i, text in enumerate(texts)]
    named = False
    for header, text in zip(headers, texts, strict=False):
        match = known.match(header)
        if text and match and match.spec.kind != "text" and match.spec.group != ORDERS:
            if text.lstrip("$€£¥ ")[:1].isdigit() and not text.startswith("000"):
                return ()
            unit = parse_unit(text)
            if unit.unknown:
                return ()
            named |= unit != NO_UNIT
    return tuple(texts) if named else ()
