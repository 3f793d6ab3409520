"""Rows of unequal length in one flat array, such as intervals of T, each with its products."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from jrp_excel.model.products import Floats, Ints

Array = TypeVar("Array", bound=NDArray[Any])


class Pairs:
    """Row r is paired with the ``sizes[r]`` items from ``starts[r]`` on. No row is empty.

    >>> pairs = Pairs(starts=np.array([5, 0]), sizes=np.array([2, 3]))
    >>> pairs.item.tolist(), pairs.sum(pairs.item * 1.0).tolist()
    ([5, 6, 0, 1, 2], [11.0, 3.0])
    """

    def __init__(self, starts: Ints, sizes: Ints) -> None:
        self.starts, self.sizes = starts, sizes
        self.first = sizes.cumsum() - sizes  # each row's first pair

    @cached_property
    def item(self) -> Ints:
        shift = self.spread(self.starts - self.first)
        return shift + np.arange(len(shift))

    def spread(self, by_row: Array) -> Array:
        """Each row's value for each of its pairs. Here and below, along the last axis."""
        return by_row.repeat(self.sizes, axis=-1)  # type: ignore[return-value]

    def sum(self, by_pair: Floats) -> Floats:
        return np.add.reduceat(by_pair, self.first, axis=-1)

    def min(self, by_pair: Floats) -> Floats:
        return np.fmin.reduceat(by_pair, self.first, axis=-1)

    def max(self, by_pair: Floats) -> Floats:
        return np.fmax.reduceat(by_pair, self.first, axis=-1)

    def argmin(self, by_pair: Floats) -> Ints:
        """The first pair with each row's least value. No value may be NaN."""
        ties = (by_pair == self.spread(self.min(by_pair))).nonzero()[0]
        return ties[ties.searchsorted(self.first)]

    def within(self, rows: Ints) -> Pairs:
        """Only these rows, whose items are then the places of their pairs here."""
        return Pairs(self.first[rows], self.sizes[rows])

    def blocks(self, most: int) -> Iterator[tuple[slice, Pairs]]:
        """Parts of up to ``most`` pairs, each with its rows. A row may go on in the next part."""
        ends = self.first + self.sizes
        total = int(ends[-1])
        size = -(-total // -(-total // most))  # equal parts
        for start in range(0, total, size):
            stop = min(start + size, total)
            rows = slice(ends.searchsorted(start, "right"), ends.searchsorted(stop) + 1)
            first = np.maximum(self.first[rows], start)
            skipped = first - self.first[rows]
            yield rows, Pairs(self.starts[rows] + skipped, np.minimum(ends[rows], stop) - first)
