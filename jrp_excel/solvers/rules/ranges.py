"""The cycles that each product's own rules allow, and the best of them."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from jrp_excel.model.cycle import LONGEST, cycles, horizon
from jrp_excel.model.problem import Supplier
from jrp_excel.model.products import Floats, Products
from jrp_excel.model.roots import SHORTEST, cheapest_cycle, lasts


class Ranges(NamedTuple):
    horizon: Floats  # by product, as all here: the longest cycle that can be computed
    shortest: Floats
    longest: Floats
    best: Floats
    floor: Floats  # the cost rate of the best cycle


def ranges_of(suppliers: Sequence[Supplier]) -> list[Ranges]:
    """Work out the ranges of one problem's suppliers in one pass, which is much the quickest."""
    products = Products.joined([supplier.products for supplier in suppliers])
    sizes = [len(supplier.products) for supplier in suppliers]
    capacity = np.repeat([supplier.settings.capacity or np.inf for supplier in suppliers], sizes)

    far = horizon(products)
    longest = np.minimum(far, products.shelf_life_days / suppliers[0].settings.unit_days)
    with np.errstate(divide="ignore"):
        most = np.fmin(products.max_order, capacity / products.unit_load)
    if most.min() < np.inf:
        longest = lasts(products, most, longest)
    shortest = np.full(len(products), SHORTEST)
    if products.min_order.any():
        shortest = lasts(products, products.min_order, far)
        shortest[shortest >= far] = 2 * LONGEST  # the minimum is out of reach
    best = np.minimum(np.maximum(cheapest_cycle(products, longest), shortest), longest)

    table = np.array([far, shortest, longest, best, cycles(products, best).rate])
    return [Ranges(*table[:, start:end]) for start, end in pairwise(accumulate(sizes, initial=0))]
