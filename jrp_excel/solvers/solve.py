"""From each supplier to a plan, by the method that its settings name."""

from dataclasses import replace
from functools import partial

import numpy as np

from jrp_excel.errors import Fault, OutOfRangeError
from jrp_excel.model.cycle import LONGEST
from jrp_excel.model.problem import OPTIMAL_GAP, Plan, Problem, Status, Supplier
from jrp_excel.runner import HERE, Runner
from jrp_excel.solvers.coupled.branching import GOOD_GAP
from jrp_excel.solvers.evolution import evolve, evolve_as_published
from jrp_excel.solvers.proof import optimum
from jrp_excel.solvers.rules.check import broken_rules, figure
from jrp_excel.solvers.rules.clash import reasons
from jrp_excel.solvers.rules.ranges import Ranges, ranges_of
from jrp_excel.solvers.search.choices import Choices, too_fast
from jrp_excel.solvers.search.incumbent import Incumbent, Limit
from jrp_excel.words import listed

# Above this many products in all, `auto` runs DE only where the bound stays open.
BIG_INPUT = 200
# Further searches around a plan get this share of the work on coupled rules.
SIDE_EFFORT = 0.1


def solve_all(problem: Problem, runner: Runner = HERE) -> tuple[Plan, ...]:
    """One plan for each supplier, or the reason why it has none.

    Raises
    ------
    OutOfRangeError
        With every supplier whose costs have no finite optimum.
    """
    big = sum(len(supplier.products) for supplier in problem.suppliers) > BIG_INPUT
    tasks = list(zip(problem.suppliers, ranges_of(problem.suppliers), strict=True))
    answers = runner.map("Solving", partial(_plan_or_fault, big), tasks)
    if faults := [answer for answer in answers if isinstance(answer, Fault)]:
        raise OutOfRangeError(faults)
    return tuple(answer for answer in answers if isinstance(answer, Plan))


def _plan_or_fault(big: bool, task: tuple[Supplier, Ranges]) -> Plan | Fault:
    supplier, ranges = task
    try:
        return solve_supplier(supplier, big, ranges)
    except OutOfRangeError as error:
        return error.faults[0]


def solve_supplier(
    supplier: Supplier, big_input: bool = False, ranges: Ranges | None = None
) -> Plan:
    """The supplier's plan with its bound and notes, or `OutOfRangeError` if none is finite."""
    settings, choices = supplier.settings, Choices(supplier, ranges)
    limit = Limit.after(settings.time_limit)
    # The proof goes first, so that a time limit is never spent before there is a bound.
    found = optimum(choices, limit)
    if found.bound == np.inf:
        if not (told := reasons(supplier)):
            raise too_fast(supplier)
        return Plan(supplier, "infeasible", notes=tuple(told))
    plan = _plan(supplier, found, found.bound)
    if plan.exists:
        _check_finite(plan, choices)
    plan = replace(plan, exact_cost=plan.total_cost if plan.exists else None)

    if settings.method in ("de", "paper"):
        plan = _with_evolution(plan, choices, found.bound, Limit.after(settings.time_limit))
    elif _wants_evolution(plan, limit, big_input or len(supplier.products) > BIG_INPUT):
        plan = _with_evolution(plan, choices, found.bound, limit)
    return replace(plan, notes=(*plan.notes, *_notes(plan, choices)))


def solve_variant(supplier: Supplier, base: Plan) -> Plan:
    """Solve a changed copy of a solved supplier: exactly, and with no notes."""
    try:
        choices = Choices(supplier)
    except OutOfRangeError:
        return Plan(supplier, "unknown")
    limit = Limit.after(supplier.settings.time_limit, SIDE_EFFORT)
    hint = base.multiples.astype(float)
    found = optimum(choices, limit, hint if np.isin(hint, choices.ladder).all() else None)
    if found.bound == np.inf:
        return Plan(supplier, "infeasible")
    plan = _plan(supplier, found, found.bound)
    if len(supplier.products) <= BIG_INPUT and _wants_evolution(plan, limit, sparingly=True):
        return _with_evolution(plan, choices, found.bound, limit)
    return plan


def cheapest_known(plan: Plan) -> Plan:
    """The plan itself, unless its method passed over a cheaper one of the exact search."""
    if plan.exact_cost is None or plan.total_cost <= plan.exact_cost * (1 + OPTIMAL_GAP):
        return plan
    return solve_supplier(plan.supplier.with_settings(method="exact"))


