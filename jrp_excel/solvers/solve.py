"""From each supplier to a plan, by the method that its settings name."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from jrp_excel.errors import Fault, OutOfRangeError
from jrp_excel.model.cycle import LONGEST, Cycles, cycles
from jrp_excel.model.problem import OPTIMAL_GAP, Plan, Problem, Supplier
from jrp_excel.runner import HERE, Runner
from jrp_excel.solvers.coupled.branching import GOOD_GAP
from jrp_excel.solvers.evolution import evolve, evolve_as_published
from jrp_excel.solvers.grouping import in_groups
from jrp_excel.solvers.proof import optima
from jrp_excel.solvers.rules.check import broken_rules, figure
from jrp_excel.solvers.rules.clash import reasons
from jrp_excel.solvers.rules.ranges import Ranges
from jrp_excel.solvers.search.choices import Choices, too_fast
from jrp_excel.solvers.search.group import Group
from jrp_excel.solvers.search.incumbent import Incumbent, Limit
from jrp_excel.solvers.search.ladder import Ladder
from jrp_excel.words import listed

# Above this many products in all, `auto` runs DE only where the bound stays open.
BIG_INPUT = 200
# Further searches around a plan get this share of the work on coupled rules.
SIDE_EFFORT = 0.1


class Variant(NamedTuple):
    supplier: Supplier  # with something changed
    base: Plan  # its plan before that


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


def _solve_group(big_input: bool, suppliers: Sequence[Supplier]) -> list[Plan | Fault]:
    group, limit = Group(suppliers), Limit.after(suppliers[0].settings.time_limit)
    # The proof goes first, so that a time limit is never spent before there is a bound.
    found = optima(group, limit)
    answers: list[Plan | Fault] = []
    for i, plan in enumerate(_plans(group, found)):
        try:
            answers.append(_finished(plan, group, i, found[i].bound, limit, big_input))
        except OutOfRangeError as error:
            answers.append(error.faults[0])
    return answers


def _finished(plan: Plan, group: Group, i: int, bound: float, limit: Limit, big: bool) -> Plan:
    """The exact search's plan for the group's ``i``-th supplier: checked, evolved and annotated."""
    supplier, settings, ranges = plan.supplier, plan.supplier.settings, group.ranges_of(i)
    if not group.computable[i]:
        raise too_fast(supplier)
    if plan.status == "infeasible":
        if not (told := reasons(supplier)):
            raise too_fast(supplier)
        return replace(plan, notes=tuple(told))
    if plan.exists:
        _check_finite(plan, ranges)

    if settings.method in ("de", "paper"):
        own_limit = Limit.after(settings.time_limit)
        plan = _with_evolution(plan, Choices.within(group, i), bound, own_limit)
    elif _wants_evolution(plan, limit, big):
        plan = _with_evolution(plan, Choices.within(group, i), bound, limit)
    notes = _notes(plan, ranges)
    return replace(plan, notes=(*plan.notes, *notes)) if notes else plan


def solve_variants(variants: Sequence[Variant], runner: Runner = HERE) -> list[Plan]:
    """Solve changed copies of solved suppliers: exactly, and with no notes."""
    return in_groups(_solve_variants, variants, [each.supplier for each in variants], runner)


def solve_variant(supplier: Supplier, base: Plan) -> Plan:
    return _solve_variants([Variant(supplier, base)])[0]


def _solve_variants(variants: Sequence[Variant]) -> list[Plan]:
    group = Group([each.supplier for each in variants])
    limit = Limit.after(variants[0].supplier.settings.time_limit, SIDE_EFFORT)
    found = optima(group, limit, [each.base for each in variants])
    plans = _plans(group, found)
    for i, plan in enumerate(plans):
        small = len(plan.supplier.products) <= BIG_INPUT
        if not group.computable[i]:
            plans[i] = Plan(plan.supplier, "unknown")
        elif small and plan.status != "infeasible" and _wants_evolution(plan, limit, True):
            plans[i] = _with_evolution(plan, Choices.within(group, i), found[i].bound, limit)
    return plans


def cheapest_known(plan: Plan) -> Plan:
    """The plan itself, unless its method passed over a cheaper one of the exact search."""
    if plan.exact_cost is None or plan.total_cost <= plan.exact_cost * (1 + OPTIMAL_GAP):
        return plan
    return solve_supplier(plan.supplier.with_settings(method="exact"))


def _plans(group: Group, found: Sequence[Incumbent]) -> list[Plan]:
    """What the exact search found for each supplier, costed in full in one pass."""
    length = group.best.copy()  # a stand-in for those without a plan
    for i, each in enumerate(found):
        if each.multiples is not None:
            length[group.part(i)] = each.multiples * each.cycle
    costed = np.array(cycles(group.products, length))  # [field, product]
    return [
        _plan(supplier, each, each.bound, Cycles(*costed[:, group.part(i)]))
        for i, (supplier, each) in enumerate(zip(group.suppliers, found, strict=True))
    ]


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
    own = _plan(supplier, found, bound, cycles(supplier.products, found.multiples * found.cycle))
    better = not exact.exists or own.total_cost < exact.total_cost * (1 - OPTIMAL_GAP)
    return replace(
        own if better or method != "auto" else exact,
        de_history=tuple(history),
        de_cost=own.total_cost,
        exact_cost=exact.exact_cost,
        taylor_cost=found.cost if method == "paper" else None,
    )


def _check_finite(plan: Plan, ranges: Ranges) -> None:
    """Refuse a plan that is shaped by the range or the precision of the arithmetic."""
    supplier, products, top = (
        plan.supplier,
        plan.supplier.products,
        Ladder.of(plan.supplier.settings).top,
    )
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
    edge, length = ranges.horizon * (1 - 1e-10), plan.multiples * plan.cycle
    wants_more = (ranges.best >= edge) & (length >= edge / 2) & (plan.multiples < top)
    at_cliff = (products.alpha > 0) & (ranges.horizon <= products.fresh_time * (1 + 1e-9))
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


def _notes(plan: Plan, ranges: Ranges) -> list[str]:
    settings = plan.supplier.settings
    if not plan.exists:
        return ["No plan was found in time, though one may exist. Give a longer time_limit."]
    notes = []
    if plan.status != "optimal" and settings.method in ("auto", "exact"):
        notes.append(
            f"The search stopped before its proof closed: a better plan could save at most "
            f"{figure(100 * (plan.gap or 0))}%. A longer time_limit searches further."
        )
    if settings.method != "paper" and (held := _held_by_max_multiple(plan, ranges)):
        notes.append(
            f"max_multiple ({settings.max_multiple}) binds for {listed(held, 5, last=', ')}: "
            "a higher one gives a cheaper plan."
        )
    return notes


def _held_by_max_multiple(plan: Plan, ranges: Ranges) -> list[str]:
    settings, top = plan.supplier.settings, Ladder.of(plan.supplier.settings).top
    beyond = 2 * top if settings.powers_of_two else top + 1
    held = (plan.multiples == top) & (ranges.best >= beyond * plan.cycle)
    if settings.capacity or settings.min_order_value or not held.any():
        # The cap can also bind by keeping T long, with no multiple quite at it.
        if 2 * plan.multiples.max() <= top:
            return []
        freer = solve_variant(plan.supplier.with_settings(max_multiple=4 * int(top)), plan)
        if not freer.exists or freer.total_cost >= (plan.lower_bound or 0) * (1 - OPTIMAL_GAP):
            return []
        held = freer.multiples > top
    return [plan.supplier.products.names[i] for i in held.nonzero()[0].tolist()]
