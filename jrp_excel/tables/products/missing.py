"""Report values that are needed and not there, with the flag that would supply them."""

import re

from jrp_excel.cures import column_cure, value_cure
from jrp_excel.errors import Fault
from jrp_excel.model.fields import COLUMNS
from jrp_excel.model.products import Mask
from jrp_excel.tables.layout.table import Table

# Words that make an unused header worth offering. They are too loose to be read unasked.
_LIKELY = {
    "product": "product|item|name|sku|code|名",
    "demand": "demand|sales|sold|销量|需求|quantity|qty|volume",
    "minor_cost": "minor|order.*cost|setup|handling",
    "holding_cost": "holding|carry|storage",
    "unit_price": "cost|price|价",
    "loss_rate": "wast|spoil|shrink|decay|deterior|perish|变质|损耗|腐|报损",
    "unit_load": "weight|volume|重|体积",
}
_EXAMPLES = {
    "minor_cost": "minor_cost=5",
    "holding_cost": "holding_rate=0.25",
    "loss_days": "loss_days=7",
    "beta": "beta=1.5",
    "unit_load": "unit_load=1",
}


def need(table: Table, name: str, where: Mask, why: str = "", instead: str = "") -> None:
    """Refuse the rows in ``where`` that lack this field. ``instead`` names one that would do."""
    if not where.any() or not (lacking := where & table.blank(name)).any():
        return
    why = f" {why}" if why else ""
    other = f", or {instead}" if instead else ""
    if instead in table.columns and (
        name not in table.columns or (table.blank(name).all() and not table.blank(instead).all())
    ):
        name, other = instead, f", or {name}"
    if name in table.columns and (len(table) == 1 or not table.blank(name).all()):
        cure = f"give {COLUMNS[name].allowed}{other}"
        if name == "demand":
            cure += " (0 leaves the product out)"
        elif name in ("product", "supplier"):
            cure = "fill it in on every row"

        def text(position: int) -> str:
            whose = "" if name == "product" else f" for {table.name(position)}"
            return f"{name} is blank{whose}{why}: {cure}."

        table.refuse(lacking, name, text)
    else:
        table.absent.append(_no_column(table, name, why, instead))
    table.reported[name] = lacking | table.reported.get(name, False)


def _no_column(table: Table, name: str, why: str, instead: str) -> Fault:
    header = table.header
    cure = column_cure(name, likely_header(table, name))
    if name != "product":
        example = value_cure(*_example(table, name).split("="))
        cure += f", or give all products one value, as in {example}"
    if name in table.columns:
        text = f"The {name} column is empty{why}. Fill it in, or name another with {cure}"
        return header.grid.fault(header.row, table.columns[name].index, text)
    either = f"{name} or {instead}" if instead else name
    return Fault(f"There is no {either} column{why}. Name it with {cure}", header.grid.name)


def _example(table: Table, name: str) -> str:
    if name == "holding_cost" and "unit_price" not in table.values:
        return "holding_cost=VALUE"
    return _EXAMPLES.get(name, f"{name}=VALUE")


def likely_header(table: Table, name: str, otherwise: str = "HEADER") -> str:
    """An unused header that may hold this field, to show in a flag."""
    used = {column.index for column in table.columns.values()}
    for word in _LIKELY.get(name, name).split("|"):
        for index, text in enumerate(table.header.texts):
            if index not in used and re.search(word, text.lower()):
                return table.header.label(index)
    return otherwise
