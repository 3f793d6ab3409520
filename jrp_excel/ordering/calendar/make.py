"""From plans to calendars: the plan where it is legal, else a quick walk, then a search."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from jrp_excel.model.problem import Plan
from jrp_excel.ordering.calendar.as_planned import as_planned
from jrp_excel.ordering.calendar.outcome import Calendar, Origin
from jrp_excel.ordering.calendar.search.drafts import covers
from jrp_excel.ordering.calendar.search.improve import improved
from jrp_excel.ordering.calendar.shortages import shortages
from jrp_excel.ordering.calendar.task import Lived, Task, span
from jrp_excel.ordering.calendar.walk import Intent, next_day, planned_intent, walk
from jrp_excel.runner import HERE, Runner

# Work is counted in the search's steps, of which about ten million take a second.
_FOR_ONE, _FOR_A_PRODUCT, _LEAST = 8e6, 4e5, 5e5
_FOR_ALL, _FOR_VERY_MANY = 24e6, 3e6
_WALK_WORK = 30  # for a product on a day
_BATCH = 200_000  # products times days in one walk


class _Job(NamedTuple):
    task: Task  # of one supplier
    lived: Lived
    budget: float = 0.0


def calendars(plans: Sequence[Plan], runner: Runner = HERE) -> tuple[Calendar, ...]:
    """A calendar for each plan that exists. The suppliers share one budget of work."""
    plans = [plan for plan in plans if plan.exists]
    made = as_planned(plans)
    batches = _batches(plans, [n for n, calendar in enumerate(made) if calendar is None])
    walked = runner.map("Order calendar", _quick, [[plans[n] for n in each] for each in batches])
    numbers = [n for batch in batches for n in batch]
    jobs = _funded([job for batch in walked for job in batch])
    searched = iter(runner.map("Better calendar", _searched, [job for job in jobs if job.budget]))
    for n, job in zip(numbers, jobs, strict=True):
        lived = next(searched) if job.budget else job.lived
        made[n] = _calendar(plans[n], job.task, lived, "search" if job.budget else "quick")
    return tuple(filter(None, made))


def _batches(plans: Sequence[Plan], numbers: Sequence[int]) -> list[list[int]]:
    """Groups of plans that can take one walk together."""
    alike = defaultdict(list)
    for n in numbers:
        alike[span(plans[n].supplier), plans[n].supplier.settings.freshest_first].append(n)
    batches: dict[object, list[int]] = defaultdict(list)
    for key, members in alike.items():
        sizes = np.cumsum([len(plans[n].multiples) * key[0] for n in members])
        for n, part in zip(members, (sizes // _BATCH).tolist(), strict=True):
            batches[key, part].append(n)
    return list(batches.values())


def _quick(plans: Sequence[Plan]) -> list[_Job]:
    """Follow the plans' rhythm, or deliver on any open day where that leaves less short."""
    task = Task.of(plans)
    jobs = _split(task, task.live(walk(task, planned_intent(task))))
    if short := [n for n, job in enumerate(jobs) if job.lived.missed[0]]:
        part = task.take(short)
        again = _split(part, part.live(walk(part, planned_intent(part, every_open_day=True))))
        for n, job in zip(short, again, strict=True):
            jobs[n] = job._replace(lived=_better(jobs[n].lived, job.lived))
    return jobs


def _split(task: Task, lived: Lived) -> list[_Job]:
    jobs = []
    for n in range(len(task.plans)):
        rows, own = task.rows(n), slice(n, n + 1)
        part = Lived(lived.cases[rows], lived.short[rows], lived.cost[own], lived.missed[own])
        jobs.append(_Job(task.take([n]), part))
    return jobs


def _better(one: Lived, other: Lived) -> Lived:
    if abs(one.missed[0] - other.missed[0]) > 1e-3 * min(one.missed[0], other.missed[0]):
        return one if one.missed[0] < other.missed[0] else other
    return one if one.cost[0] <= other.cost[0] else other


def _funded(jobs: list[_Job]) -> list[_Job]:
    """Share out the work: first to suppliers that run short, then to the costliest."""
    left = max(_FOR_ALL - _WALK_WORK * sum(job.task.demand.size for job in jobs), _FOR_VERY_MANY)
    order = sorted(
        range(len(jobs)), key=lambda n: (not jobs[n].lived.missed[0], -jobs[n].lived.cost[0])
    )
    for place, n in enumerate(order):
        task = jobs[n].task
        if left < _LEAST:
            break
        least = max(_LEAST, 4.0 * task.days * covers(task).max() * len(task.lead))
        if least <= left and task.allowed.any():
            full = min(_FOR_A_PRODUCT * (len(task.lead) + 2), _FOR_ONE)
            budget = max(min(full, left / (len(order) - place)), least)
            jobs[n], left = jobs[n]._replace(budget=budget), left - budget
    return jobs


def _searched(job: _Job) -> Lived:
    task = job.task
    cases = improved(task, job.lived.cases.any(axis=0), job.budget)
    intent = Intent(cases.any(axis=0)[None], next_day(cases > 0), cases)
    found = task.live(walk(task, intent))
    if task.goods.freshest_first:  # the search sells the oldest first, so its cases may not suit
        found = _better(found, task.live(walk(task, intent._replace(cases=None))))
    if found.missed[0]:
        anywhere = intent._replace(days=task.open)
        found = _better(found, task.live(walk(task, anywhere)))
    return _better(job.lived, found)


def _calendar(plan: Plan, task: Task, lived: Lived, origin: Origin) -> Calendar:
    arrivals = np.flatnonzero(lived.cases.any(axis=0))
    # Three cases of 0.1 are 0.3, and not a rounding error more.
    size = task.lines.size[:, None]
    scale = 10 ** (9 - np.floor(np.log10(size)).clip(-12, 9))
    quantity = lived.cases[:, arrivals] * (size * scale).round() / scale
    short = shortages(task, lived.cases, lived.short) if lived.missed[0] else ()
    cost = float(lived.cost[0])
    return Calendar(plan.supplier, origin, arrivals, quantity, cost, short, _notes(plan, task))


def _notes(plan: Plan, task: Task) -> tuple[str, ...]:
    notes, supplier = [], plan.supplier
    if plan.cycle_days < 1 - 1e-9:
        notes.append("The plan has several deliveries a day, but the calendar has one at most.")
    first = int(task.allowed.any(axis=0).argmax())
    if supplier.stock is None and first > task.lead.min():
        date = supplier.settings.today + dt.timedelta(first)
        notes.append(
            f"No delivery can come before {date:%a} {date.day} {date:%b}. The calendar takes it "
            "that what you have lasts until then."
        )
    return tuple(notes)
