"""An illustrative greengrocer: made-up figures that the template holds and the demo solves."""

from typing import Any

from jrp_excel.tables.cells.grid import Book, Grid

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
    ("Strawberries", 320, 6, 6.8, 0.25, 1, 0.18, 4, 4, 2, 3),
    ("Baby spinach", 210, 4, 5.2, 0.25, 1, 0.15, 5, 5, 1.5, 3),
    ("Mushrooms", 260, 4, 4.1, 0.25, 1, 0.12, 5, 6, 3, 3),
    ("Bananas", 1400, 6, 1.1, 0.25, 1, 0.1, 6, 7, 18, 3),
    ("Vine tomatoes", 380, 7, 2.4, 0.25, 2, 0.08, 8, 9, 5, 3),
    ("Avocados", 130, 7, 4.6, 0.25, 2, 0.1, 8, 8, 4, 3),
    ("Broccoli", 150, 6, 2.2, 0.25, 2, 0.1, 8, 8, 6, 3),
    ("Sweet peppers", 140, 7, 2.9, 0.25, 4, 0.07, 12, 14, 5, 6),
    ("Apples", 520, 9, 1.5, 0.25, 6, 0.04, 21, 30, 12, 6),
    ("Carrots", 340, 8, 0.7, 0.25, 6, 0.05, 14, 8, 10, 6),
    ("Potatoes", 700, 10, 0.6, 0.25, 14, 0.04, 40, 45, 25, 6),
    ("Onions", 300, 8, 0.7, 0.25, 14, 0.03, 45, 60, 10, 6),
)
PRODUCTS: dict[str, tuple[Any, ...]] = dict(zip(_HEADER, zip(*_ROWS, strict=True), strict=True))


def example_book() -> Book:
    """The example as an input, just as a file would give it."""
    grids = Grid("Products", [_HEADER, *_ROWS]), Grid("Settings", list(SETTINGS.items()))
    return Book(grids, "the illustrative example")
