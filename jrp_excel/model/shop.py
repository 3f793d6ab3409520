"""A shop's own records: what it sold, and what it has."""

import datetime as dt
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from jrp_excel.model.products import Floats, Ints, Mask


@dataclass(frozen=True, eq=False)
class Sales:
    """Units sold on each day from ``first`` on. A product that never sold has a row of zeros."""

    first: dt.date
    sold: Floats  # [product, day], from 0 up
    trading: Mask  # [day]: whether the shop sold anything at all, from any supplier
    # Sales that were given by week or month are spread evenly over so many days.
    period_days: float = 1.0

    def take(self, index: Ints) -> Self:
        return replace(self, sold=self.sold[index])

    def before(self, date: dt.date) -> Self:
        days = max((date - self.first).days, 0)
        return replace(self, sold=self.sold[:, :days], trading=self.trading[:days])


@dataclass(frozen=True, eq=False)
class Stock:
    """What is on the shelf and on its way, with an entry for each lot."""

    product: Ints
    quantity: Floats
    delivered: Floats  # a date's ordinal: after today if it is on its way, NaN if it is not known

    def take(self, index: Ints) -> Self:
        """The lots of these products, which are numbered afresh in this order."""
        size = max(index.max(initial=0), self.product.max(initial=0)) + 1
        place = np.full(size, -1)
        place[index] = np.arange(len(index))
        kept = place[self.product] >= 0
        return type(self)(place[self.product[kept]], self.quantity[kept], self.delivered[kept])
