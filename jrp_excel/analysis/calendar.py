"""Turn a plan into dated orders in whole cases."""

import datetime as dt
from typing import NamedTuple

import numpy as np

from jrp_excel.analysis.outcomes import Calendar, Delivery
from jrp_excel.model.cycle import cycles, horizon
from jrp_excel.model.problem import Plan
from jrp_excel.model.products import Floats, Ints
from jrp_excel.solvers.rules.check import broken_by_delivery, broken_by_lines

MOST_DELIVERIES = 4_000
_ROUNDING = 1e-9


class _Cover(NamedTuple):
    """What it takes to cover a stretch of time from a delivery."""

    quantity: Floats
    cost: Floats  # of holding and waste
    surplus_cost: Floats  # the same for one unit too many
    survival: Floats  # what is left of that unit at the end


def _cover(plan: Plan, days: Floats, index: Ints) -> _Cover:
    products = plan.supplier.products
    at = cycles(products, days / plan.supplier.settings.unit_days, index)
    survival = np.exp(-at.decay)
    surplus_cost = products.holding_cost[index] * at.spare_time
    surplus_cost += products.spoilage_cost[index] * (1 - survival)
    return _Cover(at.quantity, at.running, surplus_cost, survival)


class _Shelf:
    """Each product's stock, followed from its last delivery, from which its decay counts."""

    def __init__(self, plan: Plan) -> None:
        size = len(plan.multiples)
        self.plan, self.pack = plan, plan.supplier.products.case_pack
        self.opened = np.zeros(size)  # the stock just after the last delivery
        self.days = np.zeros(size)  # how long that has to last so far
        self.left = np.zeros(size)  # what will be left of it by then
        self.cost = np.zeros(size)  # its holding and waste by then
        self.earlier_cost = np.zeros(size)

    def order(self, due: Ints, days: Floats, cover: _Cover) -> tuple[Ints, Floats]:
        """Provide the due products for these further days. Give those ordered, and how much."""
        needed = np.ones(len(due), dtype=bool)
        daily = self.plan.supplier.products.demand[due] / self.plan.supplier.settings.unit_days
        ample = (self.left[due] >= daily * days * (1 - _ROUNDING)).nonzero()[0]
        if ample.size:
            index = due[ample]
            span = self.days[index] + days[ample]
            longer = _cover(self.plan, span, index)
            lasts = longer.quantity * (1 - _ROUNDING) <= self.opened[index]
            self._run(index[lasts], span[lasts], _Cover(*np.array(longer)[:, lasts]))
            needed[ample[lasts]] = False

        index, cover = due[needed], _Cover(*np.array(cover)[:, needed])
        short, pack = cover.quantity - self.left[index], self.pack[index]
        cases = np.maximum(np.ceil((short - _ROUNDING * cover.quantity) / pack), 1)
        quantity = np.where(np.isnan(pack), short, cases * pack)
        self.earlier_cost[index] += self.cost[index]
        self.opened[index] = self.left[index] + quantity
        self._run(index, days[needed], cover)
        return index, quantity

    def _run(self, index: Ints, days: Floats, cover: _Cover) -> None:
        surplus = np.maximum(self.opened[index] - cover.quantity, 0)
        self.days[index], self.left[index] = days, surplus * cover.survival
        self.cost[index] = cover.cost + surplus * cover.surplus_cost


def calendar(plan: Plan) -> Calendar:
    """The orders from the start date to the horizon, beginning with empty shelves."""
    settings, k = plan.supplier.settings, plan.multiples
    everyone, planned = np.arange(len(k)), k * plan.cycle_days
    # A delivery falls on a whole day, so a product's next comes after one of two gaps.
    gaps = np.array([np.floor(planned + _ROUNDING), np.ceil(planned - _ROUNDING)])
    longest = horizon(plan.supplier.products) * settings.unit_days
    dated = plan.cycle_days >= 1 - _ROUNDING and bool((gaps[1] <= longest).all())
    if not dated:
        gaps = np.array([planned, planned])
    covers = np.array(_cover(plan, gaps, np.array([everyone, everyone])))

    wanted = max(np.ceil(settings.horizon_days / plan.cycle_days - _ROUNDING), 1)
    shelf, orders = _Shelf(plan), []
    covered, unrounded = np.zeros((2, len(k)))
    for number in range(int(min(wanted, MOST_DELIVERIES))):
        due = (number % k == 0).nonzero()[0]
        day = np.floor(number * plan.cycle_days + _ROUNDING)
        following = np.floor((number + k[due]) * plan.cycle_days + _ROUNDING)
        which = (following - day > gaps[0, due]).astype(np.intp)
        days, cover = gaps[which, due], _Cover(*covers[:, which, due])
        covered[due] += days
        unrounded[due] += cover.cost
        index, quantity = shelf.order(due, days, cover)
        if index.size:
            orders.append((day if dated else number * plan.cycle_days, index, quantity))

    # An order is held until the product's next, and the last one for as long as was planned.
    deliveries, until = [], covered.copy()
    for day, index, quantity in reversed(orders):
        deliveries.append(_delivery(plan, day, index, quantity, until[index] - day))
        until[index] = day
    extra = (shelf.earlier_cost + shelf.cost - unrounded) / covered
    share = planned - gaps[0]
    uneven = (1 - share) * covers[1, 0] + share * covers[1, 1] - plan.per_product.running
    return Calendar(
        plan.supplier,
        tuple(reversed(deliveries)),
        _per_unit_time(plan, extra),
        _per_unit_time(plan, uneven / planned),
        _notes(plan, dated, gaps, wanted),
    )


def _per_unit_time(plan: Plan, daily_costs: Floats) -> float:
    cost = float(daily_costs.sum()) * plan.supplier.settings.unit_days
    return cost if cost > _ROUNDING * plan.total_cost else 0.0


def _delivery(plan: Plan, day: float, index: Ints, quantity: Floats, held: Floats) -> Delivery:
    supplier = plan.supplier
    products, settings = supplier.products, supplier.settings
    value, load = (
        None if np.isnan(column).all() else float(np.nansum(column[index] * quantity))
        for column in (products.unit_price, products.unit_load)
    )
    flags = broken_by_lines(supplier, index, quantity, held)
    flags += broken_by_delivery(supplier, load or 0, value or 0)
    ordered = (settings.start_date or dt.date.today()) + dt.timedelta(int(day + _ROUNDING))
    delivered = ordered + dt.timedelta(settings.lead_time_days)
    cases = (quantity / products.case_pack[index]).round()
    return Delivery(ordered, delivered, index, quantity, cases, value, load, tuple(flags))


def _notes(plan: Plan, dated: bool, gaps: Floats, wanted: float) -> tuple[str, ...]:
    notes = []
    if not dated:
        notes.append(f"Deliveries come every {24 * plan.cycle_days:.3g} hours, not on whole days.")
    elif (gaps[0] != gaps[1]).any():
        notes.append(
            f"The cycle of {plan.cycle_days:.4g} days is spread over whole days, and each quantity "
            "covers the real gap. Set cycle_step_days to 1 for a regular calendar."
        )
    if wanted > MOST_DELIVERIES:
        notes.append(f"The calendar stops after {MOST_DELIVERIES:,} deliveries.")
    return tuple(notes)
