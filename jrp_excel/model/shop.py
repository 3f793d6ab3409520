"""A shop's own records: what it sold, and what it has."""

import datetime as dt
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from jrp_excel.model.products import Floats, Ints, Mask

RECENT_DAYS = 56


@dataclass(frozen=True, eq=False)
class Sales:
    """Units sold on each day from ``first`` to the last on record, which may be long before today.

    A product that never sold has a row of zeros.
    """

    first: dt.date
    sold: Floats  # [product, day], from 0 up
    trading: Mask  # [day]: whether the shop sold anything at all, from any supplier
    # Sales that were given by week or month are spread evenly over so many days.
    period_days: float = 1.0
    gives_demand: Mask | None = None  # [product]: its steady demand is `daily_rate`, not the user's

    @property
    def end(self) -> dt.date:
        """The day after the last on record."""
        return self.first + dt.timedelta(len(self.trading))

    def daily_rate(self) -> Floats:
        """Each product's mean sales a day in the last eight weeks, or since its first sale.

        Weekly shut days count, as a plan's days do, but a closure of a week or more does not. A
        product that has not sold in those weeks has the mean of its whole history.
        """
        # Days that share a spell are a trading day and the shut days that follow it.
        spell = self.trading.cumsum()
        counted = np.flatnonzero(self.trading | (np.bincount(spell)[spell] <= 7))
        if not len(counted):
            return np.zeros(len(self.sold))
        history = len(counted) - np.searchsorted(counted, (self.sold > 0).argmax(axis=1))
        recent = self.sold[:, counted[-RECENT_DAYS:]].sum(axis=1)
        ever = self.sold.sum(axis=1) / np.maximum(history, 1)
        return np.where(recent > 0, recent / np.clip(history, 1, RECENT_DAYS), ever)

    def take(self, index: Ints) -> Self:
        gives = None if self.gives_demand is None else self.gives_demand[index]
        return replace(self, sold=self.sold[index], gives_demand=gives)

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
