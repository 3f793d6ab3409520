"""From each supplier to a plan, by the method that its settings name."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from jrp_excel.errors import Fault, OutOfRangeError
from jrp_excel.model.problem import OPTIMAL_GAP, Plan, Problem, Supplier
from jrp_excel.runner import HERE, Runner
from jrp_excel.solvers.caveats import check_finite, doubtful, with_notes
from jrp_excel.solvers.grouping import in_groups
from jrp_excel.solvers.plans import BIG_INPUT, exact_plans, wants_evolution, with_evolution
from jrp_excel.solvers.proof import optima
from jrp_excel.solvers.rules.clash import reasons
from jrp_excel.solvers.search.choices import Choices, too_fast
from jrp_excel.solvers.search.group import Group
from jrp_excel.solvers.search.incumbent import Limit


def solve_all(problem: Problem, runner: Runner = HERE) -> tuple[Plan, ...]:
    """One plan for each supplier, or the reason why it has none.

    Raises
    ------
    OutOfRangeError
        With every supplier whose costs have no finite optimum.
    """
    suppliers = problem.suppliers
    big = sum(len(supplier.products) for supplier in suppliers) > BIG_INPUT
    # On a small input DE takes the time, one supplier after another.
    work = partial(_solve_group, big)
    answers = in_groups(work, suppliers, suppliers, runner, "Solving", apart=not big)
    if faults := [answer for answer in answers if isinstance(answer, Fault)]:
        raise OutOfRangeError(faults)
    return tuple(answer for answer in answers if isinstance(answer, Plan))


def solve_supplier(supplier: Supplier, big_input: bool = False) -> Plan:
    """The supplier's plan with its bound and notes, or `OutOfRangeError` if none is finite."""
    (answer,) = _solve_group(big_input or len(supplier.products) > BIG_INPUT, [supplier])
    if isinstance(answer, Fault):
        raise OutOfRangeError([answer])
    return answer


def cheapest_known(plan: Plan) -> Plan:
    """The plan itself, unless its method passed over a cheaper one of the exact search."""
    if plan.exact_cost is None or plan.total_cost <= plan.exact_cost * (1 + OPTIMAL_GAP):
        return plan
    return solve_supplier(plan.supplier.with_settings(method="exact"))


def _solve_group(big_input: bool, suppliers: Sequence[Supplier]) -> list[Plan | Fault]:
    group, limit = Group(suppliers), Limit.after(suppliers[0].settings.time_limit)
    # The proof goes first, so that a time limit is never spent before there is a bound.
    found = optima(group, limit)
    exact, costed = exact_plans(group, found)
    plans: dict[int, Plan] = {}
    faults: dict[int, Fault] = {}
    for i, (plan, in_doubt) in enumerate(zip(exact, doubtful(group, costed), strict=True)):
        try:
            if not group.computable[i]:
                raise too_fast(plan.supplier)
            if plan.status == "infeasible":
                plans[i] = _explained(plan)
                continue
            if plan.exists and in_doubt:
                check_finite(plan, group.ranges_of(i))
            plans[i] = _evolved(plan, group, i, found[i].bound, limit, big_input)
        except OutOfRangeError as error:
            faults[i] = error.faults[0]
    answers = with_notes(group, plans) | faults
    return [answers[i] for i in range(len(group))]


def _explained(infeasible: Plan) -> Plan:
    if not (told := reasons(infeasible.supplier)):
        raise too_fast(infeasible.supplier)
    return replace(infeasible, notes=tuple(told))


def _evolved(exact: Plan, group: Group, i: int, bound: float, limit: Limit, big: bool) -> Plan:
    """The plan of the group's ``i``-th supplier after DE, if its method asks for that."""
    settings = exact.supplier.settings
    if settings.method in ("de", "paper"):
        limit = Limit.after(settings.time_limit)
    elif not wants_evolution(exact, limit, big):
        return exact
    return with_evolution(exact, Choices.within(group, i), bound, limit)
