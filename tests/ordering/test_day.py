import datetime as dt

import numpy as np
import pytest

from jrp_excel.ordering.day import Goods, Shelf, open_days
from tests.ordering.making import live, supplier


@pytest.mark.parametrize("fresh", [0, 0.4, 1])
def test_the_shelf_agrees_with_a_simulation_lot_by_lot(fresh):
    random = np.random.default_rng(1)
    life, alpha = np.array([1, 3, 6, np.inf]), np.array([0, 0.05, 0.02, 0.01])
    made = supplier(
        4, {"freshest_first": fresh}, shelf_life_days=life, alpha=alpha, beta=1.5, minor_cost=3
    )
    orders = random.integers(0, 30, (20, 4, 2)) * (random.random((20, 4, 2)) < 0.6)
    demands = random.gamma(2, 4, (20, 4, 2))
    shelf = Shelf(Goods.of(made, 20), 2)
    for order, demand in zip(orders, demands, strict=True):
        shelf.receive(order)
        shelf.pass_day(demand)
    for i, path in np.ndindex(4, 2):
        own = orders[:, i, path]
        short, waste, held = live(own, demands[:, i, path], life[i], alpha[i], 1.5, fresh)
        assert shelf.short[i, path] == pytest.approx(short)
        assert shelf.cost[i, path] == pytest.approx(3 * (own > 0).sum() + 2 * waste + 0.01 * held)


def test_open_days_keep_weekdays_and_closed_dates():
    settings = {"delivery_days": (0, 2), "closed_dates": (dt.date(2027, 3, 8),)}
    assert np.flatnonzero(open_days(supplier(1, settings).settings, 15)).tolist() == [0, 2, 9, 14]
