"""The choice of delivery days."""

import numpy as np
import pytest

import jrp_excel
from tests.ordering.making import MONDAY, sales_of, table


def schedule(products, major_cost, **given):
    result = jrp_excel.solve(products, major_cost, time_unit="day", start_date=MONDAY, **given)
    return result.to_dict()["plans"][0].get("schedule")


def test_goods_that_last_a_day_come_on_every_day_that_is_offered():
    goods = table(demand=100, demand_sd=10, shelf_life_days=1, shortage_cost=3)
    found = schedule(goods, 5, delivery_days="Mon,Tue,Thu,Fri")
    assert (found["delivery_days"], found["every_weeks"]) == (["Mon", "Tue", "Thu", "Fri"], 1)


@pytest.mark.parametrize(("major_cost", "weeks"), [(2.45, 1), (9.8, 2), (39.2, 4)])
def test_goods_that_keep_come_at_the_economic_interval(major_cost, weeks):
    # sqrt(2 * major_cost / (10 * 0.01)) is 7, 14 and 28 days.
    found = schedule(table(demand_sd=0.5, shortage_cost=3), major_cost)
    assert (len(found["delivery_days"]), found["every_weeks"]) == (1, weeks)


def test_a_weekend_trade_gets_its_delivery_just_before():
    goods = table(shelf_life_days=2, shortage_cost=3).drop(columns="demand")
    sales = sales_of(p0=np.tile([1, 1, 1, 1, 1, 100, 100], 10))
    assert schedule(goods, 30, sales=sales)["delivery_days"] == ["Sat"]


def test_steady_demand_has_no_schedule():
    assert schedule(table(), 10) is None
