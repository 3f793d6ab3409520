"""From plans to calendars: the plan where it is legal, else a quick walk, then a search."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from jrp_excel.model.problem import Plan
from jrp_excel.ordering.calendar.as_planned import as_planned
from jrp_excel.ordering.calendar.outcome import Calendar, Origin
from jrp_excel.ordering.calendar.search.improve import improved, least_work
from jrp_excel.ordering.calendar.shortages import shortages
from jrp_excel.ordering.calendar.task import Lived, Task, growing, span
from jrp_excel.ordering.calendar.walk import Intent, next_day, planned_intent, stocking_up, walk
from jrp_excel.runner import HERE, Runner

# Work is counted in the search's steps, of which about ten million take a second.
_FOR_ONE, _FOR_A_PRODUCT, _LEAST = 8e6, 4e5, 5e5
_FOR_ALL = 24e6
_LARGE = 250_000  # products times days; from here on, only a shortage gets a search
_BATCH = 200_000  # products times days in one walk


class _Draft(NamedTuple):
    task: Task  # of the batch
    number: int  # the supplier's, within it
    lived: Lived  # its own part

    @property
    def own(self) -> Task:
        return self.task.take([self.number])


def calendars(plans: Sequence[Plan], runner: Runner = HERE) -> tuple[Calendar, ...]:
    """A calendar for each plan that exists. The suppliers share one budget of work."""
    plans = [plan for plan in plans if plan.exists]
    made = as_planned(plans)
    batches = _batches(plans, [n for n, calendar in enumerate(made) if calendar is None])
    walked = runner.map("Order calendar", _quick, [[plans[n] for n in each] for each in batches])
    drafts = {
        n: draft
        for batch, found in zip(batches, walked, strict=True)
        for n, draft in zip(batch, found, strict=True)
    }
    jobs = {n: (drafts[n].own, drafts[n].lived, budget) for n, budget in _budgets(drafts)}
    better = runner.map("Better calendar", _searched, list(jobs.values()))
    for n, lived in zip(jobs, better, strict=True):
        drafts[n] = drafts[n]._replace(lived=lived)
    for n, draft in drafts.items():
        made[n] = _calendar(plans[n], draft, "search" if n in jobs else "quick")
    return tuple(filter(None, made))


def _batches(plans: Sequence[Plan], numbers: Sequence[int]) -> list[list[int]]:
    """Groups of plans that can take one walk together."""
    alike = defaultdict(list)
    for n in numbers:
        settings = plans[n].supplier.settings
        alike[span(plans[n].supplier), settings.today, settings.freshest_first].append(n)
    batches: dict[object, list[int]] = defaultdict(list)
    for key, members in alike.items():
        sizes = np.cumsum([len(plans[n].multiples) * key[0] for n in members])
        for n, part in zip(members, (sizes // _BATCH).tolist(), strict=True):
            batches[key, part].append(n)
    return list(batches.values())


def _quick(plans: Sequence[Plan]) -> list[_Draft]:
    """Follow the plans' rhythm. Where that runs short, use every open day, and then stock up."""
    task = Task.of(plans)
    best = _split(task, task.live(walk(task, planned_intent(task))))
    short = [np.zeros_like(each.short) for each in best]  # in the walks on every open day
    for _ in range(3):
        if not (again := [n for n, each in enumerate(best) if each.missed[0]]):
            break
        part = task.take(again)
        intent = stocking_up(part, np.concatenate([short[n] for n in again]))
        for n, lived in zip(again, _split(part, part.live(walk(part, intent))), strict=True):
            best[n], short[n] = _better(best[n], lived), short[n] + lived.short
    return [_Draft(task, n, lived) for n, lived in enumerate(best)]


def _split(task: Task, lived: Lived) -> list[Lived]:
    return [
        Lived(lived.cases[rows], lived.short[rows], lived.cost[n : n + 1], lived.missed[n : n + 1])
        for n, rows in enumerate(map(task.rows, range(len(task.plans))))
    ]


