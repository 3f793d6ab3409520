"""The exact search that suits a supplier's rules."""

from jrp_excel.model.products import Floats
from jrp_excel.solvers import exact
from jrp_excel.solvers.coupled import branching
from jrp_excel.solvers.search.choices import Space
from jrp_excel.solvers.search.incumbent import Found, Limit


def optimum(space: Space, limit: Limit, hint: Floats | None = None) -> Found:
    return branching.search(space, limit, hint) if space.coupled else exact.search(space, limit)
