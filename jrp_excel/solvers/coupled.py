"""Branch and bound under a capacity or a minimum order value, which tie the products together.

Intervals of T are taken in order of their Lagrangian bound. On a narrow one, the sets of multiples
that the bound leaves open are listed, and the best are solved exactly.
"""

from __future__ import annotations

import heapq

import numpy as np

from jrp_excel.model.products import Floats
from jrp_excel.solvers import exact
from jrp_excel.solvers.beam import Listing, listing, promising
from jrp_excel.solvers.dual import dual
from jrp_excel.solvers.options import Options, options
from jrp_excel.solvers.polish import polish
from jrp_excel.solvers.space import Space
from jrp_excel.solvers.state import POINT, Found, Limit

# Without a time limit the search is bounded by counted work, so that it repeats exactly.
WORK = 2e8
GOOD_GAP = 1e-3
_PERSISTENCE = 6  # this many times the work while the gap is worse
_FIRST_WIDTH, _LAST_WIDTH = 128, 128 * 4**4
_NARROW, _VERY_NARROW = 1.02, 1.002
_FEW_PLANS = 3_000
_MANY_PRODUCTS = 25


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
        self.least = found.bound  # of the interval in hand, and so of all that are left
        self.work = 0
        self.persistence = _PERSISTENCE * max(1, len(space.best) / 3_000)

    def run(self) -> None:
        found = self.found
        self._add(found.bound, *self.space.first_cuts(6))
        while self.queue:
            self.least = self.queue[0][0]
            if self.least >= found.cutoff or not self._spend(100_000):
                break
            self._visit(*heapq.heappop(self.queue))
        least = self.queue[0][0] if self.queue else np.inf
        found.bound = max(found.bound, min(least, self.stuck, found.cutoff))

    def _spend(self, work: int) -> bool:
        """Count this work, and say whether the search may go on."""
        self.work += work
        good = self.least >= self.found.cost * (1 - GOOD_GAP)
        allowance = WORK * self.limit.effort * (1 if good else self.persistence)
        if self.limit.deadline is None and self.work > allowance:
            return False
        return not self.limit.reached(self.found.multiples is not None)

    def _add(self, bound: float, low: Floats, high: Floats) -> None:
        for start, end in zip(low.tolist(), high.tolist(), strict=True):
            heapq.heappush(self.queue, (bound, start, end, _FIRST_WIDTH))

    def _visit(self, bound: float, low: float, high: float, width: int) -> None:
        space, found = self.space, self.found
        floor = space.major_cost / high + space.floor.sum()
        if floor >= found.cutoff or (table := options(space, low, high)) is None:
            return
        self.work += 40 * len(table.owner)
        if found.multiples is None:
            # The smallest multiples have the least load and the most value: they fit if any do.
            self._try(table.multiple[table.first][None], low)

        widen = False
        if found.multiples is not None:
            relaxed = dual(table, found.cutoff, 1e-10 + (1 - low / high) / 1000)
            self.work += relaxed.work
            bound = max(bound, relaxed.bound)
            if bound < found.cutoff and len(table.first) > _MANY_PRODUCTS:
                self._try(relaxed.multiples, low)
            if bound < found.cutoff and (
                listed := self._list(table, relaxed.weights, low, high, width)
            ):
                bound = max(bound, min(listed.crowded, listed.dropped))
                widen = listed.dropped < listed.crowded and high <= low * _VERY_NARROW
        if bound >= found.cutoff:
            return
        if widen and width < _LAST_WIDTH:
            heapq.heappush(self.queue, (bound, low, high, 4 * width))
        elif widen or high <= low * (1 + POINT):
            self.stuck = min(self.stuck, bound)
        else:
            self._add(bound, *space.split(np.array([low]), np.array([high]), 3))

    def _list(
        self, table: Options, weights: Floats, low: float, high: float, width: int
    ) -> Listing | None:
        """Solve the best plans that the bound leaves open, unless there are far too many."""
        kept = promising(table, weights, self.found.cutoff)
        plans = np.log(np.bincount(table.owner[kept]).clip(1)).sum()
        if high > low * _NARROW and plans > np.log(_FEW_PLANS):
            return None
        most = int(np.clip(2_000 // len(table.first), 2, 64))
        listed = listing(table, kept, weights, self.found.cutoff, width, most, self._spend)
        if len(listed.multiples):
            self._try(listed.multiples, low)
        return listed

    def _try(self, multiples: Floats, start: float) -> None:
        self.work += 200_000 + 400 * multiples.size
        self.found.offer(*polish(self.space, multiples, start))
