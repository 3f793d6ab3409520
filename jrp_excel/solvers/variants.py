"""Changed copies of solved suppliers, solved again: exactly, and with no notes."""

from collections.abc import Sequence
from typing import NamedTuple

from jrp_excel.model.problem import Plan, Supplier
from jrp_excel.runner import HERE
from jrp_excel.solvers.grouping import in_groups
from jrp_excel.solvers.plans import BIG_INPUT, exact_plans, wants_evolution, with_evolution
from jrp_excel.solvers.proof import optima
from jrp_excel.solvers.search.choices import Choices
from jrp_excel.solvers.search.group import Group
from jrp_excel.solvers.search.incumbent import Limit

# Further searches around a plan get this share of the work on coupled rules.
SIDE_EFFORT = 0.1


class Variant(NamedTuple):
    supplier: Supplier  # with something changed
    base: Plan  # its plan before that


def solve_variants(variants: Sequence[Variant]) -> list[Plan]:
    return in_groups(_solve_group, variants, [each.supplier for each in variants], HERE)


def _solve_group(variants: Sequence[Variant]) -> list[Plan]:
    group = Group([each.supplier for each in variants])
    limit = Limit.after(variants[0].supplier.settings.time_limit, SIDE_EFFORT)
    found = optima(group, limit, [each.base for each in variants])
    plans, _ = exact_plans(group, found)
    for i, plan in enumerate(plans):
        small = len(plan.supplier.products) <= BIG_INPUT
        if not group.computable[i]:
            plans[i] = Plan(plan.supplier, "unknown")
        elif small and plan.status != "infeasible" and wants_evolution(plan, limit, True):
            plans[i] = with_evolution(plan, Choices.within(group, i), found[i].bound, limit)
    return plans
