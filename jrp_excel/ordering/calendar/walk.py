"""Go through the days and order what runs out, within the rules. Every calendar is made here.

The walk follows an intent: the quick one comes from the plan, and a better one from the search.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from jrp_excel.model.products import Floats, Ints, Mask
from jrp_excel.ordering.calendar.delivery import SLACK, fitted, raised
from jrp_excel.ordering.calendar.task import CRUMB, Lines, Task
from jrp_excel.ordering.day import Shelf


class Intent(NamedTuple):
    days: Mask  # [supplier, day]: a delivery may come
    until: Ints  # [product, day]: the morning until which a line of that day should last
    cases: Floats | None = None  # [product, day]: order at least so many
    ahead: Ints | None = None  # [supplier, day]: stock up for all days before this morning


def next_day(days: Mask) -> Ints:
    """[row, day]: the first marked day after it, or else the number of days."""
    size = days.shape[1]
    marked = np.where(days, np.arange(size), size)
    following = np.full_like(marked, size)
    following[:, :-1] = np.minimum.accumulate(marked[:, :0:-1], axis=1)[:, ::-1]
    return following


def planned_intent(task: Task, every_open_day: bool = False) -> Intent:
    """The plan's rhythm on the open days, with gaps that every product can bridge."""
    possible, owner = task.by_supplier(task.allowed) > 0, task.owner
    cycle = np.array([max(plan.cycle_days, 1) for plan in task.plans])
    days = possible
    if not every_open_day:
        daily = np.maximum(task.demand.max(axis=1), 1e-300)
        longest = np.minimum(task.goods.life, task.lines.most * task.lines.size / daily)
        longest[task.lines.most < task.lines.least] = np.inf
        gap = np.minimum(cycle.round(), np.minimum.reduceat(np.floor(longest), task.starts[:-1]))
        days = _spaced(possible, gap)
        days[owner, task.allowed.argmax(axis=1)] = True
        days &= possible
    # A line lasts until the last delivery within its planned cycle, and at least until the next.
    multiples = np.concatenate([plan.multiples for plan in task.plans])
    cover = np.minimum(np.minimum(multiples * cycle[owner], task.days).round(), task.goods.life)
    day = np.arange(task.days)
    latest = np.maximum.accumulate(np.where(days, day, 0), axis=1)
    latest = np.column_stack([latest, np.full(len(days), task.days)])
    until = latest[owner[:, None], np.minimum(day + cover.astype(np.intp)[:, None], task.days)]
    return Intent(days, until)


def stocking_up(task: Task, short: Floats) -> Intent:
    """Use every open day, and buy for a day that was short in the week before it."""
    intent = planned_intent(task, every_open_day=True)
    was_short, day = task.by_supplier(short * task.in_reach) > 0, np.arange(task.days)
    latest = np.maximum.accumulate(np.where(was_short, day + 1, 0), axis=1)
    return intent._replace(ahead=latest[:, np.minimum(day + 7, task.days - 1)])


def _spaced(possible: Mask, gap: Floats) -> Mask:
    """As few days as keep each supplier's gaps within its own, where the open days allow."""
    following, days = next_day(possible), np.zeros_like(possible)
    last = np.full(len(gap), -np.inf)
    for day in np.flatnonzero(possible.any(axis=0)):
        days[:, day] = possible[:, day] & (following[:, day] - last > gap)
        last[days[:, day]] = day
    return days


class _OldestFirst:
    """A lot that is sold oldest first serves the same days whatever comes after it."""

    def __init__(self, task: Task) -> None:
        self.task, self.open = task, task.uncovered()

    def lacking(self, day: int, until: int) -> Floats:
        """[product, day from this one]: what would be short without another delivery."""
        return self.open[:, day:until]

    def to_serve(self, day: int, rows: Ints) -> Floats:
        """[row, age]: the demand that falls to a delivery of this day."""
        return self.open[rows, day : day + self.task.noon.shape[1]]

    def receive(self, day: int, cases: Floats) -> None:
        rows = np.flatnonzero(cases)
        wanted, size = self.to_serve(day, rows), self.task.lines.size[rows, None]
        noon = self.task.noon[rows, : wanted.shape[1]]
        unserved = (_bought_for(wanted, noon) - cases[rows, None] * size) * noon
        left = np.where(noon > 0, np.clip(unserved, 0, wanted), wanted)
        self.open[rows, day : day + wanted.shape[1]] = left * (left > 2 * CRUMB * size)


class _SomeFreshestFirst:
    """A new lot takes sales from the old ones, so the shelf is lived forward at each delivery."""

    def __init__(self, task: Task) -> None:
        self.task, self.shelf = task, task.opening.shelf(task.goods)

    def _from(self, day: int, rows: Ints, freshest_first: float) -> Shelf:
        """A copy of these products' shelf on that morning."""
        while self.shelf.day < day:
            self.task.pass_day(self.shelf)
        shelf = Shelf(replace(self.task.goods.take(rows), freshest_first=freshest_first))
        shelf.day = day
        for quantity, delivered in self.shelf.lots:
            shelf.put(quantity[rows], delivered[rows])
        return shelf

    def lacking(self, day: int, until: int) -> Floats:
        shelf = self._from(day, np.arange(len(self.task.lead)), self.task.goods.freshest_first)
        return np.array([self.task.pass_day(shelf) for _ in range(day, until)]).T

    def to_serve(self, day: int, rows: Ints) -> Floats:
        task, shelf, fresh = self.task, self._from(day, rows, 0.0), self.task.goods.freshest_first
        others = replace(
            task,
            demand=task.demand[rows] * (1 - fresh),
            opening=task.opening.take(rows),
            lines=task.lines.take(rows),
        )
        wanted = task.demand[rows, day : day + task.noon.shape[1]]
        for age in range(wanted.shape[1] if fresh < 1 else 0):
            if not shelf.lots and not others.opening.due[:, day + age :].any():
                break
            wanted[:, age] = fresh * wanted[:, age] + others.pass_day(shelf)
        return wanted

    def receive(self, day: int, cases: Floats) -> None:
        self.task.pass_day(self.shelf, cases)


