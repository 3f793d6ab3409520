"""Worksheet functions of one product, to fill down. All rates and times share one time unit."""

import math
from typing import Any

import numpy as np

from jrp_excel.errors import InputError, OutOfRangeError
from jrp_excel.model.cycle import cycles, horizon, stock
from jrp_excel.model.products import Floats, Products
from jrp_udfs.arguments import Cells, single_values


def JRP_ITEM_COST(
    cycle: Cells,
    demand: Cells,
    minor_cost: Cells,
    holding_cost: Cells,
    spoilage_cost: Cells = None,
    alpha: Cells = None,
    beta: Cells = None,
    fresh_time: Cells = None,
    demand_growth: Cells = None,
    decay_clock: Cells = None,
) -> float:
    """One product's cost of ordering, holding and waste per time unit, without the major cost."""
    product, length, values = _item(**locals())
    if values.get("alpha") and "spoilage_cost" not in values:
        raise InputError("spoilage_cost is needed with alpha. Give 0 if waste costs nothing.")
    return _finite(cycles(product, length).rate)


def JRP_ORDER_QTY(
    cycle: Cells,
    demand: Cells,
    alpha: Cells = None,
    beta: Cells = None,
    fresh_time: Cells = None,
    demand_growth: Cells = None,
    decay_clock: Cells = None,
) -> float:
    """How much of one product to order for a cycle: its demand, and what will spoil."""
    product, length, _ = _item(**locals())
    return _finite(cycles(product, length).quantity)


def JRP_WASTE(
    cycle: Cells,
    demand: Cells,
    alpha: Cells = None,
    beta: Cells = None,
    fresh_time: Cells = None,
    demand_growth: Cells = None,
    decay_clock: Cells = None,
) -> float:
    """How much of one product spoils in a cycle."""
    product, length, _ = _item(**locals())
    return _finite(cycles(product, length).waste)


def JRP_STOCK(
    age: Cells,
    cycle: Cells,
    demand: Cells,
    alpha: Cells = None,
    beta: Cells = None,
    fresh_time: Cells = None,
    demand_growth: Cells = None,
    decay_clock: Cells = None,
) -> float:
    """How much of one product is left at a time after its delivery."""
    product, length, values = _item(**locals())
    if values["age"] > values["cycle"] * (1 + 1e-12):
        raise OutOfRangeError("age is past the end of the cycle. Use MOD(age, cycle) to repeat it.")
    return _finite(stock(product, length, np.array([values["age"]])))


def _item(**given: Cells) -> tuple[Products, Floats, dict[str, Any]]:
    """The product, the length of its cycle, and the checked arguments."""
    needed = ("age", "cycle", "demand", "minor_cost", "holding_cost")
    values = single_values({name: given.pop(name) for name in needed if name in given}, given)
    if values.get("alpha") and "beta" not in values:
        raise InputError("beta is needed with alpha. Give 1 for a constant rate of decay.")
    columns = {"minor_cost": 0.0, "holding_cost": 0.0, **values}
    product = Products.of(("",), values.get("decay_clock") == "onset", **columns)
    if values["cycle"] > horizon(product)[0]:
        raise OutOfRangeError(
            "The cycle is too long: decay or growth takes the order past any real quantity. "
            "Check that it is in the same time unit as the rates."
        )
    return product, np.array([values["cycle"]]), values


def _finite(figures: Floats) -> float:
    if not math.isfinite(figures[0]):
        raise OutOfRangeError("These numbers have no finite answer. Check their units.")
    return float(figures[0])
