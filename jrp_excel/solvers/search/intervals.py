"""Intervals of the basic cycle T, and how they are cut."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from jrp_excel.model.products import Floats, Ints, Mask
from jrp_excel.solvers.search.group import Group
from jrp_excel.solvers.search.ladder import Steps
from jrp_excel.solvers.search.pairs import Pairs

# An interval this narrow, relative to its size, is a single point.
POINT = 1e-13


class Intervals(NamedTuple):
    supplier: Ints  # by interval, as all here: the position in its group
    low: Floats
    high: Floats

    @property
    def is_point(self) -> Mask:
        return self.high <= self.low * (1 + POINT)

    def take(self, which: Ints | Mask) -> Intervals:
        return Intervals(self.supplier[which], self.low[which], self.high[which])

    def split(self, pieces: Ints) -> Intervals:
        """Cut each into its number of ``pieces``, whose ends are in one ratio."""
        pairs = Pairs(np.zeros_like(pieces), pieces)
        ratio = (self.high / self.low) ** (1 / pieces)
        low = pairs.spread(self.low) * pairs.spread(ratio) ** pairs.item
        high = np.roll(low, -1)
        high[pairs.first + pieces - 1] = self.high
        return Intervals(pairs.spread(self.supplier), np.minimum(low, high), high)

    def on_steps(self, steps: Steps) -> Intervals:
        """Shrink each to the whole steps in it, and drop those with none."""
        if not steps.size:
            return self
        low, high = steps.up(self.low), steps.down(self.high)
        return Intervals(self.supplier, low, high).take(low <= high)


def first_cuts(group: Group, cuts: Floats, coupled: bool = False) -> Intervals:
    """Cover each supplier's span with intervals that meet at ``cuts[supplier, cut]``."""
    low, high = (end[:, None] for end in group.spans(coupled))
    ends = np.hstack([low, np.clip(cuts, low, high), high])
    kept = ends[:, 1:] > ends[:, :-1] * (1 + 1e-15)
    kept[:, 0] |= ~kept.any(axis=1)  # a span of one point
    kept &= high > 0
    return Intervals(kept.nonzero()[0], ends[:, :-1][kept], ends[:, 1:][kept]).on_steps(group.steps)


def likely_cuts(group: Group, pieces: int) -> Floats:
    """Cuts for `first_cuts`: the optimum is seldom under a 40th of the joint cycle."""
    upper = np.minimum(group.joint_cycles, group.members.min(group.longest))
    return upper[:, None] * 40 ** np.linspace(-1, 0, pieces + 1)
