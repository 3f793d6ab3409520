"""Which rule leaves each product short."""

import numpy as np

from jrp_excel.model.products import Floats
from jrp_excel.ordering.calendar.outcome import Shortage
from jrp_excel.ordering.calendar.task import Task


def shortages(task: Task, cases: Floats, short: Floats) -> tuple[Shortage, ...]:
    """Of one supplier, the earliest first. ``cases`` and ``short`` are [product, day]."""
    lines, products = task.lines, task.plans[0].supplier.products
    room = task.capacity[0] - lines.load @ cases
    found = []
    for i in np.flatnonzero(short.any(axis=1)).tolist():
        orderable = bool(lines.most[i] >= lines.least[i])
        too_large = lines.least[i] * lines.size[i] > products.max_order[i] * (1 + 1e-9)
        by_rule: dict[str, list[int]] = {}
        for day in np.flatnonzero(short[i]).tolist():
            if orderable:
                rule = _rule(task, i, day, cases[i], room)
            else:
                rule = "max_order" if too_large else "capacity"
            by_rule.setdefault(rule, []).append(day)
        found += [
            Shortage(i, tuple(days), float(short[i, days].sum()), rule, orderable)
            for rule, days in by_rule.items()
        ]
    return tuple(sorted(found, key=lambda each: each.days[0]))


def _rule(task: Task, i: int, day: int, cases: Floats, room: Floats) -> str:
    """What keeps more of the product from coming on the last day that could serve this one."""
    supplier, lines = task.plans[0].supplier, task.lines
    settings = supplier.settings
    if day < task.lead[i]:
        return "lead_time_days"
    earliest = max(day + 1 - np.count_nonzero(task.noon[i]), task.lead[i])
    if earliest > day:
        return "shelf_life_days"
    chances = np.flatnonzero(task.allowed[i, earliest : day + 1])
    if not chances.size:
        weekdays = {(settings.today.weekday() + each) % 7 for each in range(earliest, day + 1)}
        usual = weekdays.intersection(settings.delivery_days or range(7))
        return "closed_dates" if usual else "delivery_days"
    last = earliest + chances[-1]
    more = max(lines.least[i] - cases[last], 1)
    if (cases[last] + more) * lines.size[i] > supplier.products.max_order[i] * (1 + 1e-9):
        return "max_order"
    if more * lines.load[i] > room[last] or not settings.min_order_value:
        return "capacity" if settings.capacity else "shelf_life_days"
    return "min_order_value"
