"""Check that the units named across a table fit together."""

import math
import re
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from jrp_excel.cures import column_cure
from jrp_excel.errors import Fault
from jrp_excel.model.fields import ORDERS
from jrp_excel.tables.cells.grid import cell_at, is_blank
from jrp_excel.tables.cells.numerals import parse_numeral
from jrp_excel.tables.cells.units import PACKS, Unit, UnreadableError, factor, parse_unit
from jrp_excel.tables.layout.header_row import IGNORE, Mapped
from jrp_excel.tables.layout.mapping import Column
from jrp_excel.tables.layout.table import Table
from jrp_excel.tables.products.headers import PRODUCT_WORDS
from jrp_excel.words import quoted

_UNIT_HEADER = re.compile(
    r"(.{0,40}?)[\s_]*(?:unit of measure|unit|uom|u/m|period|basis|per|(?:计量)?单位)",
    re.IGNORECASE,
)
_CURRENCY_HEADER = re.compile(r"(?:.*[\s_])?(?:currency|curr|ccy)(?:[\s_]code)?|币种|货币", re.I)
_COUNTED = ("demand", "min_order", "max_order", "case_pack")
_PER_UNIT = ("unit_price", "holding_cost", "spoilage_cost", "unit_load")
# Demand is seldom counted in these, unless it says so.
_UNUSUAL = (*PACKS.values(), "g", "ml", "oz")


class _Measure(NamedTuple):
    """What a field counts in, and the cell that says so."""

    name: str
    words: str
    row: int
    column: int


def check_units(table: Table, time_unit: str, mapped: Mapped) -> None:
    header = table.header
    settled = {column.index for name, column in table.columns.items() if name != "unit"}
    settled.update(
        index for name, label, _ in mapped if name != "unit" for index in header.find(label)
    )
    spare = {index: title for index, title in enumerate(header.texts) if index not in settled}
    beside = {index: name for index, title in spare.items() if (name := _unit_of(title, table))}
    _one_currency(table)
    for index, title in spare.items():
        if _CURRENCY_HEADER.fullmatch(title):
            _currency_column(table, index)
    _one_quantity(table, beside)
    _name_units(table, beside)
    _percent_headers(table, time_unit)
    _loss_period(table)
    for index, name in beside.items():
        _unit_column(table, index, table.columns[name], time_unit)


def _unit_of(title: str, table: Table) -> str | None:
    """The field whose unit a column such as "Shelf life unit" holds. A plain "Unit" is demand's."""
    about = _UNIT_HEADER.fullmatch(title)
    if about is None:
        return None
    plain = about[1].lower() in ("", "base", "stock", "基本")
    spec = PRODUCT_WORDS.field("demand" if plain else about[1])
    return spec.name if spec and spec.name in table.columns and spec.group != ORDERS else None


def _refuse(table: Table, cell: str, text: str) -> None:
    table.findings.faults.append(Fault(text, table.header.grid.name, cell))


def _distinct(table: Table, index: int) -> dict[Any, int]:
    """Each value of a column, with the first row that has it."""
    rows = table.header.grid.rows
    first: dict[Any, int] = {}
    for row in table.rows:
        if isinstance(cell := cell_at(rows[row], index), str | int | float) and not is_blank(cell):
            first.setdefault(cell, row)
    return first


def _one_currency(table: Table) -> None:
    header = table.header
    money = [
        (name, unit.currency, cell)
        for name, column in table.columns.items()
        for unit, cell in [
            (column.unit, header.grid.cell(header.row, column.index)),
            *table.units[name].items(),
        ]
        if unit.currency and not column.lenient
    ]
    for name, currency, cell in money:
        if currency != money[0][1]:
            text = f"{name} is in {currency}, but {money[0][2]} is in {money[0][1]}"
            _refuse(table, cell, f"{text}: give all money in one currency.")


def _currency_column(table: Table, index: int) -> None:
    header = table.header
    # By their own words, since USD and CAD share a sign.
    seen: dict[str, tuple[str, int]] = {}
    for cell, row in _distinct(table, index).items():
        word = str(cell).strip()
        if re.fullmatch("[A-Za-z]{3}", word) or parse_unit(word).currency:
            seen.setdefault(word.upper().replace("RMB", "CNY"), (word, row))
    if len(seen) > 1:
        (first, above), (other, row) = list(seen.values())[:2]
        text = (
            f"This says {quoted(other)}, and {header.grid.cell(above, index)} {quoted(first)}: "
            "give all money in one currency. If it is so already, add "
            f"{column_cure(IGNORE, header.label(index))}"
        )
        table.findings.faults.append(header.grid.fault(row, index, text))


def _measure(name: str, unit: Unit) -> str:
    """What a field is counted in, or priced per. Beside demand, "unit" is whatever that is."""
    measure = unit.quantity if name in _COUNTED else unit.per_quantity
    if name in _PER_UNIT and name != "unit_load" and measure in ("", "units"):
        measure = unit.quantity
    if measure == "units":
        return "pieces" if name == "demand" else ""
    return measure


