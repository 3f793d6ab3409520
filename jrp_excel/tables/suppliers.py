"""Split the products by supplier, and give each supplier its own settings."""

import unicodedata
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from jrp_excel.cures import column_cure
from jrp_excel.errors import Fault
from jrp_excel.model.fields import COLUMNS, words
from jrp_excel.model.products import Ints, Mask
from jrp_excel.model.settings import FOR_ORDERS, PER_SUPPLIER, SETTINGS, Settings
from jrp_excel.tables.cells.grid import Grid, cell_at, is_blank
from jrp_excel.tables.cells.numerals import marks_shown, only, typed_mark
from jrp_excel.tables.cells.one_cell import read_value
from jrp_excel.tables.cells.units import UnreadableError
from jrp_excel.tables.findings import Findings
from jrp_excel.tables.layout.data_rows import check_widths, data_rows
from jrp_excel.tables.layout.header_row import IGNORE, Header, find_header
from jrp_excel.tables.layout.mapping import Column, assign_columns
from jrp_excel.tables.layout.table import Table
from jrp_excel.tables.layout.vocabulary import Vocabulary
from jrp_excel.tables.layout.whole_columns import says_none
from jrp_excel.tables.products.headers import PRODUCT_WORDS
from jrp_excel.tables.products.missing import likely_header, need
from jrp_excel.words import count, listed, nearest, quoted

# On a sheet of suppliers, a plain "name" is the supplier's and an "order cost" the major one.
_WORDS = Vocabulary(
    [
        replace(COLUMNS["supplier"], fallbacks=("name", *COLUMNS["supplier"].fallbacks)),
        replace(
            SETTINGS["major_cost"],
            fallbacks=words(
                "ordering cost|order cost|cost per order|fixed order cost|fixed cost|setup cost|"
                "shipping cost|freight|freight cost|订货成本|订货费用|配送费|运费"
            ),
        ),
        *(SETTINGS[name] for name in PER_SUPPLIER if name != "major_cost"),
    ]
)
Own = dict[str, Any]  # a supplier's own settings; None for one that is at fault


@dataclass(frozen=True)
class Groups:
    """The suppliers in order of first appearance, and each row's supplier."""

    names: list[str | None]
    of_row: Ints