def _bought_for(wanted: Floats, noon: Floats) -> Floats:
    """[row, age]: the units to deliver so as to serve every day up to that age."""
    return np.cumsum(np.divide(wanted, noon, out=np.zeros_like(wanted), where=noon > 0), axis=1)


def _legal(units: Floats, lines: Lines) -> Floats:
    """[..., row]: the fewest cases that hold these units, within the line's limits."""
    cases = np.ceil(units / lines.size - CRUMB)
    return np.where(cases > 0, np.minimum(np.maximum(cases, lines.least), lines.most), 0)


def walk(task: Task, intent: Intent) -> Floats:
    """[product, day]: cases that keep every rule, though they may leave a product short."""
    stock = (_SomeFreshestFirst if task.goods.freshest_first else _OldestFirst)(task)
    owner, min_value = task.owner, task.min_value
    possible = task.allowed & intent.days[owner] & (task.lines.most >= task.lines.least)[:, None]
    following, cases = next_day(possible), np.zeros_like(task.demand)
    if intent.ahead is not None:
        following = np.maximum(following, intent.ahead[owner])
    for day in np.flatnonzero(possible.any(axis=0)).tolist():
        here, gap = possible[:, day], following[:, day] - day
        lacking = stock.lacking(day, day + gap[here].max())
        urgent = here & (lacking * (np.arange(lacking.shape[1]) < gap[:, None])).any(axis=1)
        rows = np.flatnonzero(here if min_value.any() else urgent)
        lines, wanted = task.lines.take(rows), stock.to_serve(day, rows)
        units = _bought_for(wanted, task.noon[rows, : wanted.shape[1]])

        need, wish = np.zeros((2, len(here)))
        for target, days in ((need, gap), (wish, np.maximum(intent.until[:, day] - day, gap))):
            last = np.minimum(days[rows], units.shape[1]) - 1
            target[rows] = _legal(units[np.arange(len(rows)), last], lines) * urgent[rows]
        if intent.cases is not None:
            wish = np.maximum(wish, intent.cases[:, day] * here)

        load, value = (
            task.by_supplier(each * wish) for each in (task.lines.load, task.lines.price)
        )
        full = load > task.capacity[:, day] * (1 + SLACK)
        light = (value < min_value * (1 - SLACK)) & (task.by_supplier(wish) > 0)
        for supplier in np.flatnonzero(full | light).tolist():
            own = task.rows(supplier)
            among = slice(*np.searchsorted(rows, [own.start, own.stop]))
            ladder = np.zeros((units.shape[1], own.stop - own.start))
            ladder[:, rows[among] - own.start] = _legal(units[among].T, lines.take(among))
            terms = task.lines.take(own)
            terms = terms._replace(most=np.where(here[own], terms.most, 0))
            limits = task.capacity[supplier, day], min_value[supplier]
            wish[own] = fitted(terms, ladder, need[own], wish[own], *limits)
        cases[:, day] = wish
        stock.receive(day, wish)
    _beyond_the_end(task, cases)
    return cases


def _beyond_the_end(task: Task, cases: Floats) -> None:
    """A product with a longer cycle than the calendar gets its planned quantity, if that fits."""
    days = np.concatenate([plan.multiples * plan.cycle_days for plan in task.plans])
    rows = np.flatnonzero((days > task.end - task.lead + 1e-9) & cases.any(axis=1))
    if not rows.size:
        return
    quantity = np.concatenate([plan.per_product.quantity for plan in task.plans])
    last, owner = task.days - 1 - (cases[rows, ::-1] > 0).argmax(axis=1), task.owner[rows]
    planned, before = _legal(quantity, task.lines), cases[rows, last]
    usual = planned[rows]
    planned[rows] = np.maximum(usual, before)
    free = np.isinf(task.capacity[owner, last])
    cases[rows[free], last[free]] = planned[rows[free]]
    for supplier, day in set(zip(owner[~free].tolist(), last[~free].tolist(), strict=True)):
        own, room = task.rows(supplier), task.capacity[supplier, day]
        due = rows[(owner == supplier) & (last == day)] - own.start
        cases[own, day] = raised(task.lines.take(own), cases[own, day], [planned[own]], due, room)
    padded = (before > usual) & (task.min_value[owner] > 0)
    for row, day in zip(rows[padded].tolist(), last[padded].tolist(), strict=True):
        _unpad(task, cases, row, day, quantity[row])


def _unpad(task: Task, cases: Floats, row: int, day: int, planned: float) -> None:
    """Take back what made up the minimum value, as far as the raised lines now do that."""
    supplier, line = (
        np.searchsorted(task.starts, row, "right") - 1,
        task.lines.take(slice(row, row + 1)),
    )
    own, wanted = task.rows(int(supplier)), task.demand[row, None, day : day + task.noon.shape[1]]
    needed = _bought_for(wanted, task.noon[row, None, : wanted.shape[1]])[:, -1]
    least = _legal(np.maximum(needed, planned), line)[0]
    spare = task.lines.price[own] @ cases[own, day] - task.min_value[supplier]
    if line.price[0] and spare > 0:
        cases[row, day] -= np.clip(cases[row, day] - least, 0, spare // line.price[0])
