"""What each size of today's line is expected to cost, if the rule places all later orders.

This is a rollout (Bertsekas, Tsitsiklis and Wu 1997): it does no worse than the rule, and nearly
always better. Every size meets the same courses of demand, so their differences are sharp. Stock
that is left at the end is worth what the rule would spend on serving that much demand.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from jrp_excel.model.products import Floats, Ints
from jrp_excel.ordering.effort import Effort
from jrp_excel.ordering.policy.rule import Rule, live, order_by, run_down
from jrp_excel.ordering.policy.situation import Situation
from jrp_excel.ordering.policy.tuning import Tuned

_FIRST_SIZES, _MOST_PASSES = 5, 14
_REACHES = np.array([4, 6, 10, 16])  # days after the delivery that are lived through
_FINE_ENOUGH = 0.2  # of the standard deviation of demand


class Curves(NamedTuple):
    """[product, point], by rising size from 0. Rows end in repeats of their last point."""

    steps: Floats
    cost: Floats

    @property
    def best(self) -> Floats:
        return self.steps[np.arange(len(self.steps)), self.cost.argmin(axis=1)]

    def at(self, steps: Floats) -> Floats:
        """[product, size]: the cost between the points."""
        above = (steps[:, :, None] > self.steps[:, None, :]).sum(axis=2)
        above = np.minimum(above, self.steps.shape[1] - 1)
        points = np.maximum(above - 1, 0), above
        (x0, x1), (y0, y1) = ([np.take_along_axis(each, n, 1) for n in points] for each in self)
        return np.where(
            steps == 0, self.cost[:, :1], y0 + (y1 - y0) * (steps - x0) / np.maximum(x1 - x0, 1)
        )

    def saving(self, steps: Floats) -> float:
        return float(self.cost[:, 0].sum() - self.at(steps[:, None]).sum())

    def joined(self, rows: Ints, more: "Curves") -> "Curves":
        """With more points for these products."""
        steps, cost = (np.pad(each, ((0, 0), (0, more.steps.shape[1])), "edge") for each in self)
        steps[rows, self.steps.shape[1] :], cost[rows, self.steps.shape[1] :] = more
        order = steps.argsort(axis=1, kind="stable")
        return Curves(np.take_along_axis(steps, order, 1), np.take_along_axis(cost, order, 1))


class Rollout:
    def __init__(self, situation: Situation, tuned: Tuned, effort: Effort) -> None:
        self.situation = replace(situation, shortage_cost=tuned.shortage_cost)
        self.tuned, self.closely = tuned, effort.closely
        self.paths = effort.paths if situation.demand.sd.any() else 1
        start, demand = situation.deliveries[0], situation.demand
        following = situation.delivery_from(start + 1)
        self.spread = demand.spread(0, following)[:, 0] / situation.step
        self.low, self.high = self._likely_sizes()

        stock = situation.opening.quantity.sum(axis=1) + self.high * situation.step
        lasts = np.minimum(situation.goods.life + 1, 2 * stock / (demand.daily + 1e-9))
        self.reach = _REACHES[np.searchsorted(_REACHES[:-1], lasts)]

    def curves(self) -> Curves:
        """A coarse look at each product's sizes, and then closer ones around the cheapest."""
        apart = np.maximum((self.high - self.low) / (_FIRST_SIZES - 1), 1)
        sizes = self.situation.legal(
            (self.low[:, None] + apart[:, None] * np.arange(_FIRST_SIZES)).round()
        )
        sizes = np.pad(sizes, ((0, 0), (1, 0)))
        everyone = np.arange(len(sizes))
        curves = Curves(sizes, self.costs(everyone, sizes))
        for _ in range(_MOST_PASSES):
            rows, sizes = self._closer(curves)
            if not len(rows):
                break
            curves = curves.joined(rows, Curves(sizes, self.costs(rows, sizes)))
        return curves

    def costs(self, rows: Ints, sizes: Floats) -> Floats:
        """[row, size]"""
        whole, costs = self.situation, np.zeros((len(self.situation), sizes.shape[1]))
        costs[rows] = sizes
        for reach in np.unique(self.reach[rows]):
            # Large and small orders can alternate, so one last day would favour one of them.
            ends = [whole.delivery_from(whole.deliveries[0] + int(reach))]
            ends += [whole.delivery_from(ends[0] + 1)] * self.closely
            for part in whole.parts(self.paths * sizes.shape[1], rows[self.reach[rows] == reach]):
                costs[part] = np.mean([self._lived(part, costs[part], end) for end in ends], axis=0)
        return costs[rows]

    def _lived(self, rows: Ints, sizes: Floats, days: int) -> Floats:
        situation = self.situation.take(rows)
        courses = situation.demand.courses(days, self.paths)
        first = sizes * situation.step[:, None]
        shelf = live(situation, self.tuned.rule.take(rows), courses, first)
        sells, later_cost = run_down(situation, shelf)
        cost = shelf.cost + situation.shortage_cost[:, None] * shelf.short + later_cost
        cost -= self.tuned.unit_cost[rows, None] * sells
        return cost.reshape(*first.shape, -1).mean(axis=2)

    def _likely_sizes(self) -> tuple[Floats, Floats]:
        """What a lean and a generous rule would order, with no line too small for them."""
        situation, rule = self.situation, self.tuned.rule
        safety = np.clip(rule.safety, 0, 2) + np.array([-0.8, 1.0])
        gap = situation.delivery_from(situation.deliveries[0] + 1) - situation.deliveries[0]
        both = Rule(safety, np.hstack([rule.cover // 2, rule.cover + gap * (rule.cover > 0)]))
        eager = replace(
            situation, lead=situation.deliveries[0], shortage_cost=np.full(len(situation), np.inf)
        )
        shelf = situation.opening.shelf(situation.goods, 2, np.float32)
        quantities = order_by(eager, both, shelf, situation.opening.coming)
        low, high = (quantities.T / situation.step).round()
        low = np.maximum(low, np.maximum(situation.least, (high / 8).round()))
        return low, np.maximum(high, low + (self.spread * 2).round())

    def _closer(self, curves: Curves) -> tuple[Ints, Floats]:
        """The products whose cheapest line has untried sizes beside it, and one on each side."""
        steps, situation = curves.steps, self.situation
        rows = np.arange(len(steps))
        best = steps[rows, np.where(steps > 0, curves.cost, np.inf).argmin(axis=1)][:, None]
        below = np.where(steps < best, steps, 0).max(axis=1, keepdims=True)
        above = np.where(steps > best, steps, np.inf).min(axis=1, keepdims=True)
        above = np.where(np.isinf(above), best + np.maximum(4 * (best - below), 2), above)
        sizes = situation.legal(np.hstack([np.ceil((below + best) / 2), (best + above) // 2]))
        new = (sizes[:, :, None] != steps[:, None, :]).all(axis=2)
        new &= np.abs(sizes - best) > _FINE_ENOUGH * self.spread[:, None]
        # No need to find the best of lines that are all clearly worse than none.
        gain = curves.cost[:, 0] - np.where(steps > 0, curves.cost, np.inf).min(axis=1)
        hopeless = (gain < 0) & (below[:, 0] == 0) & (gain < -0.9 * situation.goods.minor_cost)
        hopeless &= best[:, 0] < 0.5 * self.spread
        rows = np.flatnonzero(new.any(axis=1) & ~hopeless)
        return rows, sizes[rows]
