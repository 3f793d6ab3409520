"""A report holds the sales and stock that it was made from, so that it can be read again."""

import datetime as dt

import numpy as np
import pytest

from jrp_excel.hosts.readers import read_book
from jrp_excel.hosts.writers.xlsx import write_workbook
from jrp_excel.report.sheets.inputs import solved_inputs
from jrp_excel.tables.cells.grid import Book, Grid, Request
from jrp_excel.tables.problem import read_problem

TODAY = dt.date(2027, 3, 1)
PRODUCTS = [
    ("product", "supplier", "demand", "minor_cost", "holding_cost", "on_hand"),
    ("milk", "Dairy", None, 1, 2, None),
    ("salt", "Mine", 500, 1, 2, 7),
    ("milk", "Farm", None, 1, 2, 3),
]
STOCK = [
    ("product", "supplier", "quantity", "delivered"),
    ("milk", "Dairy", 4, TODAY - dt.timedelta(1)),
    ("milk", "Dairy", 2, None),
    ("milk", "Farm", 6, TODAY + dt.timedelta(2)),
]
DATES = {
    "date": [TODAY - dt.timedelta(n) for n in range(20, 0, -1) if n % 7 != 1],
    "week": [TODAY - dt.timedelta(7 * n) for n in (6, 5, 3, 2, 1)],
    "month": [dt.date(2026, 11, 1), dt.date(2026, 12, 1), dt.date(2027, 2, 1)],
}


def problem_by(period):
    chance = np.random.default_rng(1)
    first, *days = DATES[period]
    sales = [(period, "product", "supplier", "quantity"), (first, "bags", "Mine", 9)]
    sales += [(d, *row[:2], int(chance.integers(1, 50))) for d in days for row in PRODUCTS[1:]]
    grids = Grid("Products", PRODUCTS), Grid("Sales", sales), Grid("Stock", STOCK)
    return read_problem(Book(grids), Request({"major_cost": 5, "start_date": TODAY}))


def read_again(problem, path):
    write_workbook(solved_inputs(problem), path)
    return read_problem(read_book(path), Request(for_orders=True))


def lots(stock):
    return sorted(zip(stock.quantity, np.nan_to_num(stock.delivered), strict=True))


@pytest.mark.parametrize("period", DATES)
def test_sales_and_stock_come_back_as_they_were(period, tmp_path):
    problem = problem_by(period)
    again = read_again(problem, tmp_path / "a.xlsx")
    for one, other in zip(problem.suppliers, again.suppliers, strict=True):
        for name in ("first", "period_days", "trading", "gives_demand"):
            assert np.array_equal(getattr(other.sales, name), getattr(one.sales, name))
        assert other.sales.sold == pytest.approx(one.sales.sold)
        assert other.products.demand == pytest.approx(one.products.demand)
        assert lots(other.stock) == lots(one.stock) != []


def test_too_many_sales_are_left_out_with_a_word_and_their_demand_stays(monkeypatch, tmp_path):
    monkeypatch.setattr("jrp_excel.report.sheets.records.MOST_LINES", 10)
    problem = problem_by("date")
    assert "sales were too many" in solved_inputs(problem)[0].rows[1][0]
    dairy = read_again(problem, tmp_path / "a.xlsx").suppliers[0]
    assert dairy.sales is None
    assert dairy.products.demand == pytest.approx(problem.suppliers[0].products.demand)
