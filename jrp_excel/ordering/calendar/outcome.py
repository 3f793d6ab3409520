"""A finished calendar. Days are numbered from today, which is 0."""

import datetime as dt
from dataclasses import dataclass
from typing import Literal

import numpy as np

from jrp_excel.model.fields import DAYS
from jrp_excel.model.problem import Supplier
from jrp_excel.model.products import Floats, Ints

# The plan as it stands, the quick walk alone, or the best that a search found.
Origin = Literal["plan", "quick", "search"]


@dataclass(frozen=True)
class Shortage:
    """The days on which one rule leaves one product short."""

    product: int
    days: tuple[int, ...]
    quantity: float
    rule: str  # the column or setting to ease
    orderable: bool = True  # False if even its smallest order breaks that rule


@dataclass(frozen=True, eq=False)
class Calendar:
    """One supplier's orders over the horizon."""

    supplier: Supplier
    origin: Origin
    arrivals: Ints  # [delivery]: the day, rising; repeated only where the plan has several a day
    quantity: Floats  # [product, delivery]
    cost: float  # of deliveries, lines, holding and waste in ``horizon_days`` days
    shortages: tuple[Shortage, ...] = ()
    notes: tuple[str, ...] = ()

    def date(self, day: int) -> dt.date:
        return self.supplier.settings.today + dt.timedelta(day)

    @property
    def yearly_cost(self) -> float:
        settings = self.supplier.settings
        return self.cost / settings.horizon_days * DAYS["year"]

    @property
    def values(self) -> Floats | None:
        """[delivery]; None without unit prices."""
        return self._totals(self.supplier.products.unit_price)

    @property
    def loads(self) -> Floats | None:
        return self._totals(self.supplier.products.unit_load)

    def short_after(self) -> dict[tuple[int, int], int]:
        """The first day that a product is short, by product and by the last delivery before."""
        found: dict[tuple[int, int], int] = {}
        for shortage in self.shortages:
            deliveries = np.searchsorted(self.arrivals, shortage.days, "right") - 1
            for delivery, day in zip(deliveries.tolist(), shortage.days, strict=True):
                if delivery >= 0:
                    found.setdefault((shortage.product, delivery), day)
        return found

    def _totals(self, each: Floats) -> Floats | None:
        absent = np.isnan(each)
        return None if absent.all() else np.where(absent, 0, each) @ self.quantity
