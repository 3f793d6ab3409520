"""The least cost at given basic cycles."""

import numpy as np

from jrp_excel.model.cycle import cycles
from jrp_excel.model.problem import Supplier
from jrp_excel.model.products import Floats
from jrp_excel.solvers.coupled.beam import beam_search
from jrp_excel.solvers.coupled.lines import lines_on
from jrp_excel.solvers.coupled.multipliers import best_multipliers
from jrp_excel.solvers.exact import bounds
from jrp_excel.solvers.search.choices import Choices
from jrp_excel.solvers.search.incumbent import Incumbent

_MOST_COUPLED = 300


def least_costs(supplier: Supplier, points: Floats) -> Floats:
    """The cost at each cycle with the multiples chosen afresh; inf where the rules allow none.

    The cycle step is left aside. Under coupled rules the cost is that of a good plan, or for
    hundreds of products the Lagrangian bound, which is then as close.
    """
    choices = Choices(supplier.with_settings(cycle_step_days=None))
    if choices.coupled:
        return np.array([_coupled(choices, cycle) for cycle in points.tolist()])
    # On an interval of one point, with no plan to beat, the bound is the cost.
    return np.concatenate([bounds(choices, point, point, Incumbent()) for point in points[:, None]])


def _coupled(choices: Choices, cycle: float) -> float:
    table = lines_on(choices, cycle, cycle)
    if table is None:
        return np.inf
    floor = choices.major_cost / cycle + choices.floor.sum()
    bound, weights, *_ = best_multipliers(table, 10 * floor, 1e-4)
    if len(choices.best) > _MOST_COUPLED:
        return bound
    best = beam_search(table, np.arange(len(table.owner)), weights, np.inf, 32, 1).multiples
    if not len(best):
        return np.inf
    return choices.major_cost / cycle + float(cycles(choices.products, best * cycle).rate.sum())
