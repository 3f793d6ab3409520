"""A simple rule for ordering, and life under it. It stands in for the orders after today's.

The rule asks how far the stock and the orders on their way will carry, if demand is as expected
and each lot expires in its time. If that is not safely to the next delivery but one, it orders
enough for its days of cover, plus so many standard deviations. Sales that are lost before the
delivery take no stock, so it counts on the expected rest and not on the rest of expected demand.
"""

import math
from typing import NamedTuple

import numpy as np

from jrp_excel.model.products import Floats, Ints
from jrp_excel.ordering.day import Shelf
from jrp_excel.ordering.policy.situation import Situation

NEVER = -99.0  # the safety of a product that is best not stocked
_LONGEST_WAIT = 365  # stock that has not sold in so many days counts as waste
_PASSED_OVER, _RIVAL_DAYS = 0.8, 3  # how often, and how long, a fresher lot lies beside an old one
# The normal loss function: the expected shortfall at z standard deviations of safety.
_Z = np.linspace(-6, 4, 101)
_LOSS = np.array(
    [math.exp(-z * z / 2) / math.sqrt(2 * math.pi) - z * math.erfc(z / 2**0.5) / 2 for z in _Z]
)


class Rule(NamedTuple):
    """Each is [product, rule]."""

    safety: Floats
    cover: Ints  # days; it lasts until the next delivery at least

    @classmethod
    def every(cls, safeties: Floats, covers: Ints) -> "Rule":
        """Each safety with each of a product's covers."""
        return cls(np.tile(safeties, covers.shape), np.repeat(covers, len(safeties), axis=1))

    def take(self, index: Ints) -> "Rule":
        return Rule(self.safety[index], self.cover[index])


def live(
    situation: Situation,
    rule: Rule,
    courses: Floats,
    first: Floats | None = None,
    mornings: int = 0,
) -> Shelf:
    """The shelf after the days of ``courses`` [day, product, path], on every path.

    That is for each rule, or under one rule for each quantity in ``first`` [product, option] as
    today's order. What is short before today's order can arrive is not counted. With one more
    of ``mornings`` than of days, the shelf holds the next morning's delivery too.
    """
    days, paths = max(len(courses), mornings), courses.shape[2]
    copies = (rule.safety if first is None else first).shape[1]
    shelf = situation.opening.shelf(situation.goods, copies * paths, np.float32)
    start = situation.deliveries[0]
    ours: dict[int, Floats] = {}
    if first is not None:
        ours[start] = np.repeat(first.astype(np.float32), paths, axis=1)
    theirs = dict(situation.opening.coming)
    for day in range(days):
        if day in theirs:
            shelf.put(theirs.pop(day), day)
        arrives = day + situation.lead
        if arrives < days and arrives in situation.deliveries and arrives not in ours:
            coming = sorted([*ours.items(), *theirs.items()], key=lambda each: each[0])
            ours[arrives] = order_by(situation, rule, shelf, coming)
        if day in ours:
            shelf.receive(ours.pop(day))
        if day == start:
            shelf.short[:] = 0
        if day < len(courses):
            shelf.pass_day(np.tile(courses[day], copies))
    return shelf


