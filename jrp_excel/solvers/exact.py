"""Branch and bound on the basic cycle T, for rules that concern one product each."""

import numpy as np

from jrp_excel.model.products import Floats
from jrp_excel.solvers.search.best_cycle import best_cycles
from jrp_excel.solvers.search.choices import Choices
from jrp_excel.solvers.search.incumbent import POINT, TOLERANCE, Incumbent, Limit

# Products times intervals in one array: enough to hide Python's overhead, and still in cache.
_BATCH = 6_000
_CROWD = 100


def search(choices: Choices, limit: Limit) -> Incumbent:
    """The cheapest plan if capacity and the minimum order value are left aside."""
    size = len(choices.products)
    pieces = int(np.clip(round(50 / size**0.5), 2, 10))
    batch = max(_BATCH // size, 4)
    found, settled = Incumbent(), np.inf  # the least bound of the intervals that were closed
    low, high = choices.first_cuts(2 * pieces)
    bound = np.full(len(low), choices.floor.sum())
    while len(low):
        for start in range(0, len(low), batch):
            if limit.reached(found.multiples is not None):
                found.bound = min(settled, bound.min(), found.cost)
                return _finish(choices, found)
            part = slice(start, start + batch)
            bound[part] = bounds(choices, low[part], high[part], found)
        if found.multiples is not None and len(low) > _CROWD:
            # A plan on the very edge of a rule, which no inner point reaches, can end many ties.
            found.offer(*best_cycles(choices, found.multiples[None], found.cycle))
        live = (bound < found.cutoff) & (high > low * (1 + POINT))
        settled = min(settled, bound.min(where=~live, initial=np.inf))
        least = bound.min()
        low, high = choices.split(low[live], high[live], pieces)
        bound = np.full(len(low), least)
    found.bound = min(settled, found.cost)
    return _finish(choices, found)


def _finish(choices: Choices, found: Incumbent) -> Incumbent:
    if found.multiples is not None and not choices.step and not choices.coupled:
        # Taken even if dearer by a rounding error, since it uses none of the limits' slack.
        found.cost *= 1 + TOLERANCE / 4
        found.offer(*best_cycles(choices, found.multiples[None], found.cycle))
    return found


def bounds(choices: Choices, low: Floats, high: Floats, found: Incumbent) -> Floats:
    """Bound the cost on each interval, and offer the best plan at a point inside it.

    For a fixed T the products separate, and each takes a multiple beside its best cycle. Its cost
    is convex in 1/T, so a tangent lies below it. The lower of a product's two tangents is concave,
    and so is the sum over products: its least value is at one of the interval's ends.
    """
    point = choices.inside(low, high)
    ends = np.array([low, high])  # [end, interval]
    multiples = choices.neighbours(point[:, None])  # [side, interval, product]
    reached = multiples * ends[:, None, :, None]  # [end, side, interval, product]
    rate, lines = _tangents(choices, multiples * point[:, None], reached)

    # A product that can meet its best cycle on the interval is bounded by that cycle's cost.
    meets_best = ((reached[0] <= choices.best) & (choices.best <= reached[1])).any(axis=0)
    least = np.where(meets_best, choices.floor, np.minimum(lines[:, 0], lines[:, 1]))
    totals = choices.major_cost / ends + least.sum(axis=2)  # [end, interval]
    bound = totals.min(axis=0)
    chosen = np.where(rate[0] <= rate[1], multiples[0], multiples[1])
    rates = np.minimum(rate[0], rate[1])
    cost = choices.major_cost / point + rates.sum(axis=1)

    if not choices.needs_one:
        found.offer(cost, point, chosen)
        return bound

    found.offer(np.where(chosen.min(axis=1) == 1, cost, np.inf), point, chosen)
    stays_one = (multiples[0] == 1) & (lines[:, 0] == least).all(axis=0) & (chosen == 1)
    rows = np.flatnonzero(~stays_one.any(axis=1) & (bound < found.cutoff))
    if rows.size:
        # No product is sure to be on every delivery here: add the cheapest switch of one.
        ones = np.ones((1, 1, len(choices.best)))
        rate, lines = _tangents(choices, ones * point[rows, None], ones * ends[:, None, rows, None])
        switched = totals[:, rows] + (lines[:, 0] - least[:, rows]).min(axis=2)
        bound[rows] = np.maximum(bound[rows], switched.min(axis=0))
        extra = rate[0] - np.where(rates[rows] < np.inf, rates[rows], 0)
        chosen[rows, extra.argmin(axis=1)] = 1
        found.offer(cost[rows] + extra.min(axis=1), point[rows], chosen[rows])
    return bound


def _tangents(choices: Choices, length: Floats, reached: Floats) -> tuple[Floats, Floats]:
    """Each cycle's cost, and its tangent at both ends of what it ``reached``; inf if forbidden."""
    allowed = choices.confine(length)
    rate, marginal = choices.curves.at(allowed)
    lines = (rate - marginal) * allowed / reached
    lines += marginal
    if (weak := np.minimum(lines[0], lines[1]) < choices.floor).any():
        np.copyto(lines, choices.floor, where=weak)
    if (allowed != length).any():
        rate[~choices.meets(length, length)] = np.inf
        np.copyto(lines, np.inf, where=~choices.meets(reached[0], reached[1]))
    return rate, lines
