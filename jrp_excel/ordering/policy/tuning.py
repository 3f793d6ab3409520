"""Each product's best rule for these delivery days, found by living through typical weeks."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from jrp_excel.model.products import Floats, Ints
from jrp_excel.ordering.day import Opening
from jrp_excel.ordering.policy.rule import NEVER, Rule, live, run_down
from jrp_excel.ordering.policy.situation import LONGEST_COVER, Situation

_SAFETIES = np.array([-0.8, 0.0, 0.7, 1.5, 2.6])
_BETWEEN = np.linspace(0, len(_SAFETIES) - 1, 17)  # places in that list, to interpolate at
_WEIGHTS = np.maximum(1 - np.abs(_BETWEEN - np.arange(len(_SAFETIES))[:, None]), 0)
_CLOSER = np.array([-0.6, -0.4, -0.2, 0, 0.2, 0.4])
_LONGEST_LEAD = 7  # a longer one changes the rule little, and the work a lot


class Tuned(NamedTuple):
    """The arrays have an entry for each product. Shares are of demand."""

    rule: Rule
    shortage_cost: Floats  # as given, or as the service level implies
    unit_cost: Floats  # of lines, holding, waste and shortage, for a unit of demand
    short: Floats
    waste: Floats

    def take(self, index: Ints) -> "Tuned":
        return Tuned(self.rule.take(index), *(each[index] for each in self[1:]))


def tune(situation: Situation, paths: int, days: int = 21, closely: bool = False) -> Tuned:
    """``days`` must be whole rounds of the delivery days."""
    lead = min(situation.lead, _LONGEST_LEAD)
    shift = (situation.deliveries[0] - lead) // 7 * 7
    deliveries = tuple(day - shift for day in situation.deliveries)
    typical = replace(
        situation,
        demand=situation.demand.weekly(situation.lead, deliveries[0] + days + 7),
        opening=Opening.empty(len(situation)),
        lead=lead,
        deliveries=deliveries,
    )
    rounds = sum(day < deliveries[0] + days for day in deliveries)
    covers = likely_covers(typical, days / rounds)

    # For a unit of demand: [cost without shortage or short or waste, product, cover, safety].
    outcomes = np.empty((3, *covers.shape, len(_SAFETIES)))
    for count in np.unique(distinct := (np.diff(covers) > 0).sum(axis=1) + 1):
        alike = np.flatnonzero(distinct == count)
        for part in typical.parts(paths * count * len(_SAFETIES), alike):
            rules = Rule.every(_SAFETIES, covers[part, -count:])
            tried = _outcomes(typical.take(part), rules, paths, days).reshape(
                3, len(part), count, -1
            )
            outcomes[:, part] = tried[:, :, np.maximum(np.arange(-covers.shape[1], 0), -count)]
    cost, waste = ((each @ _WEIGHTS).reshape(len(covers), -1) for each in outcomes[::2])
    short = np.exp(np.log(outcomes[1] + 1e-4) @ _WEIGHTS).reshape(cost.shape) - 1e-4

    shortage_cost = situation.shortage_cost
    if np.isnan(shortage_cost).any():
        implied = _implied(typical, cost + situation.overhead[:, None] * rounds / days, short)
        # Where no rule tried ever drops a case, none has shown what deters that.
        allowed = 1 - situation.service_level
        case = situation.step / (typical.demand.daily * days / rounds + 1e-12)
        saved = situation.goods.spoilage_cost * waste[:, 0] / np.clip(case, allowed + 1e-3, 1)
        implied = np.where(short[:, 0] <= allowed, np.maximum(implied, 2 * saved), implied)
        shortage_cost = np.where(np.isnan(shortage_cost), implied, shortage_cost)
    rules = Rule.every(_SAFETIES @ _WEIGHTS, covers)
    rule, outcome = _cheapest(rules, np.array([cost, short, waste]), shortage_cost)
    if closely:
        rules = Rule(rule.safety + _CLOSER, np.repeat(rule.cover, len(_CLOSER), axis=1))
        outcomes = np.empty((3, *rules.safety.shape))
        for part in typical.parts(paths * len(_CLOSER)):
            outcomes[:, part] = _outcomes(typical.take(part), rules.take(part), paths, days)
        rule, outcome = _cheapest(rules, outcomes, shortage_cost)
    unit_cost = outcome[0] + shortage_cost * outcome[1]
    stocked = unit_cost < shortage_cost
    return Tuned(
        Rule(np.where(stocked[:, None], rule.safety, NEVER), rule.cover),
        shortage_cost,
        np.minimum(unit_cost, shortage_cost),
        np.where(stocked, np.maximum(outcome[1], 0), 1),
        outcome[2] * stocked,
    )


def _cheapest(rules: Rule, outcomes: Floats, shortage_cost: Floats) -> tuple[Rule, Floats]:
    """Each product's best rule, and its outcomes."""
    rows = np.arange(len(shortage_cost))
    best = (outcomes[0] + shortage_cost[:, None] * outcomes[1]).argmin(axis=1)
    rule = Rule(rules.safety[rows, best, None], rules.cover[rows, best, None])
    return rule, outcomes[:, rows, best]


