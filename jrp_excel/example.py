"""An illustrative greengrocer: made-up figures that the template holds and the demo solves."""

import datetime as dt
import random
from typing import Any

from jrp_excel.tables.cells.grid import Book, Grid
from jrp_excel.tables.records.illustrative import EXAMPLE

SETTINGS: dict[str, Any] = {
    "major_cost": 40,
    "time_unit": "week",
    "cycle_step_days": 1,
    "lead_time_days": 1,
}
_HEADER = (
    "product",
    "demand",
    "minor_cost",
    "unit_price",
    "selling_price",
    "holding_rate",
    "fresh_days",
    "loss_rate",
    "loss_days",
    "shelf_life_days",
    "case_pack",
    "current_cycle_days",
)
# Quantities are in kilograms.
_ROWS = (
    ("Strawberries", 320, 6, 6.8, 10.9, 0.25, 1, 0.18, 4, 4, 2, 3),
    ("Baby spinach", 210, 4, 5.2, 8.5, 0.25, 1, 0.15, 5, 5, 1.5, 3),
    ("Mushrooms", 260, 4, 4.1, 6.5, 0.25, 1, 0.12, 5, 6, 3, 3),
    ("Bananas", 1400, 6, 1.1, 1.7, 0.25, 1, 0.1, 6, 7, 18, 3),
    ("Vine tomatoes", 380, 7, 2.4, 3.9, 0.25, 2, 0.08, 8, 9, 5, 3),
    ("Avocados", 130, 7, 4.6, 7.5, 0.25, 2, 0.1, 8, 8, 4, 3),
    ("Broccoli", 150, 6, 2.2, 3.5, 0.25, 2, 0.1, 8, 8, 6, 3),
    ("Sweet peppers", 140, 7, 2.9, 4.8, 0.25, 4, 0.07, 12, 14, 5, 6),
    ("Apples", 520, 9, 1.5, 2.5, 0.25, 6, 0.04, 21, 30, 12, 6),
    ("Carrots", 340, 8, 0.7, 1.2, 0.25, 6, 0.05, 14, 8, 10, 6),
    ("Potatoes", 700, 10, 0.6, 1.1, 0.25, 14, 0.04, 40, 45, 25, 6),
    ("Onions", 300, 8, 0.7, 1.2, 0.25, 14, 0.03, 45, 60, 10, 6),
)
PRODUCTS: dict[str, tuple[Any, ...]] = dict(zip(_HEADER, zip(*_ROWS, strict=True), strict=True))
_WEEK = (0.8, 0.8, 0.9, 1.0, 1.3, 1.5, 0.7)  # of an average day's sales, from Monday
_HOLIDAYS = ((12, 25), (12, 26), (1, 1))
_HISTORY_DAYS = 84


def example_book(records: bool = True) -> Book:
    """The example as an input, just as a file would give it. ``records`` adds sales and stock."""
    settings, more = dict(SETTINGS), []
    if records:
        today = dt.date.today()
        coming = (today + dt.timedelta(n) for n in range(1, 92))
        closed = [day for day in coming if (day.month, day.day) in _HOLIDAYS]
        while (tomorrow := today + dt.timedelta(1)) in closed or tomorrow.weekday() == 6:
            today = tomorrow  # so that there is an order to show
        settings |= {"start_date": today, "delivery_days": "Mon,Tue,Wed,Thu,Fri,Sat"}
        settings |= {"closed_dates": ",".join(map(str, closed))} if closed else {}
        more = [Grid("Sales", _sales(today)), Grid("Stock", _stock(today))]
    grids = Grid("Products", [_HEADER, *_ROWS]), Grid("Settings", list(settings.items())), *more
    return Book(grids, EXAMPLE)


def _sales(today: dt.date) -> list[tuple[Any, ...]]:
    chance = random.Random(1)
    days = (today - dt.timedelta(n) for n in range(_HISTORY_DAYS, 0, -1))
    lines = [
        (day, name, round(weekly / 7 * _WEEK[day.weekday()] * chance.gammavariate(25, 1 / 25), 1))
        for day in days
        for name, weekly, *_ in _ROWS
    ]
    return [("date", "product", "quantity"), *lines]


def _stock(today: dt.date) -> list[tuple[Any, ...]]:
    """What keeps badly will last until tomorrow, and some of the rest for days."""
    days = (1.3, 1.4, 1.4, 1.3, 1.5, 3.5, 1.4, 1.6, 6, 1.5, 8, 1.7)
    lots = [
        (name, round(weekly / 7 * _WEEK[today.weekday()] * lasts), today - dt.timedelta(1))
        for (name, weekly, *_), lasts in zip(_ROWS, days, strict=True)
    ]
    return [("product", "quantity", "delivered"), *lots]
