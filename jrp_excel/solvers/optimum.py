"""The exact search that suits a supplier's rules."""

from __future__ import annotations

from jrp_excel.model.products import Floats
from jrp_excel.solvers import coupled, exact
from jrp_excel.solvers.space import Space
from jrp_excel.solvers.state import Found, Limit


def optimum(space: Space, limit: Limit, hint: Floats | None = None) -> Found:
    return coupled.search(space, limit, hint) if space.coupled else exact.search(space, limit)