def steady_costs(situation: Situation) -> Floats:
    """[product, cover - 1]: a day's cost of known demand, if each line covers so many days."""
    goods, daily = situation.goods, situation.demand.daily[:, None]
    days = np.arange(1, LONGEST_COVER + 1)
    left = situation.left_at(np.tile(days - 1, (len(daily), 1)))
    unit_cost = goods.spoilage_cost[:, None] * (1 / left - 1) + goods.holding_cost[:, None] * days
    lost = np.where(
        np.isnan(situation.shortage_cost),
        goods.spoilage_cost + goods.holding_cost * 365,
        situation.shortage_cost,
    )
    unit_cost = np.where(days <= goods.life[:, None], unit_cost, lost[:, None])
    return (goods.minor_cost[:, None] + daily * unit_cost.cumsum(axis=1)) / days


def likely_covers(situation: Situation, gap: float) -> Ints:
    """[product, 3]: days of cover worth trying, up to the cheapest if demand were known."""
    longest = np.minimum(steady_costs(situation).argmin(axis=1) + 1, situation.goods.life)
    covers = np.outer(longest, [0.3, 0.55, 0.85]).round()
    covers[covers < max(gap, 1.5)] = 0
    covers[:, 0] *= covers[:, 0] > 2 * gap
    return covers.astype(np.intp)


def _outcomes(situation: Situation, rules: Rule, paths: int, days: int) -> Floats:
    """For a unit of demand: [cost without shortage or short or waste, product, rule]."""
    # A weekday has the same draws whichever day comes first, so that schedules compare fairly.
    start = situation.deliveries[0]
    courses = situation.demand.courses(days, paths)[np.arange(start + days) % days]
    shelf = live(situation, rules, courses)
    sells, later_cost = run_down(situation, shelf)

    def mean(values: Floats) -> Floats:
        return values.reshape(*rules.safety.shape, -1).mean(axis=2)

    served = mean(shelf.sold + shelf.short + sells) + 1e-12
    wasted = shelf.received - shelf.sold - sells
    return np.array([mean(shelf.cost + later_cost), mean(shelf.short), mean(wasted)]) / served


def _implied(situation: Situation, cost: Floats, short: Floats) -> Floats:
    """The least shortage cost at which the cheapest rule keeps the service level."""
    allowed = max(1 - situation.service_level, 2e-4)
    rows, unit = np.arange(len(cost)), np.maximum(cost.min(axis=1), 1e-9)
    low, high = 1.5 * unit, 20 * unit / allowed
    for _ in range(12):
        middle = np.sqrt(low * high)
        kept = short[rows, (cost + middle[:, None] * short).argmin(axis=1)] <= allowed
        low, high = np.where(kept, low, middle), np.where(kept, middle, high)
    # Known demand leaves no reason to run short.
    return np.where(situation.demand.sd.any(axis=1), high, 20 * unit / allowed)
