"""On one interval of T: each product's multiples as lines in 1/T, and the Lagrangian bound.

Cost and order quantity are convex in 1/T. So tangents lie below the cost and the load, and the
chord lies above the order value. With multipliers λ on the capacity and μ on the minimum value,
the products separate again, and the interval's two ends bound it.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from jrp_excel.model.cycle import cycles
from jrp_excel.model.products import Floats, Ints
from jrp_excel.solvers.space import SLACK, Space

_ZOOMS = 6
_GRID = np.linspace(-4, 4, 9)
_BLOCK = 200_000


@dataclass(frozen=True)
class Options:
    """The multiples worth a look, in order of product and size.

    ``lines[end, term, option]`` holds cost, load and minus the value, the last two as shares of
    their limits. A plan keeps the rules if these two, summed with ``base``, are at most 0.
    """

    owner: Ints
    multiple: Floats
    lines: Floats
    base: Floats  # [end, term]
    window: Floats  # [2, option]: from and to where each is allowed, with the ends as 0 and 1
    first: Ints  # each product's first option

    def least(self, weights: Floats) -> Floats:
        """Each product's least weighted sum of terms: [end, row of weights, product]."""
        return np.minimum.reduceat(weights @ self.lines, self.first, axis=2)

    def bounds(self, weights: Floats) -> Floats:
        rows = max(_BLOCK // len(self.owner), 1)
        parts = [weights[start : start + rows] for start in range(0, len(weights), rows)]
        return np.concatenate(
            [(self.least(part).sum(axis=2) + self.base @ part.T).min(axis=0) for part in parts]
        )

    def weights(self, scale: float) -> tuple[Floats, float, int]:
        """The best (1, λ, μ) on ever finer grids, its bound, and the sums that this took."""
        worst = np.maximum.reduceat(self.lines, self.first, axis=2).sum(axis=2) + self.base
        can_break = worst.max(axis=0)[1:] > 0
        centre, spacing, work = np.full(2, scale / 10), 1.0, 0
        for _ in range(_ZOOMS):
            load, value = (
                np.append(0, at * 10 ** (spacing * _GRID)) if breaks else np.zeros(1)
                for at, breaks in zip(centre, can_break, strict=True)
            )
            grid = weight_grid(load, value)
            bounds = self.bounds(grid)
            best = grid[bounds.argmax()]
            work += len(grid) * len(self.owner)
            can_break &= (best[1:] > 0) | (spacing > 0.1)
            centre = np.where(best[1:] > 0, best[1:], centre)
            spacing /= 4
        return best, float(bounds.max()), work


def weight_grid(load: Floats, value: Floats) -> Floats:
    grid = np.ones((len(load), len(value), 3))
    grid[:, :, 1], grid[:, :, 2] = load[:, None], value
    return grid.reshape(-1, 3)


def options(space: Space, low: float, high: float) -> Options | None:
    """The options on an interval, or ``None`` if the rules leave no plan there."""
    ladder, ends = space.ladder, np.array([[low], [high]])
    start = ladder.searchsorted(space.shortest * (1 - SLACK) / high)
    # Past the first multiple above the best cycle, cost and load both grow.
    stop = np.minimum(
        ladder.searchsorted(space.best / low) + 1,
        ladder.searchsorted(space.longest * (1 + SLACK) / low, side="right"),
    )
    counts = stop - start
    if counts.min() < 1:
        return None
    first = counts.cumsum() - counts
    owner = np.arange(len(counts)).repeat(counts)
    multiple = ladder[np.arange(len(owner)) + (start - first)[owner]]

    shortest, longest = space.shortest[owner], space.longest[owner]
    length = np.minimum(np.maximum(multiple * space.inside(*ends), shortest), longest)
    at = cycles(space.products, length, owner)
    reached = multiple * ends
    lines, base = np.zeros((2, 3, len(owner))), np.zeros((2, 3))
    cost = at.marginal + at.slope / reached
    lines[:, 0] = np.where(cost.min(axis=0) >= space.floor[owner], cost, space.floor[owner])
    base[:, 0] = space.major_cost / ends[:, 0]

    if space.capacity < np.inf:
        quantity = at.quantity + at.extra_quantity * length * (1 - length / reached)
        certain = space.products.demand[owner] * reached[0]
        quantity = np.where(quantity[0] >= certain / 2, quantity, certain)
        lines[:, 1] = quantity * space.load[owner] / space.capacity
        base[:, 1] = -1 - SLACK
    ones = (multiple == 1).nonzero()[0]
    if space.min_value > 0:
        index = np.tile(owner[ones], (2, 1))
        quantity = cycles(space.products, ends.repeat(len(ones), axis=1), index).quantity
        lines[:, 2, ones] = -quantity * space.price[index] / space.min_value
        base[:, 2] = 1 - SLACK
    elif space.needs_one:
        lines[:, 2, ones], base[:, 2] = -1, 1 - SLACK

    window = np.zeros((2, len(owner)))
    if high > low:
        allowed = np.array([shortest * (1 - SLACK), longest * (1 + SLACK)]) / multiple
        window = (1 / low - 1 / np.clip(allowed, low, high)) / (1 / low - 1 / high)
    table = Options(owner, multiple, lines, base, window, first)
    return table if table.bounds(np.eye(3)[1:]).max() <= 0 else None
