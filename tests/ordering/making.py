"""Small suppliers, and a simulation of the day that shares nothing with the product's."""

import datetime as dt
import math

from jrp_excel.model.problem import Supplier
from jrp_excel.model.products import Products
from jrp_excel.model.settings import Settings

MONDAY = dt.date(2027, 3, 1)
PLAIN = {"demand": 10, "minor_cost": 0, "holding_cost": 0.01, "unit_price": 2}


def supplier(size=1, settings=None, **columns):
    products = Products.of(tuple(f"p{i}" for i in range(size)), **PLAIN | columns)
    given = {"major_cost": 0, "time_unit": "day", "start_date": MONDAY} | (settings or {})
    return Supplier(None, products, Settings(**given))


def live(orders, demands, life, alpha=0.0, beta=1.0, freshest_first=0.0):
    """One product, lot by lot. Gives the units lost, wasted and held."""
    lots, short, waste, held = [], 0.0, 0.0, 0.0

    def decay(start):
        before = sum(lot[1] for lot in lots)
        for lot in lots:
            age = lot[0] + start
            lot[1] *= math.exp(alpha * (age**beta - (age + 0.5) ** beta))
        return before - sum(lot[1] for lot in lots)

    for order, demand in zip(orders, demands, strict=True):
        lots.append([0, order])
        held += sum(lot[1] for lot in lots) / 2
        waste += decay(0)
        for share, queue in ((freshest_first, lots[::-1]), (1 - freshest_first, lots)):
            wanted = demand * share
            for lot in queue:
                taken = min(lot[1], wanted)
                lot[1], wanted = lot[1] - taken, wanted - taken
            short += wanted
        held += sum(lot[1] for lot in lots) / 2
        waste += decay(0.5)
        waste += sum(left for age, left in lots if age + 1 >= life)
        lots = [[age + 1, left] for age, left in lots if age + 1 < life]
    return short, waste, held
