"""The best basic cycle for given multiples."""

import numpy as np

from jrp_excel.model.cycle import cycles
from jrp_excel.model.products import Floats, Ints
from jrp_excel.model.roots import reach
from jrp_excel.solvers.search.choices import SLACK, Space

# The curves give no second derivative, so it comes from a pair of points.
_NUDGE = 1e-6
_PAIR = np.array([1, 1 - _NUDGE])[:, None, None]


def polish(space: Space, multiples: Floats, start: float) -> tuple[Floats, Floats, Floats]:
    """Give the least cost of each row of ``multiples``, its cycle, and the rows again.

    For fixed multiples every rule confines T to an interval, and the cost has one minimum.
    The cost is infinite where the rules leave no cycle.
    """
    products, count = space.products, len(multiples)
    near = np.full(count, start)
    low = (space.shortest / multiples).max(axis=1)
    high = (space.longest / multiples).min(axis=1)

    def total_reaches(weights: Floats, total: float, up_to: Floats) -> Floats:
        def ordered(cycle: Floats, which: Ints) -> tuple[Floats, Floats]:
            k, weight = multiples[which], weights[which]
            at = cycles(products, k * cycle[:, None])
            return (weight * at.quantity).sum(1), (weight * k * at.extra_quantity).sum(1)

        return reach(ordered, np.full(count, total), near, up_to)

    if space.capacity < np.inf:
        high = total_reaches(np.broadcast_to(space.load, multiples.shape), space.capacity, high)
    if space.min_value > 0:
        prices = space.price * (multiples == 1)
        low = np.maximum(low, total_reaches(prices, space.min_value, high * (1 + 4 * SLACK)))
    low, high = space.step_up(low), space.step_down(high)
    allowed = (low <= high * (1 + 2 * SLACK)) & (high > 0)
    if space.needs_one:
        allowed &= multiples.min(axis=1) == 1
    multiples, low, high, near = multiples[allowed], low[allowed], high[allowed], near[allowed]

    def balance(cycle: Floats, which: Ints) -> tuple[Floats, Floats]:
        """T² times the slope of holding and waste, which at the optimum equals the fixed costs."""
        rate, marginal = space.curves.at(multiples[which] * cycle[:, None] * _PAIR)
        rise = cycle * (marginal[0] - rate[0]).sum(axis=1) + minor[which]
        return rise, (marginal[0] - marginal[1]).sum(axis=1) / _NUDGE

    minor = (products.minor_cost / multiples).sum(axis=1)
    cycle = reach(balance, space.major_cost + minor, near, high, 5e-5)
    if space.step:
        cycle = np.concatenate([space.step_down(cycle), space.step_up(cycle)])
        multiples, low, high = np.tile(multiples, (2, 1)), np.tile(low, 2), np.tile(high, 2)
    cycle = np.minimum(np.maximum(cycle, low), high)
    rates = space.curves.at(multiples * cycle[:, None])[0]
    return space.major_cost / cycle + rates.sum(axis=1), cycle, multiples
