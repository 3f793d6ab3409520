"""Branch and bound under a capacity or a minimum order value, which tie the products together.

Intervals of T are taken in order of their Lagrangian bound. On a narrow one, the sets of multiples
that the bound leaves open are listed, and the best are solved exactly.
"""

from __future__ import annotations

import heapq

import numpy as np

from jrp_excel.model.products import Floats
from jrp_excel.solvers import exact
from jrp_excel.solvers.beam import listing, promising
from jrp_excel.solvers.options import Options, options
from jrp_excel.solvers.polish import polish
from jrp_excel.solvers.space import Space
from jrp_excel.solvers.state import POINT, Found, Limit

# Without a time limit the search is bounded by counted work, so that it repeats exactly.
WORK = 4e8
GOOD_GAP = 1e-3
_FIRST_WIDTH, _LAST_WIDTH = 128, 128 * 4**4
_NARROW, _VERY_NARROW = 1.02, 1.002
_FEW_PLANS = 3_000


def search(space: Space, limit: Limit, hint: Floats | None = None) -> Found:
    """The cheapest plan under all rules. ``hint`` holds multiples that may be good."""
    relaxed = exact.search(space, limit)
    found = Found(bound=relaxed.bound)
    if relaxed.multiples is None:
        return found
    starts = [relaxed.multiples] if hint is None else [relaxed.multiples, hint]
    found.offer(*polish(space, np.array(starts), relaxed.cycle))
    if not found.closed:
        _Search(space, found, limit).run()
    return found


class _Search:
    def __init__(self, space: Space, found: Found, limit: Limit) -> None:
        self.space, self.found, self.limit = space, found, limit
        self.queue: list[tuple[float, float, float, int]] = []  # bound, low, high, beam width
        self.stuck = np.inf  # the least bound of what cannot be searched further
        self.work = 0

    def run(self) -> None:
        found = self.found
        self._add(found.bound, *self.space.first_cuts(6))
        while self.queue and self.queue[0][0] < found.cutoff and not self._must_stop():
            self._visit(*heapq.heappop(self.queue))
        least = self.queue[0][0] if self.queue else np.inf
        found.bound = max(found.bound, min(least, self.stuck, found.cutoff))

    def _must_stop(self) -> bool:
        has_plan = self.found.multiples is not None
        if self.limit.deadline is None:
            good = self.queue[0][0] >= self.found.cost * (1 - GOOD_GAP)
            if self.work > WORK * self.limit.effort * (1 if good else 8):
                return True
        return self.limit.reached(has_plan)

    def _add(self, bound: float, low: Floats, high: Floats) -> None:
        for ends in zip(low.tolist(), high.tolist(), strict=True):
            heapq.heappush(self.queue, (bound, *ends, _FIRST_WIDTH))

    def _visit(self, bound: float, low: float, high: float, width: int) -> None:
        space, found = self.space, self.found
        self.work += 100_000
        if space.major_cost / high + space.floor.sum() >= found.cutoff:
            return
        table = options(space, low, high)
        if table is None:
            return
        weights, own_bound, work = table.weights(space.major_cost / high + space.floor.sum())
        self.work += work + 40 * len(table.owner)
        bound = max(bound, own_bound)
        if bound >= found.cutoff:
            return
        if found.multiples is None:
            self._try_leanest(table, low)

        kept = promising(table, weights, found.cutoff)
        plans = np.log(np.bincount(table.owner[kept]).clip(1)).sum()
        if high <= low * _NARROW or plans <= np.log(_FEW_PLANS):
            most = int(np.clip(2_000 // len(space.best), 2, 64))
            listed = listing(table, kept, weights, found.cutoff, width, most)
            self.work += listed.work + 400 * listed.multiples.size
            if len(listed.multiples):
                found.offer(*polish(space, listed.multiples, low))
            bound = max(bound, min(listed.crowded, listed.dropped))
            if bound >= found.cutoff:
                return
            single = high <= low * (1 + POINT)
            if single or (high <= low * _VERY_NARROW and listed.dropped < listed.crowded):
                if width < _LAST_WIDTH:
                    heapq.heappush(self.queue, (bound, low, high, 4 * width))
                else:
                    self.stuck = min(self.stuck, bound)
                return
        self._add(bound, *space.split(np.array([low]), np.array([high]), 3))

    def _try_leanest(self, table: Options, start: float) -> None:
        """The smallest multiples have the least load and the most value: they fit if any do."""
        self.found.offer(*polish(self.space, table.multiple[table.first][None], start))
