"""Many one-dimensional equations at once, each of a rising function of time."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from jrp_excel.model.cycle import LONGEST, cycles
from jrp_excel.model.products import Floats, Ints, Products

SHORTEST = 1 / LONGEST**2
Rising = Callable[[Floats, Ints], tuple[Floats, Floats]]


def reach(
    rising: Rising, target: Floats, start: Floats, high: Floats, precision: float = 1e-13
) -> Floats:
    """Find where each function reaches its target, or ``high`` if it never does.

    ``rising(x, which)`` gives the values and derivatives of the functions numbered ``which``.
    This is Newton's method on logarithms, where powers are straight lines, inside a bracket.
    """
    found = np.full(len(target), SHORTEST)
    which = (target > 0).nonzero()[0]
    low, high, target = found[which], high[which], target[which]
    x, untried = np.fmin(np.maximum(start[which], low), high), high
    with np.errstate(all="ignore"):
        for attempt in range(300):
            if not which.size:
                break
            value, derivative = rising(x, which)
            under = value < target
            low, high = np.where(under, x, low), np.where(under, high, x)
            miss = np.log(target / value)
            guess = x * np.exp(miss * value / (x * derivative))
            close = np.abs(miss) <= precision
            done = close | (high <= low * (1 + 1e-14))
            found[which] = np.where(close, np.fmin(guess, high), low)

            # Newton can creep beside a kink, so later attempts bisect in turns.
            inside = (guess > low) & (guess < high) & (attempt < 10 or attempt % 2 == 0)
            x = np.where(inside, guess, np.sqrt(low * high))
            x = np.where((guess >= high) & (high == untried) & under, high, x)
            if done.any():
                go = ~done
                which, x, low, high = which[go], x[go], low[go], high[go]
                target, untried = target[go], untried[go]
    return found


def cheapest_cycle(products: Products, high: Floats) -> Floats:
    """τ*: the cycle up to ``high`` at which each product's own cost rate is least."""

    def balance(length: Floats, which: Ints) -> tuple[Floats, Floats]:
        at = cycles(products, length, which)
        return length * at.marginal - at.running, length * at.curvature

    p = products
    with np.errstate(all="ignore"):
        classic = np.sqrt(2 * p.minor_cost / (p.holding_cost * p.demand))
        spoiling = (p.minor_cost / (p.spoilage_cost * p.demand * p.alpha)) ** (1 / (p.beta + 1))
    return reach(balance, p.minor_cost, np.fmin(classic, p.fresh_time + spoiling), high, 1e-5)


def lasts(products: Products, quantity: Floats, high: Floats) -> Floats:
    """How long each product's order of this ``quantity`` lasts, up to ``high``."""

    def ordered(length: Floats, which: Ints) -> tuple[Floats, Floats]:
        at = cycles(products, length, which)
        return at.quantity, at.extra_quantity

    finite = np.isfinite(quantity)
    found = reach(ordered, np.where(finite, quantity, 0), quantity / products.demand, high)
    return np.where(finite, found, high)
