"""Check that the units named across a table fit together."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from jrp_excel.errors import Fault
from jrp_excel.model.fields import DAYS
from jrp_excel.tables.findings import column_flag, quoted
from jrp_excel.tables.grid import cell_at
from jrp_excel.tables.headers import IGNORE, Mapped
from jrp_excel.tables.settings import PRODUCT_WORDS
from jrp_excel.tables.table import Table
from jrp_excel.tables.units import NO_UNIT, PACKS, Unit, UnreadableError, factor, parse_unit

_UNIT_HEADER = re.compile(r"(.{0,40}?)(?:unit|uom|period|basis|per|单位)", re.IGNORECASE)
_COUNTED = ("demand", "min_order", "max_order", "case_pack")
_PER_UNIT = ("unit_price", "holding_cost", "spoilage_cost")


def check_units(table: Table, time_unit: str, mapped: Mapped) -> None:
    named = [
        (name, unit, cell)
        for name, column in table.columns.items()
        for unit, cell in [
            (column.unit, table.header.grid.cell(table.header.row, column.index)),
            *table.units[name].items(),
        ]
    ]
    _one_currency(table, named)
    _one_quantity(table, named)
    _percent_headers(table, time_unit)
    _loss_period(table)
    _units_above(table, time_unit)
    _unit_columns(table, time_unit, mapped)


def _refuse(table: Table, cell: str, text: str) -> None:
    table.findings.faults.append(Fault(text, table.header.grid.name, cell))


def _one_currency(table: Table, named: list[tuple[str, Unit, str]]) -> None:
    money = [(name, unit.currency, cell) for name, unit, cell in named if unit.currency]
    for name, currency, cell in money:
        if currency != money[0][1]:
            text = f"{name} is in {currency}, but {money[0][2]} is in {money[0][1]}"
            _refuse(table, cell, f"{text}: give all money in one currency.")


def _one_quantity(table: Table, named: list[tuple[str, Unit, str]]) -> None:
    measures = []
    for name, unit, cell in sorted(named, key=lambda item: item[0] != "demand"):
        measure = unit.quantity if name in _COUNTED else unit.per_quantity
        if name in _PER_UNIT and measure in ("", "units"):
            measure = unit.quantity
        if name == "demand" and measure == "units":
            measure = "pieces"
        # Elsewhere "unit" means whatever demand is counted in.
        if measure not in ("", "units") and name in (*_COUNTED, *_PER_UNIT, "unit_load"):
            measures.append((name, measure, cell))
    for name, measure, cell in measures:
        first, common, first_cell = measures[0]
        if measure != common:
            text = f"{name} counts in {measure}, but {first} ({first_cell}) in {common}"
            _refuse(table, cell, f"{text}: give all quantities and prices in one unit.")
        elif measure in PACKS.values() and first != "demand":
            text = f"{name} counts in {measure}, and demand may not"
            _refuse(table, cell, f"{text}: convert it, or add ({measure}) to the demand header.")


def _percent_headers(table: Table, time_unit: str) -> None:
    """Under "Loss (%)", 0.12 is as often 12% as 0.12%, unless a larger number shows which."""
    for name, column in table.columns.items():
        signed = any(unit.percent for unit in table.units[name])
        if not column.unit.percent or column.stated or signed:
            continue
        written = np.nan_to_num(table.values[name]) / factor(column.spec, column.unit, time_unit)
        if 0 < (most := written.max(initial=0)) < 1 - 1e-9:
            header, label = (
                quoted(table.header.texts[column.index]),
                table.header.label(column.index),
            )
            text = (
                f"{name} is {most:g} under {header}, which could be {most:g}% or {most * 100:g}%. "
                f"Write the cells with a % sign, or add {column_flag(f'{name} (%)', label)} "
                f"for the first or {column_flag(f'{name} (share)', label)} for the second."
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


def _units_above(table: Table, time_unit: str) -> None:
    """A period above a header may be a stale label or a title, so it only gets a warning."""
    header = table.header
    above = header.grid.rows[: header.row + 1][-2] if header.row else ()
    for name, column in table.columns.items():
        label = cell_at(above, column.index)
        if column.spec.clock == "rate" and column.unit == NO_UNIT and isinstance(label, str):
            unit = parse_unit(label)
            if not unit.unknown and unit.period not in (0, DAYS[time_unit]):
                text = (
                    f"This says {quoted(label)}, but {name} was read per {time_unit}. "
                    "If the label is right, set time_unit to match."
                )
                fault = header.grid.fault(header.row - 1, column.index, text)
                table.findings.warnings.append(str(fault))
                return


def _unit_columns(table: Table, time_unit: str, mapped: Mapped) -> None:
    """A column such as "Shelf life unit" is not read, so it must not say anything else."""
    header = table.header
    settled = {column.index for column in table.columns.values()}
    settled.update(index for _, label, _ in mapped for index in header.find(label))
    for index, title in enumerate(header.texts):
        about = None if index in settled else _UNIT_HEADER.fullmatch(title)
        spec = about and (PRODUCT_WORDS.field(about[1].strip() or "demand"))
        column = spec and table.columns.get(spec.name)
        if not column or not column.spec.clock:
            continue
        read_as = factor(column.spec, column.unit, time_unit)
        for row in table.rows:
            cell = cell_at(header.grid.rows[row], index)
            unit = parse_unit(cell) if isinstance(cell, str) else NO_UNIT
            if unit.unknown or not (days := unit.period or unit.span):
                continue
            with suppress(UnreadableError):
                said = replace(column.unit, period=0.0, span=days, counted=False)
                if math.isclose(factor(column.spec, said, time_unit), read_as):
                    continue
            stated = column_flag(f"{column.spec.name} ({cell})", header.label(column.index))
            text = (
                f"This says {quoted(cell)}, but units are not read from a column. If it holds for "
                f"all rows, add {stated}; if it is about something else, "
                f"{column_flag(IGNORE, header.label(index))}"
            )
            table.findings.faults.append(header.grid.fault(row, index, text))
            break
