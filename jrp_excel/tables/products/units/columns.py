"""Find the columns that hold units, and whose units they are."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from jrp_excel.cures import column_cure
from jrp_excel.tables.cells.measures import is_bulk, measure_named, parse_pack
from jrp_excel.tables.cells.units import parse_unit
from jrp_excel.tables.findings import Findings
from jrp_excel.tables.layout.beside import is_per_unit, time_in
from jrp_excel.tables.layout.glance import Glance
from jrp_excel.tables.layout.header_row import UNIT_OF, Mapped
from jrp_excel.tables.layout.mapping import Column
from jrp_excel.tables.products.headers import PRODUCT_WORDS, STOCK
from jrp_excel.words import quoted

_UNIT_WORD = (
    r"units? of measure|units?|uom|u/m|um|period|basis|per|pro|par|por|je|einheit|unité|unidad|"
    r"(?:计量)?单位|単位"
)
_UNIT_HEADER = re.compile(rf"(.{{0,40}}?)[\s_(-]*(?:{_UNIT_WORD})[).\s]*", re.IGNORECASE)
_GENERAL = re.compile(r"|base|basis|stock|stocking|inventory|count|mengen|lager|基本|库存")
_ORDERED = re.compile(
    r"order|purch|buy|\bpo\b|supplier|vendor|bestell|einkauf|achat|compra|采购|订"
)
_USED = re.compile(r"usage|use|sales?|issue|consum")
_PRICED = re.compile(r"pric|cost|preis|prix|precio|价")
_WEIGHT = re.compile(r"weight|\bwt|gewicht|poids|peso|content|inhalt|size|volume|重|规格|вес")
_LOTS = (1, 10, 100, 1000)


@dataclass
class UnitColumns:
    """Places in the header. A field's own go to its `Column`."""

    general: int | None = None  # what the product is counted in
    ordered: int | None = None  # what it is ordered in
    contents: list[int] = field(default_factory=list)  # what a pack holds, or a piece weighs

    @property
    def roles(self) -> dict[int, str]:
        roles = dict.fromkeys(self.contents, "contents of a pack")
        return roles if self.ordered is None else roles | {self.ordered: "unit of an order"}


def find_unit_columns(
    glance: Glance, columns: dict[str, Column], mapped: Mapped, findings: Findings
) -> UnitColumns:
    """Give ``columns`` their neighbours. ``mapped`` is what the user has settled."""
    header, found = glance.header, UnitColumns()
    owners = {column.index: name for name, column in columns.items()}
    settled = {index for _, label, _ in mapped for index in header.find(label)}

    def give(name: str, index: int) -> None:
        column = columns[name]
        if column.spec.clock == "days" and not column.unit.span:  # "days" was part of its name
            span = parse_unit(header.texts[column.index]).span
            column = replace(column, unit=replace(column.unit, span=span))
        columns[name] = replace(column, beside=(*column.beside, index))
        owners[index] = name

    for name, label, _ in mapped:
        if name.endswith(UNIT_OF) and name.removesuffix(UNIT_OF) in columns:
            for index in header.find(label)[:1]:
                give(name.removesuffix(UNIT_OF), index)
    if "unit" in columns:
        found.general = columns["unit"].index
    spare = [i for i in range(len(header.texts)) if i not in owners and i not in settled]
    for index in spare:
        role = _role(glance, index, columns, owners.get(index - 1), found)
        if role in columns and role != "unit":
            give(role, index)
            if _is_for_every_rate(header.texts[index], columns[role], columns.get("demand")):
                give("demand", index)
        elif role == "unit" and found.general is None:
            found.general = index
        elif role == "ordered" and found.ordered is None:
            found.ordered = index
        elif role == "contents":
            found.contents.append(index)
        elif role == "lots":
            flag = column_cure(f"unit_price{UNIT_OF}", header.label(index))
            text = f"If {quoted(header.texts[index])} is how many units a price is for, add {flag}"
            findings.warnings.append(str(header.grid.fault(header.row, index, text)))
    return found


def _is_for_every_rate(title: str, owner: Column, demand: Column | None) -> bool:
    """A plain "Period" beside another rate is demand's too, unless that has its own."""
    if demand is None or demand.beside or demand.unit.period or demand.unit.span:
        return False
    about = _UNIT_HEADER.fullmatch(title)
    return owner.spec.clock == "rate" and about is not None and not about[1].strip()