def _fold(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def group_rows(table: Table, active: Mask) -> Groups:
    """Group the rows by supplier, and refuse a product that one supplier has twice."""
    column = table.values.get("supplier", ())
    groups = Groups([None], np.zeros(len(table), dtype=np.intp))
    if any(column):
        if not all(column):
            need(table, "supplier", active, "(other products have one)")
        first: dict[str, tuple[int, str]] = {}
        codes, respelt = {}, []
        for name in dict.fromkeys(column):
            codes[name], usual = first.setdefault(_fold(name), (len(first), name))
            if usual != name:
                respelt.append(f"{quoted(name)} as {quoted(usual)}")
        if respelt:
            table.findings.warnings.append(f"Read the supplier {listed(respelt)}.")
        of_row = np.array([codes[name] for name in column], dtype=np.intp)
        groups = Groups([name for _, name in first.values()], of_row)
    _refuse_repeats(table, groups)
    return groups


def _refuse_repeats(table: Table, groups: Groups) -> None:
    names = list(map(_fold, table.values.get("product", ())))
    if len(set(names)) == len(names):
        return
    flag = column_cure("product", likely_header(table, "product"))
    seen: dict[tuple[int, str], int] = {}
    for position, pair in enumerate(zip(groups.of_row.tolist(), names, strict=True)):
        first = seen.setdefault(pair, position)
        supplier = groups.names[pair[0]]
        if first != position and pair[1] and supplier != "":
            text = (
                f"{table.name(position)} is also in {table.fault(first, 'product', '').cell}"
                f"{f', under the same supplier {quoted(supplier)}' if supplier else ''}: merge the "
                f"rows, rename one, or name a column of codes, as in {flag}"
            )
            table.findings.faults.append(table.fault(position, "product", text))


def major_costs(table: Table, groups: Groups) -> list[Own]:
    """Each supplier's major cost from a column of the product table, where it must not vary."""
    own: list[Own] = [{} for _ in groups.names]
    if "major_cost" in table.reported:
        for code in set(groups.of_row[table.reported["major_cost"]].tolist()):
            own[code]["major_cost"] = None
    if "major_cost" not in table.values:
        return own
    costs = table.values.pop("major_cost")
    label = table.header.label(table.columns["major_cost"].index)
    for position in np.flatnonzero(~np.isnan(costs)).tolist():
        values, cost = own[groups.of_row[position]], float(costs[position])
        first = values.setdefault("major_cost", cost)
        if first is not None and first != cost:
            values["major_cost"] = None
            text = (
                f"major_cost is {cost:g} here and {first:g} above, but a supplier has only one. "
                f"If this is each product's own ordering cost, add "
                f"{column_cure('minor_cost', label)}; to leave it out, {column_cure(IGNORE, label)}"
            )
            table.findings.faults.append(table.fault(position, "major_cost", text))
    return own


def read_suppliers(
    grid: Grid, groups: Groups, settings: Settings, findings: Findings, for_orders: bool
) -> dict[int, Own]:
    """Read a Suppliers table, keyed by each supplier's place in ``groups``."""
    header = find_header(grid, _WORDS, ("supplier", "major_cost"))
    if header is None:
        return {}
    lenient = () if for_orders else FOR_ORDERS
    assigned = assign_columns(header, settings.time_unit, findings, flags=False, lenient=lenient)
    columns = {name: column for name, column in assigned.items() if column}
    if set(assigned) <= {"supplier"}:
        findings.warnings.append(
            f"{grid.name} was not used: it has none of the columns {', '.join(PER_SUPPLIER)}."
        )
        return {}
    if "supplier" not in columns:
        if "supplier" not in assigned:
            text = f"There is no supplier column: rename one of {header.found}."
            findings.faults.append(Fault(text, grid.name))
        return {code: {"major_cost": None} for code in range(len(groups.names))}
    codes = {_fold(name): code for code, name in enumerate(groups.names) if name}
    own: dict[int, Own] = {}
    places: dict[str, int] = {}
    unused = []
    label = columns["supplier"].index
    for number, values in _rows(header, columns, settings, findings):
        name = values.pop("supplier", "")
        if name == "" and values:
            findings.faults.append(grid.fault(number, label, "supplier is blank: fill it in."))
        elif name and (first := places.setdefault(_fold(name), number)) != number:
            text = f"{quoted(name)} is also in {grid.cell(first, label)}: keep one row for it."
            findings.faults.append(grid.fault(number, label, text))
        elif name and _fold(name) in codes:
            own[codes[_fold(name)]] = values
        elif name and values:
            unused.append(name)
    if unused:
        without = (name for code, name in enumerate(groups.names) if name and code not in own)
        findings.warnings.append(
            f"{grid.name}: no product comes from {listed([quoted(name) for name in unused])}."
            f"{nearest(unused[0], without)}"
        )
    if own:
        _describe(header, columns, own, findings)
    return own


def _describe(
    header: Header, columns: dict[str, Column], own: dict[int, Own], findings: Findings
) -> None:
    grid = header.grid
    if used := [name for name in columns if any(name in values for values in own.values())]:
        whose = count(len(own), "supplier")
        findings.source.append(f"Read {', '.join(used)} for {whose} from {grid.name}.")
    places = {column.index for column in columns.values()}
    ignored = {i: text for i, text in enumerate(header.texts) if text and i not in places}
    if ignored:
        names = listed([quoted(text) for text in ignored.values()], 30)
        findings.source.append(f"Columns ignored on {grid.name}: {names}.")
    for index, text in ignored.items():
        if (match := PRODUCT_WORDS.match(text)) and match.spec.name == "min_order":
            text = f"{quoted(text)} was not read. If it is money, head it min_order_value."
            findings.warnings.append(str(grid.fault(header.row, index, text)))


def _rows(
    header: Header, columns: dict[str, Column], settings: Settings, findings: Findings
) -> list[tuple[int, Own]]:
    grid, rows = header.grid, list(header.grid.rows)
    used = [column.index for name, column in columns.items() if name != "supplier"]
    # Supplier rows may be all words, so only the rows without any value can be notes.
    kept = set(data_rows(header, rows, columns["supplier"].index, used, Findings()))
    numbers = [
        number
        for number in range(header.first_row, len(rows))
        if number in kept or not all(is_blank(cell_at(rows[number], i)) for i in used)
    ]
    slipped = check_widths(header, rows, numbers, 0, findings)
    shown = marks_shown(cell_at(rows[number], i) for number in numbers for i in used)
    file_mark = settings.decimal or only(shown)
    read = []
    for number in numbers:
        values: Own = {}
        for name, column in columns.items():
            cell = cell_at(rows[number], column.index)
            if is_blank(cell) or (name in FOR_ORDERS and says_none(cell)):
                continue
            mark = file_mark or (typed_mark(cell) if grid.delimiter == "," else None)
            try:
                values[name] = read_value(column.spec, cell, settings.time_unit, column.unit, mark)
            except UnreadableError as error:
                fault = grid.fault(number, column.index, f"{name} {error}.")
                if column.lenient:
                    findings.pass_over([fault])
                    continue
                values[name] = None
                if number not in slipped:
                    findings.faults.append(fault)
        if values.get("closed_dates"):  # the shop's own hold too
            values["closed_dates"] = tuple(
                sorted({*values["closed_dates"], *settings.closed_dates})
            )
        read.append((number, values))
    return read
