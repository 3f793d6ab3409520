"""The exact search that suits a supplier's rules."""

from jrp_excel.model.products import Floats
from jrp_excel.solvers import exact
from jrp_excel.solvers.coupled import branching
from jrp_excel.solvers.search.choices import Choices
from jrp_excel.solvers.search.incumbent import Incumbent, Limit


def optimum(choices: Choices, limit: Limit, hint: Floats | None = None) -> Incumbent:
    if choices.coupled:
        return branching.search(choices, limit, hint)
    return exact.search(choices, limit)
