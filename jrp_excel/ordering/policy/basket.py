"""The cheapest lines that together fit the capacity and reach the minimum value.

A price on load and a reward for value bring the lines near the limits. Then one or two lines at a
time change, for as long as that mends a limit or lowers the cost.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from jrp_excel.model.products import Floats
from jrp_excel.ordering.policy.rollout import Curves
from jrp_excel.ordering.policy.situation import Situation

_OFFSETS = 14  # sizes tried on each side of a line
_PAIRED, _MOST_CHANGES = 400, 200


@dataclass(frozen=True)
class Limits:
    load: Floats  # [product]: of one step
    value: Floats
    capacity: float
    minimum: float

    def broken(self, load: Floats, value: Floats) -> Floats:
        """By what share of the limits these totals miss them."""
        over = np.maximum(load / max(self.capacity, 1e-12) - 1 - 1e-12, 0)
        return over + np.maximum(self.minimum - value * (1 + 1e-12), 0) / max(self.minimum, 1e-12)

    def kept_by(self, steps: Floats) -> bool:
        return not self.broken(steps @ self.load, steps @ self.value)


def fit(situation: Situation, curves: Curves, limits: Limits) -> Floats | None:
    """[product]: steps; None if no order within the limits was found."""
    rows = np.arange(len(situation))
    sizes = _around(situation, curves, curves.best)
    cost = curves.at(sizes)
    load, value = sizes * limits.load[:, None], sizes * limits.value[:, None]
    scale = float(np.ptp(cost, axis=1).sum()) + 1e-12

    def priced(price: float, reward: float) -> Floats:
        return sizes[rows, (cost + price * load - reward * value).argmin(axis=1)]

    def price_for(reward: float) -> float:
        unit = scale / max(limits.capacity, 1e-12)
        return _least(lambda x: priced(x, reward) @ limits.load <= limits.capacity, unit)

    unit = scale / max(limits.minimum, 1e-12)
    reward = _least(lambda x: priced(price_for(x), x) @ limits.value >= limits.minimum, unit)
    price = price_for(reward)
    # From just short of the minimum too: the last line that the reward adds may be a huge one.
    starts = [priced(price, each) for each in dict.fromkeys([reward, 0.98 * reward])]
    net = price * limits.load - reward * limits.value
    ends = [_improved(situation, curves, limits, start, net, 1e6 * scale) for start in starts]
    legal = [end for end in ends if limits.kept_by(end)]
    return min(legal, key=lambda end: curves.at(end[:, None]).sum(), default=None)


def _least(enough: Callable[[float], object], unit: float) -> float:
    if enough(0):
        return 0
    low, high = 1e-7 * unit, 1e3 * unit
    for _ in range(13):
        middle = (low * high) ** 0.5
        low, high = (low, middle) if enough(middle) else (middle, high)
    return high


def _around(situation: Situation, curves: Curves, steps: Floats) -> Floats:
    """[product, size]: none, this size, and others ever further from it."""
    power, count = np.linspace(0, 1, _OFFSETS), np.arange(1, _OFFSETS + 1)
    down, up = (
        np.maximum(np.maximum(room, 1)[:, None] ** power, count).round()
        for room in (steps - situation.least, curves.steps[:, -1] - steps)
    )
    sizes = steps[:, None] + np.hstack([-steps[:, None], 0 * steps[:, None], -down, up])
    return situation.legal(np.minimum(sizes, curves.steps[:, -1:]))


def _improved(
    situation: Situation, curves: Curves, limits: Limits, steps: Floats, net: Floats, fine: float
) -> Floats:
    steps = steps.copy()
    for _ in range(_MOST_CHANGES):
        sizes = _around(situation, curves, steps)
        change = sizes - steps[:, None]
        dearer = curves.at(sizes) - curves.at(steps[:, None])
        # The most promising changes, and no change at all as a partner for single ones.
        promise = np.where(change == 0, np.inf, dearer + net[:, None] * change)
        promise[:, 1:][sizes[:, 1:] == sizes[:, :-1]] = np.inf
        order = promise.argsort(axis=None)[: min(_PAIRED, np.isfinite(promise).sum())]
        product, size = np.unravel_index(np.append(order, 1), sizes.shape)
        moved = change[product, size]
        cost, load, value = (
            each[:, None] + each
            for each in (
                dearer[product, size],
                moved * limits.load[product],
                moved * limits.value[product],
            )
        )
        total = cost + fine * limits.broken(
            steps @ limits.load + load, steps @ limits.value + value
        )
        total[:-1, :-1][product[:-1, None] == product[:-1]] = np.inf
        pair = np.array(np.unravel_index(total.argmin(), total.shape))
        if total.min() > total[-1, -1] - 1e-15 * fine:
            break
        np.add.at(steps, product[pair], moved[pair])
    return steps
