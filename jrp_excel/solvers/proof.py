"""The exact search that suits each supplier's rules."""

from collections.abc import Sequence

import numpy as np

from jrp_excel.model.problem import Plan
from jrp_excel.solvers.coupled import branching
from jrp_excel.solvers.exact.search import search
from jrp_excel.solvers.search.choices import Choices
from jrp_excel.solvers.search.group import Group
from jrp_excel.solvers.search.incumbent import Incumbent, Limit


def optima(group: Group, limit: Limit, bases: Sequence[Plan] = ()) -> list[Incumbent]:
    """Each supplier's best plan and bound. ``bases`` holds their plans before a change."""
    found = search(group, limit)
    for i in (group.coupled_rules & group.computable).nonzero()[0].tolist():
        usable = bases and np.isin(bases[i].multiples, group.ladder.multiples).all()
        hint = bases[i].multiples.astype(float) if usable else None
        found[i] = branching.search(Choices.within(group, i), limit, found[i], hint)
    return found
