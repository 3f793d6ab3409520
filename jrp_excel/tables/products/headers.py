"""The product table's headers, and which of them may well mean something else."""

import re
from dataclasses import replace

from jrp_excel.cures import column_cure
from jrp_excel.model.fields import COLUMNS
from jrp_excel.model.settings import SETTINGS
from jrp_excel.tables.layout.vocabulary import Match, Vocabulary, key
from jrp_excel.words import quoted


class _ProductWords(Vocabulary):
    def doubted(self, match: Match) -> Match:
        name, unit = match.spec.name, match.unit
        if name == "demand" and match.rank and (unit.currency or not unit.period):
            return replace(match, doubt="it may be takings")
        if name == "loss_rate" and (unit.quantity or unit.currency) and not unit.percent:
            return replace(match, doubt="it is an amount, not a share", loose=True)
        may_be_timed = name in ("unit_price", "loss_rate") and not match.rank
        return match if may_be_timed else super().doubted(match)

    def marks_header(self, match: Match) -> bool:
        # A loose "Costs" is as often a heading over several columns.
        return not match.doubt and not (match.rank and match.spec.name == "unit_price")

    def may_share(self, name: str, other: str) -> bool:
        return name == "unit_price" and other in ("unit_load", "spoilage_cost")

    def caution(self, match: Match, header: str, rivals: dict[str, str]) -> str:
        name, words = match.spec.name, key(header)
        counts = match.unit.quantity or re.search("qty|quantity|units", words)
        if name == "demand" and match.rank and not counts:
            return "This column was read as demand: check that it counts units, not money."
        text = "This column was read as unit_price: check that it is what you pay for one unit."
        if name == "unit_price" and rivals and (match.rank or words == "unitprice"):
            other, label = next(iter(rivals.items()))
            return f"{text} If {quoted(other)} is, add {column_cure('unit_price', label)}"
        return text if name == "unit_price" and words == "cost" else ""


PRODUCT_WORDS = _ProductWords([*COLUMNS.values(), SETTINGS["major_cost"]], amount="demand")
