"""Numbers and names as a sentence shows them."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence

from jrp_excel.model.problem import Status, Supplier

STATUS: dict[Status, str] = {
    "optimal": "Proven optimal",
    "feasible": "Best found",
    "infeasible": "No plan exists",
    "unknown": "None found in time",
}
# Outside these sizes, numbers are shown with an exponent.
TINY, HUGE = 1e-4, 1e13
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


def decimals(size: float) -> int:
    """How many decimals give a number of this size three significant digits."""
    return max(2 - math.floor(math.log10(size)), 0) if size else 0


def number(value: float) -> str:
    """Three significant digits or all the whole ones, without trailing zeros."""
    if not TINY <= abs(value) < HUGE:
        return f"{value + 0.0:.3g}"
    text = f"{value:,.{decimals(abs(value))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def money(value: float) -> str:
    return f"{value:,.2f}" if 0.1 <= abs(value) < 100 else number(value)


def percent(share: float) -> str:
    size = abs(share) * 100
    return f"{share * 100:.2g}%" if size < 1 else f"{share:,.1%}"


def count(how_many: int, noun: str, plural: str = "") -> str:
    return f"{how_many:,} {noun if how_many == 1 else plural or noun + 's'}"


def every(days: float) -> str:
    text = number(days)
    return "every day" if text == "1" else f"every {text} days"


def listed(parts: Sequence[str]) -> str:
    """As in ``a, b and c``."""
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def first(lines: Sequence[str], most: int, where: str = "") -> list[str]:
    """At most this many lines, and a last one that counts the rest."""
    if len(lines) <= most:
        return list(lines)
    return [*lines[:most], f"... and {len(lines) - most:,} more{where}."]


def supplier_name(supplier: Supplier) -> str:
    return supplier.name or "(no supplier)"


def printable(text: str, most: int | None = None) -> str:
    """One line without control characters, cut to ``most`` characters."""
    text = _UNPRINTABLE.sub(" ", text)
    return text if most is None or len(text) <= most else text[: most - 3] + "..."


def width(text: str) -> int:
    """The room that a text takes, in characters. Chinese ones take two."""
    if text.isascii():
        return len(text)
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text)
