"""The least cost at given basic cycles."""

import numpy as np

from jrp_excel.model.cycle import cycles
from jrp_excel.model.problem import Supplier
from jrp_excel.model.products import Floats
from jrp_excel.solvers.coupled.beam import listing
from jrp_excel.solvers.coupled.lines import options
from jrp_excel.solvers.coupled.multipliers import dual
from jrp_excel.solvers.exact import bounds
from jrp_excel.solvers.search.choices import Space
from jrp_excel.solvers.search.incumbent import Found

_MOST_COUPLED = 300


def least_costs(supplier: Supplier, points: Floats) -> Floats:
    """The cost at each cycle with the multiples chosen afresh; inf where the rules allow none.

    The cycle step is left aside. Under coupled rules the cost is that of a good plan, or for
    hundreds of products the Lagrangian bound, which is then as close.
    """
    space = Space(supplier.with_settings(cycle_step_days=None))
    if space.coupled:
        return np.array([_coupled(space, cycle) for cycle in points.tolist()])
    # On an interval of one point, with no plan to beat, the bound is the cost.
    return np.concatenate([bounds(space, point, point, Found()) for point in points[:, None]])


def _coupled(space: Space, cycle: float) -> float:
    table = options(space, cycle, cycle)
    if table is None:
        return np.inf
    bound, weights, *_ = dual(table, 10 * (space.major_cost / cycle + space.floor.sum()), 1e-4)
    if len(space.best) > _MOST_COUPLED:
        return bound
    best = listing(table, np.arange(len(table.owner)), weights, np.inf, 32, 1).multiples
    if not len(best):
        return np.inf
    return space.major_cost / cycle + float(cycles(space.products, best * cycle).rate.sum())
