"""One way of ordering, lived through real sales."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from jrp_excel.model.problem import Supplier
from jrp_excel.model.products import Floats
from jrp_excel.ordering.day import Goods, Shelf

WARM_UP = 7  # days that fill the empty shelves, and are not counted
Due = dict[int, Floats]  # what arrives on which day
# From this morning's shelf and what is due, the quantity of each product to order.
Policy = Callable[[Shelf, Due], Floats]


@dataclass(frozen=True, eq=False)
class Course:
    """The counted days. Arrays have an entry for each product, unless they say otherwise."""

    ordered: Floats  # [day, product]
    stock: Floats  # [day, product]: in the morning, with that day's delivery
    deliveries: int
    running_cost: Floats  # of lines, holding and waste
    sold: Floats
    short: Floats
    waste: Floats

    def costs(self, shortage_cost: Floats) -> Floats:
        return self.running_cost + shortage_cost * self.short

    def cost(self, supplier: Supplier, shortage_cost: Floats) -> float:
        return supplier.major_cost * self.deliveries + float(self.costs(shortage_cost).sum())


def lived(supplier: Supplier, sold: Floats, policy: Policy) -> Course:
    """From empty shelves, through ``sold`` [day, product]."""
    size, leads = len(supplier.products), supplier.lead_times
    shelf = Shelf(Goods.of(supplier, len(sold)))
    due: Due = defaultdict(lambda: np.zeros(size))
    ordered, stock, arrivals = np.zeros(sold.shape), np.zeros(sold.shape), np.zeros(len(sold), bool)

    def receive(day: int) -> None:
        if (quantity := due.pop(day, np.zeros(size))).any():
            shelf.receive(quantity[:, None])
            arrivals[day] = True

    def totals() -> Floats:
        return np.array([shelf.cost, shelf.sold, shelf.short, shelf.waste])[:, :, 0]

    before = totals()
    for day, demand in enumerate(sold):
        before = totals() if day == WARM_UP else before
        receive(day)
        ordered[day] = policy(shelf, dict(due))
        for lead in np.unique(leads).tolist():
            due[day + lead] += ordered[day] * (leads == lead)
        receive(day)
        stock[day] = shelf.on_hand[:, 0]
        shelf.pass_day(demand[:, None])
    counted = np.maximum(totals() - before, 0)
    return Course(ordered[WARM_UP:], stock[WARM_UP:], int(arrivals[WARM_UP:].sum()), *counted)
