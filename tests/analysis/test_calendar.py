import datetime as dt
from itertools import pairwise

import numpy as np
import pytest
from scipy.integrate import quad

from benchmarks.inputs import fresh_columns, supplier_of
from jrp_excel.analysis.calendar import calendar
from jrp_excel.model.problem import Plan
from jrp_excel.solvers.solve import solve_supplier
from tests.reference import decay

START = dt.date(2027, 1, 4)
PLAIN = {"demand": 10, "minor_cost": 1, "holding_cost": 0.1, "unit_price": 2, "unit_load": 3}


def plain(columns, cycle=2.0, multiples=(1,), **settings):
    supplier = supplier_of(PLAIN | columns, time_unit="day", start_date=START, **settings)
    return calendar(Plan(supplier, "feasible", cycle, np.array(multiples)))


def left_after(products, i, stock, length):
    """Solve dI/dt = −D − θ·I forwards from a delivery."""

    def drawn(time):
        return products.demand[i] * np.exp(
            products.demand_growth[i] * time + decay(products, i, time)
        )

    used = quad(drawn, 0, length, points=[products.fresh_time[i]], epsrel=1e-11)[0]
    return (stock - used) * np.exp(-decay(products, i, length))


@pytest.mark.parametrize("step", [1, None])
@pytest.mark.parametrize("seed", range(4))
def test_stock_neither_runs_out_nor_piles_up(seed, step):
    packs = np.array([1, 6, 24, 500, 2.5, np.nan])
    columns = fresh_columns(6, seed) | {"case_pack": packs}
    clock = ["delivery", "onset"][seed % 2]
    settings = {"cycle_step_days": step, "horizon_days": 400, "decay_clock": clock}
    plan = solve_supplier(supplier_of(columns, start_date=START, **settings))
    deliveries = calendar(plan).deliveries
    for i, pack in enumerate(packs):
        lines = [(d.delivered, d.quantity[d.products == i]) for d in deliveries if i in d.products]
        stock = 0
        for (day, (quantity,)), (following, _) in pairwise(lines):
            assert np.isnan(pack) or quantity / pack == pytest.approx(round(quantity / pack))
            stock = left_after(
                plan.supplier.products, i, stock + quantity, (following - day).days / 365
            )
            assert -1e-6 * quantity <= stock <= np.nan_to_num(pack) + 1e-6 * quantity
        assert lines[0][0] == START


def test_dates_values_and_loads():
    made = plain({"demand": [10, 1]}, 7.0, (1, 2), lead_time_days=3, horizon_days=28)
    assert [(d.ordered - START).days for d in made.deliveries] == [0, 7, 14, 21]
    assert {(d.delivered - d.ordered).days for d in made.deliveries} == {3}
    assert [d.value for d in made.deliveries] == pytest.approx([168, 140, 168, 140])
    assert [d.load for d in made.deliveries] == pytest.approx([252, 210, 252, 210])
    assert (made.pack_cost, made.day_cost, made.notes) == (0, 0, ())


def test_the_surplus_is_carried_and_costed():
    """20 are needed each time; cases of 15 leave 10, 5 and 0 over, held at 0.1 a day."""
    made = plain({"case_pack": 15}, horizon_days=12)
    assert [d.cases.item() for d in made.deliveries] == [2, 1, 1, 2, 1, 1]
    assert made.pack_cost == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("columns", "settings", "words", "flagged"),
    [
        ({"max_order": 20}, {}, "above its max_order", [True, False, False]),
        ({"min_order": 20}, {}, "below its min_order", [False, True, True]),
        ({}, {"capacity": 60}, "above the capacity", [True, False, False]),
        ({}, {"min_order_value": 40}, "below the min_order_value", [False, True, True]),
        ({"case_pack": 40, "shelf_life_days": 3}, {}, "held for 4 days", [True, False]),
    ],
)
def test_deliveries_pushed_past_a_rule_are_flagged(columns, settings, words, flagged):
    made = plain({"case_pack": 15} | columns, horizon_days=6, **settings)
    assert [words in " ".join(d.flags) for d in made.deliveries] == flagged


def test_a_cycle_of_part_days_covers_the_real_gaps():
    made = plain({}, 2.5, horizon_days=10)
    assert [(d.ordered - START).days for d in made.deliveries] == [0, 2, 5, 7]
    assert [d.quantity.item() for d in made.deliveries] == pytest.approx([20, 30, 20, 30])
    assert made.day_cost == pytest.approx(0.1 * 10 * ((4 + 9) / 2 / 5 - 2.5 / 2))


def test_several_deliveries_a_day_are_listed_up_to_a_cap():
    assert [d.ordered.day for d in plain({}, 0.5, horizon_days=2).deliveries] == [4, 4, 5, 5]
    assert "stops after" in plain({}, 1e-9).notes[-1]