def _plan(supplier: Supplier, found: Incumbent, bound: float) -> Plan:
    if found.multiples is None:
        return Plan(supplier, "unknown")
    plan = Plan(supplier, "feasible", found.cycle, found.multiples.astype(np.intp))
    cost = plan.total_cost
    status: Status = "optimal" if bound >= cost * (1 - OPTIMAL_GAP) else "feasible"
    return replace(plan, status=status, lower_bound=float(min(bound, cost)))


def _wants_evolution(plan: Plan, limit: Limit, sparingly: bool) -> bool:
    if plan.supplier.settings.method != "auto" or limit.reached(plan.exists):
        return False
    return not sparingly or plan.gap is None or plan.gap > GOOD_GAP


def _with_evolution(exact: Plan, choices: Choices, bound: float, limit: Limit) -> Plan:
    supplier, method = exact.supplier, exact.supplier.settings.method
    search = evolve_as_published if method == "paper" else evolve
    found, history = search(choices, supplier.settings, limit)
    if found.multiples is None:
        within = "the rules and the Taylor form's range" if method == "paper" else "the rules"
        note = f"DE found no plan within {within}, so this is the exact search's plan."
        return replace(exact, notes=(note,)) if exact.exists and method != "auto" else exact
    own = _plan(supplier, found, bound)
    better = not exact.exists or own.total_cost < exact.total_cost * (1 - OPTIMAL_GAP)
    return replace(
        own if better or method != "auto" else exact,
        de_history=tuple(history),
        de_cost=own.total_cost,
        exact_cost=exact.exact_cost,
        taylor_cost=found.cost if method == "paper" else None,
    )


def _check_finite(plan: Plan, choices: Choices) -> None:
    """Refuse a plan that is shaped by the range or the precision of the arithmetic."""
    supplier, products, top = plan.supplier, choices.products, choices.ladder[-1]
    if plan.cycle < 1 / LONGEST or not np.isfinite(plan.total_cost):
        free = not (supplier.major_cost or products.minor_cost.any())
        raise OutOfRangeError(
            supplier.about(
                "Ordering costs nothing, so no cycle is short enough to be the cheapest. "
                "Give a major_cost or a minor_cost above 0, or set cycle_step_days."
                if free
                else "The cheapest cycle is too short to compute. Check the costs' units."
            )
        )
    edge, length = choices.horizon * (1 - 1e-10), plan.multiples * plan.cycle
    wants_more = (choices.best >= edge) & (length >= edge / 2) & (plan.multiples < top)
    at_cliff = (products.alpha > 0) & (choices.horizon <= products.fresh_time * (1 + 1e-9))
    if (endless := ((length >= edge) | wants_more) & ~at_cliff).any():
        names = listed([products.names[i] for i in endless.nonzero()[0]], 5, last=", ")
        raise OutOfRangeError(
            supplier.about(
                f"The cost keeps falling as the cycle of {names} grows, past any real order. "
                "Give a holding or spoilage cost that counts, a shelf_life_days or a max_order."
            )
        )
    if broken := broken_rules(plan):
        raise OutOfRangeError(
            supplier.about(f"Decay is too sudden to hold a rule exactly: {broken[0]}. Check alpha.")
        )


def _notes(plan: Plan, choices: Choices) -> list[str]:
    settings = plan.supplier.settings
    if not plan.exists:
        return ["No plan was found in time, though one may exist. Give a longer time_limit."]
    notes = []
    if plan.status != "optimal" and settings.method in ("auto", "exact"):
        notes.append(
            f"The search stopped before its proof closed: a better plan could save at most "
            f"{figure(100 * (plan.gap or 0))}%. A longer time_limit searches further."
        )
    if settings.method != "paper" and (held := _held_by_max_multiple(plan, choices)):
        notes.append(
            f"max_multiple ({settings.max_multiple}) binds for {listed(held, 5, last=', ')}: "
            "a higher one gives a cheaper plan."
        )
    return notes


def _held_by_max_multiple(plan: Plan, choices: Choices) -> list[str]:
    settings, top = plan.supplier.settings, choices.ladder[-1]
    beyond = 2 * top if settings.powers_of_two else top + 1
    held = (plan.multiples == top) & (choices.best >= beyond * plan.cycle)
    if choices.coupled or not held.any():
        # The cap can also bind by keeping T long, with no multiple quite at it.
        if 2 * plan.multiples.max() <= top:
            return []
        freer = solve_variant(plan.supplier.with_settings(max_multiple=4 * int(top)), plan)
        if not freer.exists or freer.total_cost >= (plan.lower_bound or 0) * (1 - OPTIMAL_GAP):
            return []
        held = freer.multiples > top
    return [choices.products.names[i] for i in held.nonzero()[0].tolist()]
