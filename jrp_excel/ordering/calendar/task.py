"""What calendars must provide and keep to, for several suppliers at once.

A case is whatever an order is a whole number of: the case pack, one piece, or else a power of ten
of at most a hundredth of a day's demand.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from jrp_excel.model.problem import Plan, Supplier
from jrp_excel.model.products import Floats, Ints, Mask, Products
from jrp_excel.ordering.day import Goods, Opening, Shelf, open_days
from jrp_excel.ordering.outlook import expected_demand, opening_stock

CRUMB = 1e-6  # of a case: less than this is a rounding error
_SPOILED = 1e-4  # nothing is bought for a day on which a smaller share of it is left


class Lines(NamedTuple):
    """The terms of each product's order lines, in cases. The axis is the product."""

    size: Floats  # units in a case
    least: Floats
    most: Floats  # below ``least`` where it cannot be ordered at all
    load: Floats
    price: Floats

    def take(self, index: Ints | slice) -> "Lines":
        return Lines(*(each[index] for each in self))


class Lived(NamedTuple):
    """A calendar, and what comes of it."""

    cases: Floats  # [product, day]
    short: Floats  # [product, day]: units
    cost: Floats  # [supplier]
    missed: Floats  # [supplier]: what is short though `in_reach`, in days of one product's demand


@dataclass(frozen=True, eq=False)
class Task:
    """The products of these plans, one supplier after another."""

    plans: Sequence[Plan]
    starts: Ints  # [supplier + 1]: its first product
    capacity: Floats  # [supplier, day]: what the orders on their way leave of it
    open: Mask  # [supplier, day]
    goods: Goods
    opening: Opening
    lines: Lines
    lead: Ints  # [product]
    demand: Floats  # [product, day]
    allowed: Mask  # [product, day]: it can arrive
    noon: Floats  # [product, age]: the share of a delivery that is left to sell

    @classmethod
    def of(cls, plans: Sequence[Plan]) -> Self:
        """The plans must agree in `span`, ``start_date`` and ``freshest_first``."""
        suppliers = [plan.supplier for plan in plans]
        settings, days = suppliers[0].settings, span(suppliers[0])
        sizes = [len(each.products) for each in suppliers]
        starts, owner = np.cumsum([0, *sizes]), np.repeat(np.arange(len(plans)), sizes)
        products = Products.joined([each.products for each in suppliers])
        together = Supplier(None, products, settings)
        opening = _opening(suppliers, starts, days)
        oldest = days - min(opening.delivered.min(initial=0), 0)
        goods = Goods.of(together, oldest)
        noon = goods.at_noon(min(days, goods.life.max()))

        lead, day = np.concatenate([each.lead_times for each in suppliers]), np.arange(days)
        is_open = _open_days(suppliers, days)
        begun, ended = day >= lead[:, None], day >= lead[:, None] + settings.horizon_days
        allowed = is_open[owner] & begun & ~ended
        # Without a count, the shelves are empty on the morning that the product can first come.
        counted = np.array([each.stock is not None for each in suppliers])[owner]
        first = np.where(counted, 0, np.maximum(allowed.argmax(axis=1), lead))
        apart = suppliers if any(each.sales is not None for each in suppliers) else [together]
        demand = np.concatenate([expected_demand(each, days) for each in apart])
        demand = demand * _growth(plans, products)[:, None] * ((day >= first[:, None]) & ~ended)

        limit = np.array([each.settings.capacity or np.inf for each in suppliers])
        taken = np.add.reduceat(
            np.nan_to_num(products.unit_load)[:, None] * opening.due, starts[:-1]
        )
        return cls(
            plans,
            starts,
            np.maximum(limit[:, None] - taken, 0),
            is_open,
            goods,
            opening,
            _lines(products, demand.max(axis=1), limit[owner]),
            lead,
            demand,
            allowed,
            noon * (noon >= _SPOILED),
        )

    @property
    def days(self) -> int:
        return int(self.demand.shape[1])

    @property
    def end(self) -> Ints:
        """[product]: the morning on which its part of the calendar ends."""
        return self.lead + self.plans[0].supplier.settings.horizon_days

    @cached_property
    def in_reach(self) -> Mask:
        """[product, day]: whether any order could be on sale then."""
        day, orderable = np.arange(self.days), self.lines.most >= self.lines.least
        latest = np.where(self.allowed & orderable[:, None], day, -self.days)
        age = day - np.maximum.accumulate(latest, axis=1)
        reached: Mask = age < np.count_nonzero(self.noon, axis=1)[:, None]
        return reached

    @property
    def owner(self) -> Ints:
        """[product]: its supplier."""
        return np.repeat(np.arange(len(self.plans)), np.diff(self.starts))

    @property
    def min_value(self) -> Floats:
        return np.array([plan.supplier.settings.min_order_value or 0.0 for plan in self.plans])

    def rows(self, supplier: int) -> slice:
        return slice(self.starts[supplier], self.starts[supplier + 1])

    def by_supplier(self, values: Floats | Mask) -> Floats:
        """Sum [product, ...] to [supplier, ...]."""
        return np.add.reduceat(values, self.starts[:-1], dtype=float)

    def take(self, suppliers: Sequence[int]) -> Self:
        chosen = list(suppliers)
        rows = np.concatenate([np.arange(self.starts[n], self.starts[n + 1]) for n in chosen])
        return replace(
            self,
            plans=[self.plans[n] for n in chosen],
            starts=np.cumsum([0, *np.diff(self.starts)[chosen]]),
            capacity=self.capacity[chosen],
            open=self.open[chosen],
            goods=self.goods.take(rows),
            opening=self.opening.take(rows),
            lines=self.lines.take(rows),
            lead=self.lead[rows],
            demand=self.demand[rows],
            allowed=self.allowed[rows],
            noon=self.noon[rows],
        )

    def pass_day(self, shelf: Shelf, cases: Floats | None = None) -> Floats:
        """Live through the shelf's next day with this delivery. Gives the units short."""
        day, before = shelf.day, shelf.short[:, 0].copy()
        if self.opening.due[:, day].any():
            shelf.put(self.opening.due[:, day, None], day)
        if cases is not None and cases.any():
            shelf.receive((cases * self.lines.size)[:, None])
        _close_up(shelf)
        shelf.pass_day(self.demand[:, day, None])
        short: Floats = shelf.short[:, 0] - before
        return short * (short > 10 * CRUMB * self.lines.size)

    def uncovered(self) -> Floats:
        """[product, day]: the demand that the stock and the orders on their way do not serve."""
        if not self.opening.quantity.any() and not self.opening.due.any():
            return self.demand.copy()
        shelf = self.opening.shelf(self.goods)
        return np.array([self.pass_day(shelf) for _ in range(self.days)]).T

    def live(self, cases: Floats) -> Lived:
        """Each product's costs count from the first day on which an order could arrive."""
        shelf, short = self.opening.shelf(self.goods), np.zeros_like(self.demand)
        cost, end = np.zeros(len(cases)), self.end
        for day in range(self.days):
            if (begins := self.lead == day).any():
                cost -= begins * shelf.cost[:, 0]
            short[:, day] = self.pass_day(shelf, cases[:, day])
            if (ends := end == day + 1).any():
                cost += ends * shelf.cost[:, 0]
        major = np.array([plan.supplier.major_cost for plan in self.plans])
        deliveries = (self.by_supplier(cases) > 0).sum(axis=1)
        missed = (short * self.in_reach).sum(axis=1) / np.maximum(self.demand.max(axis=1), 1e-300)
        return Lived(
            cases, short, self.by_supplier(cost) + major * deliveries, self.by_supplier(missed)
        )