def order_by(
    situation: Situation, rule: Rule, shelf: Shelf, coming: list[tuple[int, Floats]]
) -> Floats:
    """[product, path]: what the rule orders this morning, given what comes on which day."""
    demand, life, today = situation.demand, situation.goods.life[:, None], shelf.day
    arrives = today + situation.lead
    following = situation.delivery_from(arrives + 1)

    # Where the cover ends, and the expected demand up to there: [product, rule].
    deliveries = np.array([day for day in situation.deliveries if day >= following] or [following])
    wanted = arrives + rule.cover
    nearest = deliveries[np.searchsorted((deliveries[1:] + deliveries[:-1]) / 2, wanted)]
    end = np.minimum(np.where(wanted > deliveries[-1], wanted, nearest), arrives + life)
    soon = np.minimum(following, arrives + life)
    start, safety = demand.before(arrives), rule.safety.astype(np.float32)
    cushion = safety * demand.spread(today, end)
    target = demand.before(end) + cushion
    trigger = demand.before(soon) + _margin(
        situation, rule, demand.spread(today, soon), (end - arrives) / (soon - arrives)
    )

    # How far into the expected demand the lots reach: [product, rule, path].
    shape = (len(situation), rule.safety.shape[1], -1)
    reach = np.empty_like(shelf.sold).reshape(shape)
    reach[:] = demand.before(today)[:, :, None]
    lots = [
        *shelf.lots,
        *((quantity, np.full(len(life), day)) for day, quantity in coming if day < following),
    ]
    if lots:
        delivered = np.array([each for _, each in lots]).T
        expires = delivered + life
        kept = situation.left_at(arrives - delivered) / situation.left_at(today - delivered)
        from_, until = (
            demand.before(np.clip(delivered, today, arrives)),
            demand.before(np.maximum(expires, today)),
        )
        for n, (quantity, _) in enumerate(lots):
            limit = until[:, n, None] + (expires[:, n, None] >= following) * np.maximum(cushion, 0)
            if n >= len(shelf.lots):
                comes = min(int(delivered[0, n]), arrives)
                _at_least(reach, from_[:, n, None], demand.spread(today, comes))
            further = quantity * kept[:, n, None]
            further = reach + (
                further.reshape(shape) if further.shape[1] > 1 else further[:, :, None]
            )
            np.maximum(reach, np.minimum(further, limit[:, :, None], out=further), out=reach)
    if arrives > today:
        unsold = reach + (start - demand.before(today))[:, :, None]
        _at_least(reach, start, demand.spread(today, arrives))
        np.minimum(reach, unsold, out=reach)

    step = situation.step.astype(np.float32)[:, None]
    sells = step * situation.left_at((end - arrives - 1) // 2)  # of one step
    steps = np.ceil(
        (np.maximum(target - sells / 2, trigger)[:, :, None] - reach) / sells[:, :, None] - 1e-3
    )
    steps *= reach < trigger[:, :, None]
    return situation.legal(steps).reshape(shelf.sold.shape) * step


def _at_least(reach: Floats, demand: Floats, spread: Floats) -> None:
    """Raise ``reach`` to the expected larger of it and a demand that has this spread."""
    reach -= demand[:, :, None]
    reach += np.sqrt(reach * reach + np.float32(2 / np.pi) * spread[:, :, None] ** 2)
    reach *= 0.5
    reach += demand[:, :, None]


def _margin(situation: Situation, rule: Rule, spread: Floats, covered: Floats) -> Floats:
    """[product, rule]: the safety stock below which a line is worth bringing forward."""
    spread = spread + 1e-9
    shortage_cost = np.nan_to_num(situation.shortage_cost, nan=np.inf) + 1e-12
    bearable = (situation.goods.minor_cost / shortage_cost)[:, None] / covered
    loss = np.interp(rule.safety, _Z, _LOSS) + bearable / spread
    z = np.where(loss > _LOSS[0], -loss, np.interp(-loss, -_LOSS, _Z))
    return np.where(rule.safety == NEVER, -1e30, z * spread).astype(np.float32)


def run_down(situation: Situation, shelf: Shelf) -> tuple[Floats, Floats]:
    """[product, path]: how much of the last stock will sell at an even pace, and at what cost."""
    goods, demand = situation.goods, situation.demand
    daily = (demand.before(shelf.day + 7) - demand.before(shelf.day)) / 7 + np.float32(1e-9)
    passed_over = np.float32(_PASSED_OVER * goods.freshest_first)
    sells, held = np.zeros((2, *shelf.sold.shape), np.float32)
    for quantity, delivered in shelf.lots:
        age = (shelf.day - delivered)[:, None]
        lasts = np.clip(goods.life[:, None] - age, 0, _LONGEST_WAIT).astype(np.float32)
        starts = np.minimum(sells / daily, lasts)
        wait = np.minimum(starts + quantity / (2 * daily), (starts + lasts) / 2)
        kept = situation.left_at(age + wait.astype(np.intp)) / situation.left_at(age - 1)
        offered = lasts - passed_over * np.minimum(lasts, _RIVAL_DAYS)
        more = np.maximum(np.minimum(quantity * kept, daily * offered - sells), 0)
        held += quantity * wait + np.maximum(quantity * kept - more, 0) * (lasts - wait)
        sells += more
    wasted = shelf.on_hand - sells
    return sells, goods.holding_cost[:, None] * held + goods.spoilage_cost[:, None] * wasted
