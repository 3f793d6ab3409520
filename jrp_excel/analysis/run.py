"""Solve every supplier, and run the analyses over their plans."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from jrp_excel.analysis.calendar import calendar
from jrp_excel.analysis.comparison import compare
from jrp_excel.analysis.outcomes import Calendar, Change, Comparison
from jrp_excel.analysis.runner import Runner
from jrp_excel.analysis.sensitivity import sensitivity
from jrp_excel.errors import Fault, OutOfRangeError
from jrp_excel.model.problem import Plan, Problem, Supplier
from jrp_excel.solvers.ranges import Ranges, ranges_of
from jrp_excel.solvers.solve import BIG_INPUT, solve_supplier

HERE = Runner()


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


def comparisons(plans: Sequence[Plan], runner: Runner = HERE) -> tuple[Comparison | None, ...]:
    return tuple(runner.map("Comparing", compare, plans))


def calendars(plans: Sequence[Plan], runner: Runner = HERE) -> tuple[Calendar, ...]:
    return tuple(runner.map("Order calendar", calendar, [plan for plan in plans if plan.exists]))


def changes(problem: Problem, plans: Sequence[Plan], runner: Runner = HERE) -> tuple[Change, ...]:
    """The sensitivity of the costliest suppliers."""
    costliest = sorted((plan for plan in plans if plan.exists), key=lambda plan: -plan.total_cost)
    return tuple(
        change
        for plan in costliest[: problem.settings.sensitivity_suppliers]
        for change in sensitivity(plan, runner=runner)
    )