def _role(
    glance: Glance, index: int, columns: dict[str, Column], left: str | None, found: UnitColumns
) -> str | None:
    """The field whose unit a column holds, or its other role. ``left`` is its left neighbour's."""
    title = glance.header.texts[index].lower()
    about = _UNIT_HEADER.fullmatch(title)
    stem = about[1].strip() if about else title
    if left and columns[left].spec.kind not in ("number", "whole"):
        left = None
    if not glance.cells(index):
        return None
    if about and stem and (owner := _field_named(stem, columns)):
        return owner
    if glance.mostly(index, _is_time):
        return _timed(glance, index, columns, left, about is not None and not stem)
    priced = left if left and is_per_unit(columns[left].spec) else None
    if priced and (re.fullmatch(r"per|pro|par|por|je|/", title) or glance.mostly(index, _is_per)):
        return priced
    if glance.is_numeric(index) and not glance.mostly(index, parse_pack):
        if _WEIGHT.search(title) and "gross" not in title:
            return "contents"
        return _lots(glance, index, title, bool(about)) if left == "unit_price" else None
    is_measure = glance.mostly(index, measure_named)
    if _ORDERED.search(stem) and (about or is_measure):
        return "ordered"
    if glance.mostly(index, parse_pack) and not about:
        return None if STOCK.search(title) or "gross" in title else "contents"
    if not is_measure and not (about and _GENERAL.fullmatch(stem)):
        # Words that are not known must not be passed over as the unit of a time.
        return left if about and left and columns[left].spec.clock in ("days", "time") else None
    if not about and (_PRICED.search(title) or glance.mostly(index, _is_per)):
        return "unit_price"
    if _is_weight_unit(glance, index, left):
        return None
    if left and left != "case_pack" and _has_rival(glance, index, found):
        return left
    return "unit" if not about or _GENERAL.fullmatch(stem) or left or not stem.isascii() else None


def _field_named(stem: str, columns: dict[str, Column]) -> str | None:
    specs = (PRODUCT_WORDS.field(stem), PRODUCT_WORDS.field(f"{stem} days"))
    names = [spec.name for spec in specs if spec and not _GENERAL.fullmatch(stem)]
    names += ["unit_price"] * bool(_PRICED.search(stem) and not names)
    names += ["demand"] * bool(_USED.fullmatch(stem))
    numbers = (name for name in names if name in columns and columns[name].spec.kind != "text")
    return next(numbers, None)


def _is_time(text: str) -> bool:
    unit = time_in(text)
    return bool(unit.period or unit.span) and not unit.unknown and not unit.counted


def _is_per(text: str) -> bool:
    return re.match(r"(?:per|pro|par|por|je) |/|每", text, re.IGNORECASE) is not None


def _timed(
    glance: Glance, index: int, columns: dict[str, Column], left: str | None, plain: bool
) -> str | None:
    """Whose time this is. "Weekly" under a header of its own may be how often a van comes."""
    right = next((name for name, column in columns.items() if column.index == index + 1), None)
    beside_number = left is None and index > 0 and glance.is_numeric(index - 1)
    spans = glance.mostly(index, lambda text: time_in(text).span)
    sure = plain or spans or glance.mostly(index, _is_per)
    for name in (left, None if beside_number or left else right):
        if name and (clock := columns[name].spec.clock):
            unit = columns[name].unit
            if clock in ("days", "time"):
                return name if spans else None
            return name if sure or not (unit.period or unit.span) else None
    return "demand" if plain and not beside_number else None


def _lots(glance: Glance, index: int, title: str, is_unit: bool) -> str | None:
    """Powers of ten right beside a price are the lots that it is for."""
    numbers = glance.numbers(index)
    lots = set(numbers[np.isfinite(numbers)].tolist())
    if not lots <= set(_LOTS) or max(lots) == 1 or PRODUCT_WORDS.match(title):
        return None
    if is_unit or _PRICED.search(title):
        return "unit_price"
    if STOCK.search(title) or _ORDERED.search(title) or re.search("min|max|from|%", title):
        return None
    return "unit_price" if 1 in lots and max(lots) >= 100 else "lots"


def _is_weight_unit(glance: Glance, index: int, left: str | None) -> bool:
    """Whether it belongs to a number that is not read, such as a gross weight."""
    title = glance.header.texts[index - 1].lower() if index else ""
    bulk = glance.mostly(index, lambda text: is_bulk(measure_named(text) or ""))
    return left is None and bulk and _WEIGHT.search(title) is not None


def _has_rival(glance: Glance, index: int, found: UnitColumns) -> bool:
    """Where there are several columns of measures, each is its left neighbour's."""
    others = (i for i in range(len(glance.header.texts)) if i != index)
    return found.general is not None or any(
        not glance.is_numeric(i) and glance.mostly(i, measure_named) for i in others
    )
