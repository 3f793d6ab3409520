"""Bring one delivery within the capacity and up to the minimum value."""

from collections.abc import Iterable

import numpy as np

from jrp_excel.model.products import Floats, Ints
from jrp_excel.ordering.calendar.task import Lines

SLACK = 1e-10  # of a limit: rounding errors


def fitted(
    lines: Lines, ladder: Floats, need: Floats, wish: Floats, capacity: float, min_value: float
) -> Floats:
    """The cases to order of each product; none at all if no delivery can keep both rules.

    ``ladder`` is [days, product]: the legal line that lasts for so many days. ``need`` lasts until
    the next delivery.
    """
    room, least = capacity * (1 + SLACK), min_value * (1 - SLACK)
    in_turn = np.arange(len(wish))
    # Under a capacity, the nearest days come first, and then as many whole wishes as fit.
    needs = [*np.unique(np.minimum(ladder, need), axis=0), need]
    cases = wish.copy()
    if lines.load @ cases > room:
        cases = raised(lines, np.zeros_like(wish), [*needs, wish], in_turn, room)
    # For a minimum value, buy ahead for the nearest days, and what will not sell only after that.
    densest = np.argsort(lines.load / np.maximum(lines.price, 1e-300), kind="stable")
    surplus = np.where((lines.most >= lines.least) & (lines.price > 0), lines.most, 0)
    if lines.price @ cases < least:
        cases = raised(lines, cases, [*ladder, surplus], densest, room, least)
    # If the truck filled up before it was worth enough, the valuable goods must go on first.
    for targets in ([need, ladder[-1], surplus], [ladder[-1], surplus], [surplus]):
        if lines.price @ cases < least:
            cases = raised(lines, np.zeros_like(wish), targets, densest, room, least)
            cases = raised(lines, cases, needs, in_turn, room)
    return cases * (lines.price @ cases >= least)


def raised(
    lines: Lines,
    cases: Floats,
    targets: Iterable[Floats],
    order: Ints,
    room: float,
    enough: float = np.inf,
) -> Floats:
    """Raise the lines to each target in turn, as far as they fit, until the value is enough."""
    cases = cases.copy()
    room, lack = room - float(lines.load @ cases), enough - float(lines.price @ cases)
    for target in targets:
        rising = order[target[order] > cases[order]]
        columns = (target, cases, lines.least, lines.load, lines.price)
        for i, wanted, had, least, load, price in zip(
            rising.tolist(), *(each[rising].tolist() for each in columns), strict=True
        ):
            if lack <= 0:
                return cases
            more = wanted - had
            if price and more * price > lack:
                more = max(-(-lack // price), least - had)
            if load and more * load > room:
                more = max(room // load, 0)
            if had + more >= least:
                cases[i] = had + more
                room, lack = room - more * load, lack - more * price
    return cases