def _better(one: Lived, other: Lived) -> Lived:
    if abs(one.missed[0] - other.missed[0]) > 1e-3 * min(one.missed[0], other.missed[0]):
        return one if one.missed[0] < other.missed[0] else other
    return one if one.cost[0] <= other.cost[0] else other


def _budgets(drafts: dict[int, _Draft]) -> Iterator[tuple[int, float]]:
    """Suppliers that run short have the first call on the work. The costliest share the rest."""
    order = sorted(drafts, key=lambda n: -drafts[n].lived.cost[0])
    short = dict(_shared(_FOR_ALL, {n: drafts[n] for n in order if drafts[n].lived.missed[0]}))
    size = sum(each.lived.cases.size for each in drafts.values())
    left = _FOR_ALL * (1 - size / _LARGE) - sum(short.values()) / 2
    yield from short.items()
    yield from _shared(left, {n: drafts[n] for n in order if not drafts[n].lived.missed[0]})


def _shared(left: float, drafts: dict[int, _Draft]) -> Iterator[tuple[int, float]]:
    for place, (n, draft) in enumerate(drafts.items()):
        if left < _LEAST:
            return
        task = draft.own
        least = max(_LEAST, least_work(task))
        if least <= left and task.allowed.any():
            full = min(_FOR_A_PRODUCT * (len(task.lead) + 2), _FOR_ONE)
            budget = max(min(full, left / (len(drafts) - place)), least)
            left -= budget
            yield n, budget


def _searched(job: tuple[Task, Lived, float]) -> Lived:
    task, quick, budget = job
    cases = improved(task, np.count_nonzero(quick.cases, axis=0) > 0, budget)
    intent = Intent(task.by_supplier(cases) > 0, next_day(cases > 0), cases)
    found = task.live(walk(task, intent))
    if task.goods.freshest_first:  # the search sells the oldest first, so its cases may not suit
        found = _better(found, task.live(walk(task, intent._replace(cases=None))))
    if found.missed[0]:
        anywhere = intent._replace(days=task.open)
        found = _better(found, task.live(walk(task, anywhere)))
    return _better(quick, found)


def _calendar(plan: Plan, draft: _Draft, origin: Origin) -> Calendar:
    task, lived, rows = draft.task, draft.lived, draft.task.rows(draft.number)
    arrivals = np.flatnonzero(lived.cases.any(axis=0))
    # Three cases of 0.1 are 0.3, and not a rounding error more.
    size = task.lines.size[rows, None]
    scale = 10 ** (9 - np.floor(np.log10(size)).clip(-12, 9))
    quantity = lived.cases[:, arrivals] * (size * scale).round() / scale
    short = shortages(draft.own, lived.cases, lived.short) if lived.short.any() else ()
    possible = task.allowed[rows].any(axis=0)
    notes = _notes(plan, int(possible.argmax()))
    origin = origin if possible.any() else "search"  # there was nothing to choose
    return Calendar(plan.supplier, origin, arrivals, quantity, float(lived.cost[0]), short, notes)


def _notes(plan: Plan, first: int) -> tuple[str, ...]:
    """``first`` is the first day on which a delivery can come."""
    notes, supplier = [], plan.supplier
    if plan.cycle_days < 1 - 1e-9:
        notes.append("The plan has several deliveries a day, but the calendar has one at most.")
    if supplier.stock is None and first > supplier.lead_times.min():
        date = supplier.settings.today + dt.timedelta(first)
        notes.append(
            f"No delivery can come before {date:%a} {date.day} {date:%b}. The calendar takes it "
            "that what you have lasts until then."
        )
    elif supplier.stock is None and np.ptp(supplier.lead_times):
        notes.append(
            "The lead times differ. The calendar takes it that what you have of each product "
            "lasts until it can first come."
        )
    if growing(supplier).any():
        notes.append(
            "Where demand grows between deliveries, the calendar serves the plan's average on "
            "every day."
        )
    return tuple(notes)
