"""What the searches found, as plans costed in full."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from jrp_excel.model.cycle import Cycles, cycles
from jrp_excel.model.problem import OPTIMAL_GAP, Plan, Supplier
from jrp_excel.solvers.coupled.branching import GOOD_GAP
from jrp_excel.solvers.evolution import evolve, evolve_as_published
from jrp_excel.solvers.search.choices import Choices
from jrp_excel.solvers.search.group import Group
from jrp_excel.solvers.search.incumbent import Incumbent, Limit

# Above this many products in all, `auto` runs DE only where the bound stays open.
BIG_INPUT = 200


def exact_plans(group: Group, found: Sequence[Incumbent]) -> tuple[list[Plan], Cycles]:
    """Each supplier's plan, and the cycles of all the group's products."""
    length = group.best.copy()  # a stand-in for those without a plan
    for i, each in enumerate(found):
        if each.multiples is not None:
            length[group.part(i)] = each.multiples * each.cycle
    costed = np.array(cycles(group.products, length))  # [field, product]
    plans = [
        _plan(supplier, each, each.bound, Cycles(*costed[:, group.part(i)]))
        for i, (supplier, each) in enumerate(zip(group.suppliers, found, strict=True))
    ]
    return plans, Cycles(*costed)


def _plan(supplier: Supplier, found: Incumbent, bound: float, costed: Cycles) -> Plan:
    if found.multiples is None:
        return Plan(supplier, "infeasible" if bound == np.inf else "unknown")
    cost = supplier.major_cost / found.cycle + float(costed.rate.sum())
    return Plan(
        supplier,
        "optimal" if bound >= cost * (1 - OPTIMAL_GAP) else "feasible",
        found.cycle,
        found.multiples.astype(np.intp),
        lower_bound=float(min(bound, cost)),
        exact_cost=cost,
        _costed=[costed],
    )


def wants_evolution(plan: Plan, limit: Limit, sparingly: bool) -> bool:
    if plan.supplier.settings.method != "auto" or limit.reached(plan.exists):
        return False
    return not sparingly or plan.gap is None or plan.gap > GOOD_GAP


def with_evolution(exact: Plan, choices: Choices, bound: float, limit: Limit) -> Plan:
    supplier, method = exact.supplier, exact.supplier.settings.method
    search = evolve_as_published if method == "paper" else evolve
    found, history = search(choices, supplier.settings, limit)
    if found.multiples is None:
        within = "the rules and the Taylor form's range" if method == "paper" else "the rules"
        note = f"DE found no plan within {within}, so this is the exact search's plan."
        return replace(exact, notes=(note,)) if exact.exists and method != "auto" else exact
    own = _plan(supplier, found, bound, cycles(supplier.products, found.multiples * found.cycle))
    better = not exact.exists or own.total_cost < exact.total_cost * (1 - OPTIMAL_GAP)
    return replace(
        own if better or method != "auto" else exact,
        de_history=tuple(history),
        de_cost=own.total_cost,
        exact_cost=exact.exact_cost,
        taylor_cost=found.cost if method == "paper" else None,
    )
