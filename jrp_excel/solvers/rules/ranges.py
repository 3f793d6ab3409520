"""The cycles that each product's own rules allow, and the best of them."""

from typing import NamedTuple

import numpy as np

from jrp_excel.model.cycle import LONGEST, cycles, horizon
from jrp_excel.model.products import Floats, Products
from jrp_excel.model.roots import SHORTEST, cheapest_cycle, lasts


class Ranges(NamedTuple):
    horizon: Floats  # by product, as all here: the longest cycle that can be computed
    shortest: Floats
    longest: Floats
    best: Floats
    floor: Floats  # the cost rate of the best cycle


def ranges_of(products: Products, unit_days: float, capacity: Floats) -> Ranges:
    """``capacity`` is that of each product's supplier, which it cannot pass even alone."""
    far = horizon(products)
    longest = np.minimum(far, products.shelf_life_days / unit_days)
    with np.errstate(divide="ignore"):
        most = np.fmin(products.max_order, capacity / products.unit_load)
    if most.min() < np.inf:
        longest = lasts(products, most, longest)
    shortest = np.full(len(products), SHORTEST)
    if products.min_order.any():
        shortest = lasts(products, products.min_order, far)
        shortest[shortest >= far] = 2 * LONGEST  # the minimum is out of reach
    best = np.minimum(np.maximum(cheapest_cycle(products, longest), shortest), longest)
    return Ranges(far, shortest, longest, best, cycles(products, best).rate)