def span(supplier: Supplier) -> int:
    """The days from today until the last product's calendar ends."""
    return int(supplier.lead_times.max()) + supplier.settings.horizon_days


def _lines(products: Products, daily: Floats, capacity: Floats) -> Lines:
    fine = 10 ** np.floor(np.log10(np.where(daily > 0, daily, 1)) - 2)
    # Limits that are closer together than that are the one quantity that can be ordered.
    fine = np.where(products.max_order - products.min_order < fine, products.max_order, fine)
    size = np.where(np.isnan(products.step), fine, products.step)
    load = np.nan_to_num(products.unit_load) * size
    with np.errstate(divide="ignore"):
        most = np.floor(np.minimum(products.max_order / size, capacity / load) + 1e-9)
    least = np.maximum(np.ceil(products.min_order / size - 1e-9), 1)
    return Lines(size, least, most, load, np.nan_to_num(products.unit_price) * size)


def _open_days(suppliers: Sequence[Supplier], days: int) -> Mask:
    """[supplier, day]. Most suppliers share their days with others."""
    keys = [(each.settings.delivery_days, each.settings.closed_dates) for each in suppliers]
    kinds = dict(zip(keys, suppliers, strict=True))
    found = {key: open_days(each.settings, days) for key, each in kinds.items()}
    return np.array([found[key] for key in keys])


def growing(supplier: Supplier) -> Mask:
    """[product]: its demand grows between deliveries, and no forecast stands in for that."""
    grows = supplier.products.demand_growth > 0
    return grows if supplier.sales is None else grows & ~supplier.sales.sold.any(axis=1)


def _growth(plans: Sequence[Plan], products: Products) -> Floats:
    """[product]: its mean demand over its planned cycle, as a share of the first moment's."""
    cycles = np.concatenate([p.multiples * p.cycle * growing(p.supplier) for p in plans])
    rise = products.demand_growth * cycles
    share: Floats = np.divide(np.expm1(rise), rise, out=np.ones_like(rise), where=rise > 0)
    return share


def _opening(suppliers: Sequence[Supplier], starts: Ints, days: int) -> Opening:
    counted = {
        start: opening_stock(each)
        for start, each in zip(starts.tolist(), suppliers, strict=False)
        if each.stock is not None
    }
    size, lots = starts[-1], max((each.quantity.shape[1] for each in counted.values()), default=0)
    joined = Opening(
        np.zeros((size, lots)), np.zeros((size, lots), np.intp), np.zeros((size, days))
    )
    for start, each in counted.items():
        for whole, part in zip(joined, each, strict=True):
            whole[start : start + len(part), : part.shape[1]] = part[:, : whole.shape[1]]
    return joined


def _close_up(shelf: Shelf) -> None:
    """Move each product's lots up into its empty places, so that few lots need a day's work."""
    for newer, older in pairwise(reversed(shelf.lots)):
        empty = newer.quantity == 0
        np.copyto(newer.quantity, older.quantity, where=empty)
        np.copyto(newer.delivered, older.delivered, where=empty[:, 0])
        np.copyto(older.quantity, 0, where=empty)
