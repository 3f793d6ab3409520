"""One day's events, for the order, the delivery days, the calendar and the replay alike.

1. Morning: deliveries arrive, at age 0. Stock is counted, and the order is placed.
2. Each lot decays for half a day.
3. Noon: the share ``freshest_first`` of demand takes the newest lot, and the rest the oldest.
   What is missing is lost.
4. Each lot decays for half a day. One that has been on sale for its shelf life is thrown away.

Days are numbered from today, which is 0. A path is one course that demand or orders may take.
"""

import datetime as dt
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple, Self

import numpy as np

from jrp_excel.model.problem import Supplier
from jrp_excel.model.products import Floats, Ints, Mask
from jrp_excel.model.settings import Settings

FOREVER = 100_000  # days


def open_days(settings: Settings, days: int, first: int = 0) -> Mask:
    """Whether the supplier delivers on each of so many days from day ``first``."""
    start = settings.today + dt.timedelta(first)
    weekdays = (start.weekday() + np.arange(days)) % 7
    closed = [(date - start).days for date in settings.closed_dates]
    return np.isin(weekdays, settings.delivery_days or range(7)) & ~np.isin(np.arange(days), closed)


@dataclass(frozen=True, eq=False)
class Goods:
    """What a day needs to know of each product. The arrays' first axis is the product."""

    freshest_first: float
    morning: Floats  # [product, age]: the share that is left at noon
    afternoon: Floats  # [product, age]: the share of the rest that is there the next morning
    life: Ints  # days on sale
    minor_cost: Floats
    holding_cost: Floats  # a day
    spoilage_cost: Floats

    @classmethod
    def of(cls, supplier: Supplier, oldest: int) -> Self:
        """Stock that is older than ``oldest`` days decays as it did on that day."""
        p, unit_days = supplier.products, supplier.settings.unit_days
        life = np.clip(np.floor(p.shelf_life_days + 1e-9), 1, FOREVER).astype(np.intp)
        ages = np.arange(2 * min(oldest, life.max()) + 3) / 2 / unit_days
        start = p.onset_age[:, None]
        with np.errstate(all="ignore"):
            since = np.maximum(ages - p.fresh_time[:, None], 0)
            decay = p.alpha[:, None] * (
                (start + since) ** p.beta[:, None] - start ** p.beta[:, None]
            )
            kept = np.nan_to_num(np.exp(-np.diff(np.where(p.alpha[:, None] > 0, decay, 0))))
        return cls(
            supplier.settings.freshest_first,
            kept[:, 0::2],
            kept[:, 1::2],
            life,
            p.minor_cost,
            p.holding_cost / unit_days,
            p.discard_cost,
        )

    def __len__(self) -> int:
        return len(self.life)

    def take(self, index: Ints) -> Self:
        return replace(self, **{f.name: getattr(self, f.name)[index] for f in fields(self)[1:]})

    def kept(self, age: Ints) -> tuple[Floats, Floats]:
        """What survives the morning and the afternoon, of lots of these ages: [product, ...]."""
        rows = np.arange(len(age)).reshape(-1, *[1] * (age.ndim - 1))
        column, life = np.minimum(np.maximum(age, 0), self.morning.shape[1] - 1), self.life[rows]
        return (
            self.morning[rows, column] * (age < life),
            self.afternoon[rows, column] * (age + 1 < life),
        )

    def at_noon(self, days: int) -> Floats:
        """[product, age]: the share of a delivery that is left to sell, if none was sold before."""
        morning, afternoon = self.kept(np.broadcast_to(np.arange(days), (len(self), days)))
        morning[:, 1:] *= np.cumprod(morning * afternoon, axis=1)[:, :-1]
        return morning


class Lot(NamedTuple):
    quantity: Floats  # [product, path]
    delivered: Ints  # [product]: the day


class Shelf:
    """The stock of many products on many paths, and its totals so far, each [product, path]."""

    def __init__(self, goods: Goods, paths: int = 1, dtype: Any = np.float64) -> None:
        self.goods, self.day = goods, 0
        self.lots: list[Lot] = []  # the oldest first
        totals = np.zeros((5, len(goods), paths), dtype)
        self.received, self.sold, self.short, self.lines, self._held = totals

    def put(self, quantity: Floats, delivered: Ints | int) -> None:
        """Add stock that is no older than any on the shelf."""
        own = np.empty_like(self.received)
        own[:] = quantity
        self.received += own
        self.lots.append(Lot(own, np.zeros(len(own), np.intp) + delivered))

    def receive(self, quantity: Floats) -> None:
        """This morning's delivery."""
        self.put(quantity, self.day)
        self.lines += quantity > 0

    def pass_day(self, demand: Floats) -> None:
        """Live from the morning's count to the next morning, with this demand."""
        evenings = []
        for quantity, delivered in self.lots:
            morning, evening = self.goods.kept((self.day - delivered)[:, None])
            self._held += quantity
            quantity *= morning.astype(quantity.dtype)
            evenings.append(evening.astype(quantity.dtype))

        fresh = self.goods.freshest_first
        self.sold += demand
        for share, lots in ((fresh, self.lots[::-1]), (1 - fresh, self.lots)):
            if share:
                wanted = np.multiply(demand, share, out=np.empty_like(self.sold))
                for quantity, _ in lots:
                    taken = np.minimum(quantity, wanted)
                    quantity -= taken
                    wanted -= taken
                self.short += wanted
                self.sold -= wanted

        for (quantity, _), evening in zip(self.lots, evenings, strict=True):
            self._held += quantity
            quantity *= evening
        self.day += 1
        while self.lots and not self.lots[0].quantity.any():
            del self.lots[0]

    @property
    def on_hand(self) -> Floats:
        return sum((lot.quantity for lot in self.lots), np.zeros_like(self.sold))

    @property
    def waste(self) -> Floats:
        return self.received - self.sold - self.on_hand

    @property
    def cost(self) -> Floats:
        """Of order lines, holding and waste. Deliveries and lost demand are the caller's."""
        goods = self.goods
        return (
            goods.minor_cost[:, None] * self.lines
            + goods.holding_cost[:, None] * self._held / 2
            + goods.spoilage_cost[:, None] * self.waste
        )


class Opening(NamedTuple):
    """This morning's stock and the orders on their way."""

    quantity: Floats  # [product, lot], the oldest first; 0 where a product has fewer lots
    delivered: Ints  # [product, lot]: the day, up to 0
    due: Floats  # [product, day]: what arrives on that morning; nothing on day 0

    @classmethod
    def empty(cls, size: int) -> "Opening":
        return cls(np.zeros((size, 0)), np.zeros((size, 0), np.intp), np.zeros((size, 1)))

    def take(self, index: Ints) -> "Opening":
        return Opening(self.quantity[index], self.delivered[index], self.due[index])

    @property
    def coming(self) -> list[tuple[int, Floats]]:
        """Each day with a delivery, and its quantities [product, 1]."""
        days = np.flatnonzero(self.due.any(axis=0)).tolist()
        return [(day, self.due[:, day, None].astype(np.float32)) for day in days]

    def shelf(self, goods: Goods, paths: int = 1, dtype: Any = np.float64) -> Shelf:
        shelf = Shelf(goods, paths, dtype)
        for quantity, delivered in zip(self.quantity.T, self.delivered.T, strict=True):
            if quantity.any():
                shelf.put(quantity[:, None], delivered)
        return shelf
