"""The state that the searches share: the best plan, the bound, and when to stop."""

from __future__ import annotations

import time
from dataclasses import dataclass

import numpy as np

from jrp_excel.model.products import Floats

# Under half of the gap that counts as optimal, which leaves the rest to the quadrature.
TOLERANCE = 4e-10
# Seconds that a search may overrun its time limit while it has no plan at all.
GRACE = 2.0


@dataclass
class Incumbent:
    """The best plan so far. An infinite ``bound`` proves that there is none."""

    cost: float = np.inf
    cycle: float = 0.0
    multiples: Floats | None = None
    bound: float = 0.0

    def offer(self, cost: Floats, cycle: Floats, multiples: Floats) -> None:
        """Keep the cheapest of these plans, if it is no worse."""
        if len(cost) and cost[best := cost.argmin()] <= min(self.cost, 1e300):
            self.cost, self.cycle = float(cost[best]), float(cycle[best])
            self.multiples = multiples[best]

    @property
    def cutoff(self) -> float:
        """What has this bound or more needs no further search."""
        return self.cost * (1 - TOLERANCE)

    @property
    def closed(self) -> bool:
        return self.bound >= self.cutoff


@dataclass(frozen=True)
class Limit:
    """When to stop with the bound still open."""

    deadline: float | None = None
    effort: float = 1.0  # scales the work spent on coupled rules when there is no deadline
    any_plan: bool = False  # only whether a plan exists is asked

    @classmethod
    def after(cls, seconds: float | None, effort: float = 1.0) -> Limit:
        return cls(None if seconds is None else time.monotonic() + seconds, effort)

    def reached(self, has_plan: bool) -> bool:
        if self.any_plan and has_plan:
            return True
        grace = 0 if has_plan else GRACE
        return self.deadline is not None and time.monotonic() >= self.deadline + grace
