"""The deliveries that today's order can count on to follow it."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from jrp_excel.model.problem import Supplier
from jrp_excel.ordering.day import open_days
from jrp_excel.ordering.effort import Effort
from jrp_excel.ordering.policy.situation import Situation
from jrp_excel.ordering.progress import Heard, unheard
from jrp_excel.ordering.schedule import Days, Weeks

_CLEARLY = 0.93  # of the cost: only such a gain overrides the standing days


class Rhythm(NamedTuple):
    days: Days
    possible: tuple[int, ...]  # the weekdays on which today's order may arrive
    chosen: bool  # by us

    @property
    def flexible(self) -> bool:
        """Whether the later deliveries move with today's."""
        return self.chosen and self.days.every_weeks > 1

    def span(self, days: int) -> int:
        """Whole rounds, of so many days if they are weekly."""
        return days if self.days.every_weeks == 1 else 14 * self.days.every_weeks

    def deliveries(self, supplier: Supplier, first: int) -> tuple[int, ...]:
        days, settings = self.days, supplier.settings
        ahead = 42 + 21 * days.every_weeks
        if days.every_weeks == 1:
            return (first, *days.among(supplier, first + 1, ahead))
        if self.flexible:
            days = days._replace(weekdays=((settings.today.weekday() + first) % 7,))
        # A rare delivery that falls on a closed date comes on the next open day.
        usual = days.among(supplier.with_settings(closed_dates=()), first, ahead)
        possible = replace(settings, delivery_days=self.possible)
        open_ = first + np.flatnonzero(
            open_days(possible, ahead + 7 * len(settings.closed_dates), first)
        )
        return tuple(np.unique(open_[np.searchsorted(open_, usual)]).tolist())


def rhythm_of(
    supplier: Supplier, situation: Situation, effort: Effort, heard: Heard = unheard
) -> Rhythm:
    """The standing days, unless there are none, or far more than deliveries are worth."""
    settings = supplier.settings
    weeks = Weeks(supplier, situation, effort)
    if not settings.delivery_days:
        return Rhythm(weeks.choose(heard).days, tuple(range(7)), True)
    standing = Days(settings.delivery_days, settings.every_weeks)
    costly = supplier.major_cost or settings.min_order_value
    if costly and settings.every_weeks == 1 and weeks.steady_gap >= max(2.5 * standing.gap, 4):
        fewer = weeks.choose(heard)
        if fewer.daily_cost < _CLEARLY * weeks.judge(standing).daily_cost:
            return Rhythm(fewer.days, standing.weekdays, True)
    return Rhythm(standing, standing.weekdays, False)
