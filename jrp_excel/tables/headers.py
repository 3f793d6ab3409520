"""Find a table's header row, and give each field its one column."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from jrp_excel.errors import column_letters
from jrp_excel.model.fields import Field
from jrp_excel.tables.findings import Findings, column_flag, listed, nearest, quoted
from jrp_excel.tables.grid import Grid, cell_at
from jrp_excel.tables.numerals import unwrapped
from jrp_excel.tables.units import NO_UNIT, Unit, UnreadableError, factor, parse_unit
from jrp_excel.tables.values import read_text
from jrp_excel.tables.vocabulary import Match, Vocabulary, key

HEADER_ROWS = 100  # how far down a header is looked for
IGNORE = "ignore"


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


@dataclass(frozen=True)
class Column:
    spec: Field
    index: int
    unit: Unit = NO_UNIT
    stated: bool = False  # the unit comes from --column


def find_header(
    grid: Grid, vocabulary: Vocabulary, telling: Collection[str], mapped: Mapped = ()
) -> Header | None:
    """Find the row with the most known headers; ``telling`` fields end the search early."""
    assigned = {key(label): name for name, label, _ in mapped}
    rows = grid.rows[:HEADER_ROWS]
    best, best_score, best_names, last = None, (0, 0), set(), len(rows)
    for number, row in enumerate(rows):
        if number > last:
            break
        words = [cell for cell in row if isinstance(cell, str) and any(map(str.isalpha, cell))]
        names = {assigned.get(key(word)) for word in words} if assigned else set()
        names |= {m.spec.name for m in map(vocabulary.match, words) if m and not m.doubt}
        names -= {None, IGNORE}
        # Where nothing is known, the row with the most words is the likeliest header.
        score = (len(names), 0 if len(names) > 1 else len(words))
        if score > best_score:
            best, best_score, best_names = number, score, names
        if names.issuperset(telling):
            last = min(last, number + 1)
    if best is None:
        return None
    texts = tuple(map(_header_text, rows[best]))
    units = _unit_row(texts, cell_at(rows, best + 1) or (), vocabulary)
    return Header(grid, best, texts, frozenset(filter(None, best_names)), units)


def _header_text(cell: Any) -> str:
    try:
        return read_text(cell)
    except UnreadableError:
        return ""


def _unit_row(headers: Sequence[str], row: Sequence[Any], known: Vocabulary) -> tuple[str, ...]:
    """The row as units, if under the known headers it has units and nothing else."""
    if not all(cell is None or isinstance(cell, str) for cell in row):
        return ()
    # A header merged over both rows repeats itself.
    texts = [unwrapped(cell or "") for cell in row]
    texts = ["" if text == cell_at(headers, i) else text for i, text in enumerate(texts)]
    named = False
    for header, text in zip(headers, texts, strict=False):
        match = known.match(header)
        if text and match and match.spec.kind != "text":
            if text.lstrip("$€£¥ ")[:1].isdigit() and not text.startswith(("000", "1/")):
                return ()
            unit = parse_unit(text.removeprefix("1/") if text != "1/" else text)
            if unit.unknown:
                return ()
            named |= unit != NO_UNIT
    return tuple(text.removeprefix("1") if text[:2] == "1/" else text for text in texts if named)


def assign_columns(
    header: Header,
    vocabulary: Vocabulary,
    time_unit: str,
    findings: Findings,
    mapped: Mapped = (),
    given: Collection[str] = (),
    flags: bool = True,
) -> dict[str, Column | None]:
    """Give each field its column, or ``None`` where a fault has been reported instead.

    ``given`` fields have a value from elsewhere. ``flags`` says whether --column applies here.
    """
    columns, taken = _assign_mapped(header, vocabulary, findings, mapped)
    matches: dict[str, list[tuple[int, Match]]] = {}
    for index, text in enumerate(header.texts):
        match = vocabulary.match(text)
        if match and cell_at(header.units, index):
            match = vocabulary.match(f"{text} ({header.units[index]})") or match
        if match is None or match.spec.name in columns:
            continue
        # A price can also be the load or the spoilage cost, and is still the price.
        shared = match.spec.name == "unit_price" and taken.get(index) in _PRICE_LIKE
        if index not in taken or shared:
            matches.setdefault(match.spec.name, []).append((index, match))

    for name, found in matches.items():
        sure = [(index, match) for index, match in found if not match.doubt]
        best = [(i, match) for i, match in sure if match.rank == min(m.rank for _, m in sure)]
        if len(best) == 1:
            columns[name] = Column(best[0][1].spec, best[0][0], best[0][1].unit)
            if name == "demand" and best[0][1].rank and not best[0][1].unit.quantity:
                text = "This column was read as demand: check that it counts units, not money."
                findings.warnings.append(str(header.grid.fault(header.row, best[0][0], text)))
        elif best and name not in given:
            columns[name] = None
            _report_twins(header, name, [index for index, _ in best], findings, flags)
        for index, match in found:
            if not match.doubt or (match.loose and (sure or name in given)):
                continue
            fault = header.grid.fault(header.row, index, _near_miss(header, index, match, flags))
            if match.loose or sure or name in given:
                findings.warnings.append(f"Ignored {fault}")
            else:
                columns[name] = None
                findings.faults.append(fault)

    for name, column in columns.items():
        if column is None:
            continue
        try:
            factor(column.spec, column.unit, time_unit)
        except UnreadableError as error:
            columns[name] = None
            text = f"The column {quoted(header.texts[column.index])} {error}."
            if flags:
                label = header.label(column.index)
                text += (
                    f" To state its unit, add {column_flag(f'{name} (UNIT)', label)}; "
                    f"to leave it out, add {column_flag(IGNORE, label)}"
                )
            findings.faults.append(header.grid.fault(header.row, column.index, text))
    return columns


_PRICE_LIKE = ("unit_load", "spoilage_cost")


def _assign_mapped(
    header: Header, vocabulary: Vocabulary, findings: Findings, mapped: Mapped
) -> tuple[dict[str, Column | None], dict[int, str]]:
    columns: dict[str, Column | None] = {}
    taken: dict[int, str] = {}
    for name, label, stated in mapped:
        places = header.find(label)
        taken |= dict.fromkeys(places, name)
        if name == IGNORE:
            if not places:
                findings.warnings.append(f"There is no column {quoted(label)} to ignore.")
            continue
        columns[name] = None
        spec = vocabulary.specs[name]
        if len(places) > 1:
            _report_twins(header, name, places, findings, flags=True)
        elif places:
            text = f"{header.texts[places[0]]} {cell_at(header.units, places[0]) or ''}".strip()
            unit = NO_UNIT if spec.kind == "text" else vocabulary.unit_for(spec, text)
            columns[name] = Column(spec, places[0], stated or unit, stated is not None)
        else:
            text = (
                f"There is no column {quoted(label)} to read {name} from."
                f"{nearest(label, header.texts)} The headers are {header.found}."
            )
            findings.faults.append(header.grid.fault(header.row, 0, text))
    return columns, taken


def _report_twins(
    header: Header, name: str, places: list[int], findings: Findings, flags: bool
) -> None:
    twins = " and ".join(f"{header.letters(i)} ({quoted(header.texts[i])})" for i in places[:5])
    text = f"Columns {twins} each give {name}. Keep one"
    text += f", or choose, as in {column_flag(name, header.label(places[0]))}" if flags else "."
    findings.faults.append(header.grid.fault(header.row, places[1], text))


def _near_miss(header: Header, index: int, match: Match, flags: bool) -> str:
    name, label = match.spec.name, header.label(index)
    text = f"The column {quoted(header.texts[index])} looks like {name}, but {match.doubt}."
    if not flags:
        return f"{text} Rename it."
    return (
        f"{text} To use it, rename it or add {column_flag(name, label)}; "
        f"to leave it out, add {column_flag(IGNORE, label)}"
    )
