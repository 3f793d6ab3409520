"""Two other ways to order: a par sheet, and the plan for steady demand. Both deduct the stock."""

from collections.abc import Sequence

import numpy as np

from jrp_excel.errors import OutOfRangeError
from jrp_excel.model.problem import Supplier
from jrp_excel.model.products import Floats, Ints
from jrp_excel.ordering.day import Shelf, open_days
from jrp_excel.ordering.replay.course import Due, Policy
from jrp_excel.solvers.solve import solve_supplier

CUSHIONS = (0.0, 0.1, 0.2, 0.3, 0.5)
_WEEKS = 4  # of sales that both go by


class Past:
    """The sales [day, product], of which day ``first`` is the replay's day 0."""

    def __init__(self, supplier: Supplier, sold: Floats, first: int) -> None:
        self.supplier, self._sold, self._first = supplier, sold, first

    def week(self, day: int) -> Floats:
        """[days from this one, product]: the mean of the same weekday in the last weeks."""
        end = self._first + day
        weeks = min(_WEEKS, end // 7)
        return self._sold[end - 7 * weeks : end].reshape(weeks, 7, -1).mean(axis=0)

    def left(self, shelf: Shelf, due: Due, week: Floats) -> Floats:
        """What a buyer expects to have when today's order arrives."""
        leads, left = self.supplier.lead_times, np.zeros(week.shape[1])
        for quantity, delivered in shelf.lots:
            left += quantity[:, 0] * (shelf.day - delivered + leads < shelf.goods.life)
        for n in range(leads.max()):
            later = np.maximum(left + due.get(shelf.day + n, 0) - week[n % 7], 0)
            left = np.where(n < leads, later, left)
        return left


def par_sheet(past: Past, deliveries: Sequence[int], cushion: float) -> Policy:
    """Order up to the usual sales until the next delivery, and a share more."""
    leads, days = past.supplier.lead_times, np.array(deliveries)

    def policy(shelf: Shelf, due: Due) -> Floats:
        week, arrives = past.week(shelf.day), shelf.day + leads
        following = np.append(days, days[-1] + 7)[np.searchsorted(days, arrives, "right")]
        span = np.minimum(following - arrives, shelf.goods.life) * np.isin(arrives, days)
        usual = sum(
            week[(leads + n) % 7, np.arange(len(leads))] * (n < span) for n in range(span.max())
        )
        return _by_the_rules(
            past.supplier, usual * (1 + cushion) - past.left(shelf, due, week), 0.5
        )

    return policy


def steady_calendar(past: Past, days: int) -> Policy:
    """Follow the plan for the last weeks' mean demand, solved again every four weeks."""
    supplier = past.supplier
    leads = supplier.lead_times
    open_ = open_days(supplier.settings, days + leads.max() + 1)
    cycle: Ints = np.zeros(len(leads), np.intp)  # days between a product's deliveries
    quantity, next_due = np.zeros(len(leads)), np.zeros(len(leads))

    def policy(shelf: Shelf, due: Due) -> Floats:
        week = past.week(shelf.day)
        if shelf.day % (7 * _WEEKS) == 0:
            cycle[:], quantity[:] = _plan(supplier, week.mean(axis=0))
            next_due[:] = shelf.day
        now = (next_due <= shelf.day) & open_[shelf.day + leads] & (cycle > 0)
        next_due[now] += cycle[now] * (1 + (shelf.day - next_due[now]) // cycle[now])
        even = np.tile(week.mean(axis=0), (7, 1))
        return _by_the_rules(supplier, (quantity - past.left(shelf, due, even)) * now, 1e-9)

    return policy


def _plan(supplier: Supplier, daily: Floats) -> tuple[Ints, Floats]:
    """Each product's days between deliveries, and its quantity. 0 if it has not sold."""
    cycle, quantity = np.zeros(len(daily), np.intp), np.zeros(len(daily))
    selling = np.flatnonzero(daily > 0)
    cycle[selling], quantity[selling] = 1, daily[selling]  # where no plan is to be had
    products = supplier.products.take(selling).without("min_order", "max_order")
    products = products.with_columns(demand=daily[selling] * supplier.settings.unit_days)
    settings = {"cycle_step_days": 1, "method": "exact", "capacity": None, "min_order_value": None}
    steady = Supplier(supplier.name, products, supplier.settings).with_settings(**settings)
    try:
        if len(selling) and (plan := solve_supplier(steady)).exists:
            cycle[selling] = (plan.multiples * plan.cycle_days).round()
            quantity[selling] = plan.per_product.quantity
    except OutOfRangeError:
        pass
    return cycle, quantity


def _by_the_rules(supplier: Supplier, wanted: Floats, up_from: float) -> Floats:
    """In whole cases, rounded up from this part of one, and scaled to the supplier's limits."""
    p, settings = supplier.products, supplier.settings
    step = np.nan_to_num(p.step, nan=1e-6)
    least, most = np.ceil(p.min_order / step - 1e-9), np.floor(p.max_order / step + 1e-9)
    steps = np.maximum(np.floor(wanted / step + 1 - up_from), 0)
    value = np.nansum(steps * step * p.unit_price)
    if 0 < value < (settings.min_order_value or 0):
        steps = np.ceil(steps * settings.min_order_value / value)
    steps = np.minimum(np.maximum(steps, least), most) * (steps > 0)
    if (load := np.nansum(steps * step * p.unit_load)) > (settings.capacity or np.inf):
        steps = np.floor(steps * settings.capacity / load)
    return steps * step * (steps >= least)
