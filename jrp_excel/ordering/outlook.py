"""What an order or a calendar starts from: the demand to come, and this morning's stock."""

import numpy as np

from jrp_excel.model.problem import Supplier
from jrp_excel.model.products import Floats, Ints
from jrp_excel.ordering.day import Opening
from jrp_excel.ordering.demand.courses import Demand


def expected_demand(supplier: Supplier, days: int) -> Floats:
    """[product, day]"""
    return Demand.of(supplier, days).mean


def opening_stock(supplier: Supplier, demand: Demand | None = None) -> Opening:
    size, stock = len(supplier.products), supplier.stock
    if stock is None:
        return Opening(np.zeros((size, 0)), np.zeros((size, 0), np.intp), np.zeros((size, 1)))
    held = stock.quantity > 0
    product, quantity = stock.product[held], stock.quantity[held]
    day = np.nan_to_num(stock.delivered[held] - supplier.settings.today.toordinal()).astype(np.intp)
    coming = day > 0
    due = np.zeros((size, day.max(initial=0) + 1))
    np.add.at(due, (product[coming], day[coming]), quantity[coming])
    return Opening(*_lots(size, product[~coming], quantity[~coming], day[~coming]), due)


def _lots(size: int, product: Ints, quantity: Floats, day: Ints) -> tuple[Floats, Ints]:
    """Each product's lots in a row, with the newest last."""
    span = 1 - day.min(initial=0)
    keys, lot = np.unique(product * span - day, return_inverse=True)
    owner, age = np.divmod(keys, span)
    rank = np.arange(len(keys)) - np.searchsorted(owner, owner)
    quantities = np.zeros((size, rank.max(initial=-1) + 1))
    delivered = np.zeros(quantities.shape, np.intp)
    quantities[owner, -1 - rank] = np.bincount(lot, quantity)
    delivered[owner, -1 - rank] = -age
    return quantities, delivered
