"""The best basic cycle for given multiples."""

import numpy as np

from jrp_excel.model.cycle import cycles
from jrp_excel.model.products import Floats, Ints
from jrp_excel.model.roots import reach
from jrp_excel.solvers.search.choices import SLACK, Choices

# The curves give no second derivative, so it comes from a pair of points.
_NUDGE = 1e-6
_PAIR = np.array([1, 1 - _NUDGE])[:, None, None]


def best_cycles(choices: Choices, multiples: Floats, start: float) -> tuple[Floats, Floats, Floats]:
    """For each plan in ``multiples[plan, product]``: its least cost, its cycle, and its row.

    For fixed multiples every rule confines T to an interval, and the cost has one minimum.
    Plans that the rules leave no cycle are dropped. With a step, each comes with both neighbours.
    """
    products, count = choices.products, len(multiples)
    near = np.full(count, start)
    # The interval of T that the rules leave each plan.
    low = (choices.shortest / multiples).max(axis=1)
    high = (choices.longest / multiples).min(axis=1)

    def total_reaches(weights: Floats, total: float, up_to: Floats) -> Floats:
        def ordered(cycle: Floats, which: Ints) -> tuple[Floats, Floats]:
            k, weight = multiples[which], weights[which]
            at = cycles(products, k * cycle[:, None])
            return (weight * at.quantity).sum(1), (weight * k * at.extra_quantity).sum(1)

        return reach(ordered, np.full(count, total), near, up_to)

    if choices.capacity < np.inf:
        high = total_reaches(np.broadcast_to(choices.load, multiples.shape), choices.capacity, high)
    if choices.min_value > 0:
        prices = choices.price * (multiples == 1)
        low = np.maximum(low, total_reaches(prices, choices.min_value, high * (1 + 4 * SLACK)))
    low, high = choices.step_up(low), choices.step_down(high)
    allowed = (low <= high * (1 + 2 * SLACK)) & (high > 0)
    if choices.needs_one:
        allowed &= multiples.min(axis=1) == 1
    multiples, low, high, near = multiples[allowed], low[allowed], high[allowed], near[allowed]

    def balance(cycle: Floats, which: Ints) -> tuple[Floats, Floats]:
        """T² times the slope of holding and waste, which at the optimum equals the fixed costs."""
        rate, marginal = choices.curves.at(multiples[which] * cycle[:, None] * _PAIR)
        rise = cycle * (marginal[0] - rate[0]).sum(axis=1) + minor[which]
        return rise, (marginal[0] - marginal[1]).sum(axis=1) / _NUDGE

    # The cheapest T without the rules, then the nearest that they allow.
    minor = (products.minor_cost / multiples).sum(axis=1)
    cycle = reach(balance, choices.major_cost + minor, near, high, 5e-5)
    if choices.step:
        cycle = np.concatenate([choices.step_down(cycle), choices.step_up(cycle)])
        multiples, low, high = np.tile(multiples, (2, 1)), np.tile(low, 2), np.tile(high, 2)
    cycle = np.minimum(np.maximum(cycle, low), high)
    rates = choices.curves.at(multiples * cycle[:, None])[0]
    return choices.major_cost / cycle + rates.sum(axis=1), cycle, multiples
