"""A solved problem, and every form in which it can be had."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from jrp_excel.analysis.comparison import compare_all
from jrp_excel.analysis.outcomes import Change, Comparison, Study
from jrp_excel.analysis.sensitivity import sensitivity
from jrp_excel.model.fields import WEEKDAYS
from jrp_excel.model.problem import Plan, Problem, Status, Supplier, costliest
from jrp_excel.runner import Runner

if TYPE_CHECKING:
    import pandas as pd

    from jrp_excel.ordering.calendar.outcome import Calendar
    from jrp_excel.ordering.schedule import Schedule

_WORST_FIRST: tuple[Status, ...] = ("infeasible", "unknown", "feasible", "optimal")
_PRODUCT_KEYS = ("product", "k", "cycle", "order_quantity", "waste", "cost")


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """One plan for each supplier. Times and costs are in the time unit of the input.

    The delivery days, the comparisons, the calendar and sensitivity are worked out when first
    asked for. Once the calendar has been, `summary` and `to_dict` give its cost and whatever runs
    short in it.
    """

    _problem: Problem
    plans: tuple[Plan, ...]
    _runner: Runner = field(default_factory=Runner)
    _inputs: tuple[Path, ...] = ()

    def __repr__(self) -> str:
        return f"<Result: {self.status}, {len(self.plans)} supplier(s), cost {self.total_cost}>"

    @property
    def status(self) -> Status:
        """The worst status of any supplier."""
        return min((plan.status for plan in self.plans), key=_WORST_FIRST.index)

    @property
    def total_cost(self) -> float | None:
        """The cost per unit of time of the suppliers that have a plan; None if none has."""
        costs = [plan.total_cost for plan in self.plans if plan.exists]
        return sum(costs) if costs else None

    def summary(self) -> str:
        """What to order, what it costs and what it saves, in plain words."""
        from jrp_excel.report.text import summary_text

        return summary_text(self.plans, self._comparisons, self._calendars_so_far, self._schedules)

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        made = {each.supplier: _calendar_dict(each) for each in self._calendars_so_far}
        for supplier, schedule in self._schedules.items():
            made[supplier] = _schedule_dict(schedule, supplier) | made.get(supplier, {})
        return {
            "total_cost": self.total_cost,
            "time_unit": self._problem.settings.time_unit,
            "plans": [_plan_dict(plan) | made.get(plan.supplier, {}) for plan in self.plans],
            "warnings": [*self._problem.warnings, *shortages(self)],
        }

    def to_frame(self) -> pd.DataFrame:
        """A row for each product that has a plan, with the keys of ``to_dict`` as columns."""
        rows = [(plan.supplier.name, *row) for plan in self.plans for row in _product_rows(plan)]
        return _frame(rows, ("supplier", *_PRODUCT_KEYS))

    def calendar(self) -> pd.DataFrame:
        """A row for each order line, with the columns of the calendar's CSV file."""
        from jrp_excel.report.calendar_lines import fields, order_lines

        return _frame(order_lines(self._calendars), fields(self._calendars))

    def sensitivity(self) -> pd.DataFrame:
        """A row for each estimate and step: the plan solved again, and the cost of keeping it."""
        keys = ("parameter", "step", "status", "cycle", "multiples", "cost", "kept_cost")
        keys_and_flag = (*keys, "kept_breaks_rules")
        rows = [
            (change.base.supplier.name, *(getattr(change, key) for key in keys_and_flag))
            for change in self._changes
        ]
        return _frame(rows, ("supplier", *keys_and_flag))

    def write_report(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Write the workbook. Only with ``force`` does it replace a file that is not a report.

        Raises
        ------
        InputError
            If the path cannot be written or is an input. What was there is then unchanged.
        """
        from jrp_excel.hosts.writers.xlsx import check_workbook_path, write_workbook
        from jrp_excel.report.book import report_sheets

        check_workbook_path(Path(path), force=force, inputs=self._inputs)
        sheets = report_sheets(study_of(self))
        write_workbook(sheets, Path(path), force=force, inputs=self._inputs)

    def write_calendar(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Write the order calendar as a CSV file, on the terms of `write_report`."""
        from jrp_excel.hosts.writers.calendar_csv import write_calendar

        write_calendar(self._calendars, Path(path), force=force, inputs=self._inputs)

    @cached_property
    def _schedules(self) -> dict[Supplier, Schedule]:
        suppliers = [each for each in self._problem.suppliers if each.uncertain]
        if not suppliers:
            return {}
        from jrp_excel.ordering.progress import for_each
        from jrp_excel.ordering.schedule import choose_days

        work = partial(choose_days, sum(len(each.products) for each in suppliers))
        chosen = for_each("Choosing delivery days", work, suppliers, self._runner)
        return dict(zip(suppliers, chosen, strict=True))

    @cached_property
    def _comparisons(self) -> tuple[Comparison | None, ...]:
        return tuple(compare_all(self.plans, self._runner))

    @cached_property
    def _calendars(self) -> tuple[Calendar, ...]:
        from jrp_excel.ordering.calendar.make import calendars

        return calendars(self.plans, self._runner)

    @property
    def _calendars_so_far(self) -> tuple[Calendar, ...]:
        return self._calendars if "_calendars" in vars(self) else ()

    @cached_property
    def _changes(self) -> tuple[Change, ...]:
        plans = costliest(self.plans)[: self._problem.settings.sensitivity_suppliers]
        return sensitivity(plans, runner=self._runner)


def study_of(result: Result) -> Study:
    """All that a report shows."""
    problem = result._problem
    changes = result._changes if problem.settings.sensitivity else ()
    return Study(
        problem, result.plans, result._comparisons, result._calendars, changes, result._schedules
    )


def make_calendars(result: Result) -> None:
    """Call it before `summary` or `to_dict` where a calendar or a report is to follow."""
    _ = result._calendars


def shortages(result: Result) -> list[str]:
    """What runs short in the calendars, if they have been made."""
    if not any(each.shortages for each in result._calendars_so_far):
        return []
    from jrp_excel.report import calendar_words

    return calendar_words.shortages(result._calendars)


def _schedule_dict(schedule: Schedule, supplier: Supplier) -> dict[str, Any]:
    days = {
        "delivery_days": [WEEKDAYS[day] for day in schedule.days.weekdays],
        "every_weeks": schedule.days.every_weeks,
    }
    cost = schedule.daily_cost * supplier.settings.unit_days
    expected = {"cost": cost, "served": schedule.served, "waste": schedule.wasted}
    return {"schedule": days, "expected": expected}


def _calendar_dict(calendar: Calendar) -> dict[str, Any]:
    supplier = calendar.supplier
    days = supplier.settings.horizon_days
    short = [
        {
            "product": supplier.products.names[each.product],
            "dates": [calendar.date(day).isoformat() for day in each.days],
            "quantity": each.quantity,
            "rule": each.rule,
        }
        for each in calendar.shortages
    ]
    return {
        "calendar": {
            "days": days,
            "deliveries": len(calendar.arrivals),
            "cost": calendar.cost,
            "cost_per_time_unit": calendar.cost / days * supplier.settings.unit_days,
            "shortages": short,
            "notes": list(calendar.notes),
        }
    }


def _frame(rows: list[Any], columns: Any) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(rows, columns=list(columns))


def _product_rows(plan: Plan) -> list[tuple[Any, ...]]:
    if not plan.exists:
        return []
    each = plan.per_product
    columns = (plan.multiples, each.length, each.quantity, each.waste, each.rate)
    return list(zip(plan.supplier.products.names, *(c.tolist() for c in columns), strict=True))


def _plan_dict(plan: Plan) -> dict[str, Any]:
    figures = {"T": plan.cycle, "cycle_days": plan.cycle_days, "total_cost": plan.total_cost}
    return {
        "supplier": plan.supplier.name,
        "status": plan.status,
        **(figures if plan.exists else dict.fromkeys(figures)),
        "lower_bound": plan.lower_bound,
        "gap": plan.gap,
        "de_cost": plan.de_cost,
        "exact_cost": plan.exact_cost,
        "taylor_cost": plan.taylor_cost,
        "notes": list(plan.notes),
        "products": [dict(zip(_PRODUCT_KEYS, row, strict=True)) for row in _product_rows(plan)],
    }
