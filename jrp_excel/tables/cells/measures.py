"""What goods are counted in, what a pack holds, and the factor from one measure to another."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from jrp_excel.tables.cells.numerals import parse_numeral
from jrp_excel.tables.cells.unit_words import ITEMS, PACKS
from jrp_excel.tables.cells.units import parse_unit

_POUND = 0.45359237
# Each measure's size in the first of its kind. Gallons, tons and the catty differ by country.
_SIZES: dict[str, tuple[str, float]] = {
    **dict.fromkeys(("pieces", *ITEMS.values()), ("pieces", 1.0)),
    "dozens": ("pieces", 12.0),
    "kg": ("kg", 1.0),
    "g": ("kg", 1e-3),
    "tonnes": ("kg", 1e3),
    "lb": ("kg", _POUND),
    "oz": ("kg", _POUND / 16),
    "litres": ("litres", 1.0),
    "cl": ("litres", 1e-2),
    "ml": ("litres", 1e-3),
}
_BULK = ("kg", "litres", "gallons", "tons", "斤")
_CONTAINERS = frozenset(PACKS.values())
_FACTOR = re.compile(r"(\D*?)(\d+(?:[.,]\d+)?)\s*(\D*)")
_TIMES = re.compile(r"(?<![a-wyz]{2})[x×*х/]\s*(?=[\d#])|\s(?:x|à|a)\s(?=\d)")


class Amount(NamedTuple):
    number: float
    measure: str  # "" for a bare number


class Pack(NamedTuple):
    """What one pack holds: so many pieces, and so much in all."""

    pieces: float | None = None
    total: Amount | None = None

    def holds(self, measure: str) -> float | None:
        """The contents, counted in this measure."""
        pieces = Amount(self.pieces, "pieces") if self.pieces else None
        for number, own in filter(None, (pieces, self.total)):
            if times := ratio(own, measure):
                return number * times
        return None


def ratio(one: str, other: str) -> float | None:
    """How many of the other make one, where that is the same for any product."""
    (kind, size), (other_kind, other_size) = (_SIZES.get(m, (m, 1.0)) for m in (one, other))
    return size / other_size if kind == other_kind else None


def is_container(measure: str) -> bool:
    return measure in _CONTAINERS


def is_bulk(measure: str) -> bool:
    """Whether it is a weight or a volume."""
    return _SIZES.get(measure, (measure,))[0] in _BULK


def is_whole(text: str) -> bool:
    """Whether goods counted in this come only whole."""
    return bool(text) and not is_bulk(measure_named(text) or "")


@lru_cache(maxsize=4096)
def measure_named(text: str) -> str | None:
    """The measure in a cell such as "CS", "per kg" or "5 kg bag"; ``None`` if it is not known."""
    if parse_pack(text):
        return _container_in(text) or "packs"
    unit = parse_unit(f"per {text}")
    measure = (
        None
        if unit.unknown or unit.scale not in (0, 1)
        else unit.per_quantity or unit.quantity or None
    )
    return "pieces" if measure == "units" else measure


def _container_in(text: str) -> str:
    measures = (parse_unit(word).quantity for word in re.findall(r"[^\W\d]+", text))
    return next(filter(is_container, measures), "")


@lru_cache(maxsize=4096)
def parse_pack(text: str) -> Pack | None:
    """Read "4/5 LB", "12x1L", "24 ct", "5 kg bag" or "case of 6". "1 kg" and "6" are no packs."""
    text = unicodedata.normalize("NFKC", text).lower().strip()
    if len(text) > 60 or re.match(r"per\b|/", text):
        return None
    if re.match(r"(?:1/[2348]|[23]/[34])(?![\d.,])", text):  # one of 2 lb, or half a pound
        return Pack()
    parts = [part for part in _TIMES.split(text) if part.strip()]
    numbered = [part for part in parts if re.search(r"\d", part) or not _container_in(part)]
    amounts = list(map(_amount, numbered))
    known = [amount for amount in amounts if amount]
    if not known or (len(known) < len(amounts) and known[0] is not amounts[0]):
        return None
    bulk = [amount for amount in known if is_bulk(amount.measure)]
    counts = [n * (ratio(m, "pieces") or 1) for n, m in known if not is_bulk(m)]
    plain = len(amounts) == 1 and not _container_in(text)
    if len(bulk) > 1 or (plain and (not known[0].measure or known[0].number == 1)):
        return None
    pieces = math.prod(counts) if counts else None
    return Pack(pieces, Amount(bulk[0].number * (pieces or 1), bulk[0].measure) if bulk else None)


def describes_pack(text: str) -> bool:
    """Whether text in a column of pack sizes is about the pack, and no slip in a number."""
    if parse_pack(text) is not None:
        return True
    return not parse_numeral(text) and any(map(measure_named, re.findall(r"[^\W\d]+", text)))


def _amount(text: str) -> Amount | None:
    parts = _FACTOR.fullmatch(text.strip())
    numeral = parts and parse_numeral(parts[2])
    number = numeral and numeral.value(None if "," in text else "point")
    if not parts or not number or "#" in text or re.search(r"-|\bfl\b", parts[1]):
        return None
    units = [parse_unit(word) for word in re.findall(r"[^\W\d]+", parts[3])]
    if any(unit.span or unit.currency for unit in units) or re.search(r"%|\bfl\b", text):
        return None
    measure = next((u.quantity for u in units if u.quantity and not is_container(u.quantity)), "")
    if not measure and units and units[0].unknown and not _container_in(parts[1]):
        return None
    return Amount(number, "pieces" if measure == "units" else measure)