def _measures(table: Table, name: str, beside: dict[int, str]) -> list[_Measure | None]:
    """Each product's measure for a field, where one is named; nothing if none is."""
    header, column = table.header, table.columns[name]
    rows = header.grid.rows
    stated = _measure(name, column.unit)
    # The header wins over a column of units, and the cell itself over both.
    places = [] if stated else [index for index, about in beside.items() if about == name]
    places += [column.index] if any(_measure(name, unit) for unit in table.units[name]) else []
    if not stated and not places:
        return []
    found = [_Measure(name, stated, header.row, column.index) if stated else None] * len(table)
    for index in places:
        named = {}
        for cell in map(str, _distinct(table, index)):
            if index == column.index:
                numeral = parse_numeral(cell)
                named[cell] = _measure(name, numeral.unit) if numeral else ""
            elif not (unit := parse_unit(cell)).unknown:
                measure = unit.quantity or unit.per_quantity
                named[cell] = "pieces" if measure == "units" else measure
        for position, row in enumerate(table.rows):
            if words := named.get(str(cell_at(rows[row], index))):
                found[position] = _Measure(name, words, row, index)
    for position in np.flatnonzero(table.blank(name)).tolist():
        found[position] = None
    return found


def _one_quantity(table: Table, beside: dict[int, str]) -> None:
    """Products may differ in their units, but each must keep to one."""
    grid = table.header.grid
    fields = (name for name in (*_COUNTED, *_PER_UNIT) if name in table.columns)
    each = [found for name in fields if any(found := _measures(table, name, beside))]
    told = set()
    for product in dict.fromkeys(zip(*each, strict=True)):
        named = [measure for measure in product if measure]
        for name, words, row, column in named:
            first = named[0]
            if words != first.words:
                text = (
                    f"but {first.name} ({grid.cell(first.row, first.column)}) in {first.words}: "
                    "give a product's quantities and prices in one unit."
                )
            elif words in _UNUSUAL and first.name != "demand":
                text = f"and demand may not: convert it, or add ({words}) to the demand header."
            else:
                continue
            if (name, words, first.words) not in told:
                told.add((name, words, first.words))
                flag = column_cure(IGNORE, table.header.label(column))
                text = f"{name} counts in {words}, {text} To leave this column out, add {flag}"
                table.findings.faults.append(grid.fault(row, column, text))


def _name_units(table: Table, beside: dict[int, str]) -> None:
    """Complete the unit column from what demand is counted in."""
    named = _measures(table, "demand", beside) if "demand" in table.columns else []
    # "Demand (units)" is said of kilograms too.
    if any(named) and table.columns["demand"].unit.quantity != "units":
        given = table.values.get("unit", [""] * len(table))
        table.values["unit"] = [
            own if not measure or (measure.column in beside and own) else measure.words
            for own, measure in zip(given, named, strict=True)
        ]


def _percent_headers(table: Table, time_unit: str) -> None:
    """Under "Loss (%)", 0.12 is as often 12% as 0.12%, unless a larger number shows which."""
    for name, column in table.columns.items():
        signed = any(unit.percent for unit in table.units[name])
        if not column.unit.percent or column.stated or column.lenient or signed:
            continue
        written = np.nan_to_num(table.values[name]) / factor(column.spec, column.unit, time_unit)
        if 0 < (most := written.max(initial=0)) < 1 - 1e-9:
            header, label = (
                quoted(table.header.texts[column.index]),
                table.header.label(column.index),
            )
            text = (
                f"{name} is {most:g} under {header}, which could be {most:g}% or {most * 100:g}%. "
                f"Write the cells with a % sign, or add {column_cure(f'{name} (%)', label)} "
                f"for the first or {column_cure(f'{name} (share)', label)} for the second."
            )
            table.findings.faults.append(table.fault(int(written.argmax()), name, text))


def _loss_period(table: Table) -> None:
    """A header such as "Loss per week" gives loss_days."""
    column = table.columns.get("loss_rate")
    if (
        column is None
        or column.unit.average
        or not (days := column.unit.period or column.unit.span)
    ):
        return
    given = table.numbers("loss_days")
    if (np.abs(given - days) > 0.02 * days).any():
        text = f"This loss is over {days:g} days, but loss_days says otherwise: correct either."
        _refuse(table, table.header.grid.cell(table.header.row, column.index), text)
    table.values["loss_days"] = np.where(np.isnan(given), days, given)
    table.findings.source.append(f"loss_days is {days:g}, as the header of loss_rate says.")


def _unit_column(table: Table, index: int, column: Column, time_unit: str) -> None:
    """A column of units converts nothing, so it must not name another time or lot than was read."""
    header, spec = table.header, column.spec
    read_as = factor(spec, column.unit, time_unit)
    for cell, row in _distinct(table, index).items():
        words = str(cell).strip()
        if spec.name == "unit_price":  # "Price unit: 100" is a price per 100
            lot = re.match(r"(?:per |/)? ?(\d[\d,]*)", words)
            per = float(lot[1].replace(",", "")) if lot else 0
            if not per or math.isclose(per * read_as, 1):
                continue
            words = f"per {per:g}"
        else:
            unit = parse_unit(words)
            if not spec.clock or unit.unknown or not (days := unit.period or unit.span):
                continue
            with suppress(UnreadableError):
                said = replace(column.unit, period=0.0, span=days, counted=False)
                if math.isclose(factor(spec, said, time_unit), read_as):
                    continue
        stated = column_cure(f"{spec.name} ({words})", header.label(column.index))
        text = (
            f"This says {quoted(words)}, but units are not read from a column. If it holds for "
            f"all rows, add {stated}; if it is about something else, "
            f"{column_cure(IGNORE, header.label(index))}"
        )
        table.findings.faults.append(header.grid.fault(row, index, text))
        return
