"""Find totals by their numbers alone, whatever they are called."""

import math
from collections.abc import Callable, Collection
from itertools import filterfalse

import numpy as np

from jrp_excel.model.products import Floats

_SURE = 4  # digits that agree; three round numbers add up by chance
_ROUNDING = 2e-4


class Sums:
    """The evidence that a row sums up others. ``table`` is [column, row], the amount first.

    ``gaps`` counts a row's blanks in the columns of words that other rows fill.
    """

    def __init__(self, table: Floats, gaps: Callable[[int], int]) -> None:
        self._table, self._gaps = table, gaps
        self._amounts: list[float] = np.nan_to_num(table[0]).tolist()
        self._filled = np.isnan(table).mean(axis=1) <= 0.5

    def find(self, known: Collection[int]) -> tuple[list[int], list[int]]:
        """The totals besides the ``known`` ones, and the rows that may be totals."""
        amounts = self._amounts
        rest = list(filterfalse(known.__contains__, range(len(amounts))))
        if heads := self._heads(rest):
            return heads, []
        totals: list[int] = []
        doubtful: list[int] = []
        if not known and not self._any_adds_up():
            return totals, doubtful
        members: list[int] = []  # the rows so far that are no totals
        start, group, whole = 0, 0.0, 0.0
        for position, amount in enumerate(amounts):
            is_total = position in known
            if not is_total and amount >= group * (1 - _ROUNDING):
                parts = members[start:] if _same(amount, group) else members * _same(amount, whole)
                # A group of one has a subtotal only where other groups have.
                if len(parts) > 1 or (parts and totals):
                    evidence = self._evidence(position, parts) + (position == rest[-1])
                    is_total = evidence + 2 * bool(totals) >= _SURE + (len(parts) == 1)
                    if is_total:
                        totals.append(position)
                    elif position == rest[-1] and (evidence > 1 or _digits(amount) > 2):
                        doubtful.append(position)
            if is_total:
                start, group = len(members), 0.0
            else:
                members.append(position)
                group, whole = group + amount, whole + amount
        return totals, doubtful

    def _any_adds_up(self) -> bool:
        """The first total is the sum of all the rows above it."""
        amounts = np.nan_to_num(self._table[0])
        return bool(np.isclose(amounts[2:], amounts.cumsum()[1:-1], rtol=2 * _ROUNDING).any())

    def _heads(self, rows: list[int]) -> list[int]:
        """Totals above their rows, as in a pivot table. They must account for every row."""
        amounts = self._amounts
        above = sum(map(amounts.__getitem__, rows[:-1]))
        if len(rows) > 3 and _same(amounts[rows[-1]], above / 2):
            heads = self._heads(rows[:-1])
            return heads and [*heads, rows[-1]]
        heads, evidence, place = [], 0, 0
        while place < len(rows):
            amount, end, total = amounts[rows[place]], place + 1, 0.0
            while end < len(rows) and total < amount * (1 - _ROUNDING):
                total, end = total + amounts[rows[end]], end + 1
            if not _same(amount, total):
                return []
            if end - place > 2:
                evidence += self._evidence(rows[place], rows[place + 1 : end])
            heads.append(rows[place])
            place = end
        return heads if evidence >= _SURE else []

    def _evidence(self, position: int, parts: list[int]) -> int:
        """How unlikely it is that a product has these numbers; 0 if one is the row's own."""
        evidence = _digits(self._amounts[position]) + (len(parts) > 2) + self._gaps(position)
        weights = np.nan_to_num(self._table[0, parts])
        for column, filled in zip(self._table[1:], self._filled[1:], strict=True):
            own, values = float(column[position]), column[parts]
            if not own > 0:
                evidence += 2 * bool(filled and (values > 0).all())
                continue
            values = np.nan_to_num(values)
            spend = float(values @ weights)
            means = (float(values.mean()), spend / weights.sum())
            if np.ptp(values) == 0 and _same(own, values[0]):
                continue
            if _same(own, float(values.sum())) or _same(own, spend):
                evidence += _digits(own)
            elif any(abs(own - mean) <= max(0.005, _ROUNDING * mean) for mean in means):
                evidence += _digits(own) - 1
            else:
                return 0
        return evidence


def _same(one: float, other: float) -> bool:
    return other > 0 and math.isclose(one, other, rel_tol=_ROUNDING)


def _digits(number: float) -> int:
    """How many of its first four digits matter: one in 300, three in 6,350."""
    return len(f"{abs(number):.3e}"[:5].replace(".", "").rstrip("0"))
