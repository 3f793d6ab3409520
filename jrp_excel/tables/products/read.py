"""Read the product table's columns, in the units of the model."""

import math
from dataclasses import replace

from jrp_excel.model.fields import COLUMNS, ORDERS
from jrp_excel.tables.cells.grid import Book
from jrp_excel.tables.cells.units import Unit, factor
from jrp_excel.tables.findings import Findings
from jrp_excel.tables.layout.glance import Glance
from jrp_excel.tables.layout.header_row import Header
from jrp_excel.tables.layout.mapping import Column, assign_columns
from jrp_excel.tables.layout.shown import show_columns
from jrp_excel.tables.layout.table import Table, read_table
from jrp_excel.tables.products.cautions import warn_of_doubts
from jrp_excel.tables.products.judged import Judge, other_label
from jrp_excel.tables.products.price_breaks import warn_of_price_breaks
from jrp_excel.tables.products.units.checks import check_units
from jrp_excel.tables.products.units.columns import UnitColumns, find_unit_columns
from jrp_excel.tables.products.units.convert import convert_units
from jrp_excel.tables.settings import Asked
from jrp_excel.words import count, listed, quoted


def read_products(
    book: Book, header: Header, asked: Asked, findings: Findings, for_orders: bool
) -> Table:
    time_unit, glance = asked.settings.time_unit, Glance(header)
    judged = Judge(glance, asked.columns, findings).assignments()
    asked = replace(asked, columns=(*asked.columns, *judged))
    assigned = _assign(header, asked, findings, for_orders)
    columns = {}
    for name, column in assigned.items():
        if column and name in asked.values:
            text = f"The value set for {name} replaces this column."
            findings.warnings.append(str(header.grid.fault(header.row, column.index, text)))
        elif column:
            columns[name] = column
    if (spread := columns.get("demand_sd")) and (demand := columns.get("demand")):
        period = Unit(period=demand.unit.period or demand.unit.span)  # unless it names its own
        columns["demand_sd"] = replace(spread, unit=spread.unit.over(period))
    units = find_unit_columns(glance, columns, asked.columns, findings)
    if units.general is not None and "unit" not in asked.values:
        columns["unit"] = Column(COLUMNS["unit"], units.general, lenient=True)
    _add_other_label(glance, columns, asked)

    table = read_table(header, columns, asked.settings, findings)
    if not table:
        show_columns(header, columns, findings, time_unit)
        text = "There are no products under this header: add a row for each."
        raise findings.error(*([] if findings.faults else [header.grid.fault(header.row, 0, text)]))
    at_fault = {name: None for name, column in assigned.items() if column is None}
    for name, value in (at_fault | asked.values).items():
        table.fill(name, value)
    findings.source[:0] = _describe(book, table, asked, units)
    check_units(table, time_unit, asked.columns)
    convert_units(table, units)
    show_columns(header, columns, findings, time_unit, table, units.roles)
    warn_of_doubts(book, table, asked)
    warn_of_price_breaks(book, glance, table, asked.columns)
    return table


def _assign(
    header: Header, asked: Asked, findings: Findings, for_orders: bool
) -> dict[str, Column | None]:
    lenient = [name for name, spec in COLUMNS.items() if spec.group == ORDERS and not for_orders]
    given = {*asked.values, "unit"}  # of several columns of units, each has a role of its own
    assigned = assign_columns(
        header, asked.settings.time_unit, findings, asked.columns, given, lenient=lenient
    )
    if "product" not in assigned and (code := assigned.pop("code", None)):
        assigned["product"] = replace(code, spec=COLUMNS["product"], lenient=False)
    return assigned


def _add_other_label(glance: Glance, columns: dict[str, Column], asked: Asked) -> None:
    """Both a product's code and its name go on the order."""
    if "product" not in columns:
        return
    header = glance.header
    taken = {i for column in columns.values() for i in (column.index, *column.beside)}
    taken.update(index for _, label, _ in asked.columns for index in header.find(label))
    spare = [index for index in range(len(header.texts)) if index not in taken]
    if spare and (other := other_label(glance, columns["product"].index, spare)):
        columns.setdefault(other[0], Column(COLUMNS[other[0]], other[1], lenient=True))


def _describe(book: Book, table: Table, asked: Asked, units: UnitColumns) -> list[str]:
    """Say what was read."""
    header, time_unit = table.header, asked.settings.time_unit
    grid = header.grid
    first, last = (grid.top + table.rows[i] + 1 for i in (0, -1))
    where = grid.name if grid.delimiter else f'"{grid.name}"'
    origin = f" ({book.origin})" if book.origin else ""
    lines = [f"Read {count(len(table), 'product')} from {where}, rows {first} to {last}{origin}."]
    used, unitless = [], []
    for name, column in sorted(table.columns.items(), key=lambda item: item[1].index):
        if name != "product" and table.blank(name).all():
            continue
        if column.spec.clock in ("rate", "time", "fixed", "root") and not table.names_time(name):
            unitless.append(name)
        text = header.texts[column.index]
        used.append(
            (name if text == name else f"{name} from {quoted(text)}") + _how(table, name, time_unit)
        )
    if units.ordered is not None:
        used.append(f"the unit of an order from {quoted(header.label(units.ordered))}")
    lines.append(f"Columns used: {', '.join(used)}.")
    if unitless and "time_unit" not in asked.named:
        lines[-1] += f" No time_unit is given, so it is a year for {listed(unitless)}."
    places = {i for column in table.columns.values() for i in (column.index, *column.beside)}
    places.update(units.roles)
    if ignored := [quoted(text) for i, text in enumerate(header.texts) if text and i not in places]:
        lines.append(f"Columns ignored: {listed(ignored, 30)}.")
    if asked.values:
        pairs = (f"{name} = {value}".removesuffix(".0") for name, value in asked.values.items())
        lines.append(f"Set for every product: {', '.join(pairs)}.")
    return lines


def _how(table: Table, name: str, time_unit: str) -> str:
    """How a column's numbers were converted, where they were."""
    column = table.columns[name]
    target = column.spec.unit_in(time_unit)
    if column.beside:
        return f" (in the unit of {listed([quoted(table.header.label(i)) for i in column.beside])})"
    own = [unit for unit in table.units[name] if unit.period or unit.span or unit.scale]
    if own:
        return f" (from each cell's own unit, to {target})"
    signed = any(unit.percent for unit in table.units[name])
    times = factor(column.spec, column.unit, time_unit) * (
        100 if signed and column.unit.percent else 1
    )
    return "" if math.isclose(times, 1) else f" (× {times:.6g}, to {target})"
