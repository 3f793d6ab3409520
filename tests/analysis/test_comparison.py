import numpy as np
import pytest

from benchmarks.inputs import fresh, fresh_columns, supplier_of
from jrp_excel.analysis.comparison import compare_all, cost_curve
from jrp_excel.solvers.rules.check import fullest_load
from jrp_excel.solvers.solve import solve_supplier
from tests.reference import by_enumeration, by_ode
from tests.solvers.ruled import ruled

CLASSIC = {"demand": [1736, 656, 170], "minor_cost": [2, 5, 8], "holding_cost": 0.2}


def compare(plan):
    return compare_all([plan])[0]


def test_alone_and_together_are_the_classic_formulas():
    comparison = compare(solve_supplier(supplier_of(CLASSIC, major_cost=10)))
    demand, minor = np.array(CLASSIC["demand"]), np.array(CLASSIC["minor_cost"])
    assert comparison.alone == pytest.approx(np.sqrt(2 * (10 + minor) * 0.2 * demand).sum())
    assert comparison.together == pytest.approx(np.sqrt(2 * 25 * 0.2 * demand.sum()))
    assert (comparison.today, comparison.rules, comparison.rules_cost) == (None, (), 0)


def test_everything_every_time_is_left_out_where_the_rules_forbid_it():
    rules = {"shelf_life_days": [10, np.nan, np.nan], "min_order": [0, 0, 50]}
    assert compare(solve_supplier(supplier_of(CLASSIC | rules))).together is None


@pytest.mark.parametrize(
    ("days", "deliveries_a_day"),
    [([7, 14, 28], 1 / 7), ([2, 3, 6], 4 / 6), ([3.5, 7, 7], 2 / 7), ([4, 6, 7], 36 / 84)],
)
def test_today_shares_the_deliveries_that_fall_on_one_day(days, deliveries_a_day):
    supplier = supplier_of(fresh_columns(3, 1) | {"current_cycle_days": days})
    today = compare(solve_supplier(supplier)).today
    length = np.array(days) / 365
    _, waste, rate = np.array([by_ode(supplier.products, i, length[i]) for i in range(3)]).T
    assert today.cost == pytest.approx(100 * 365 * deliveries_a_day + rate.sum())
    assert today.waste == pytest.approx((waste / length).sum())


def test_a_rules_cost_is_what_dropping_it_saves():
    free = solve_supplier(fresh(4, 2, max_multiple=4))
    columns = fresh_columns(4, 2) | {"shelf_life_days": 999}
    supplier = supplier_of(columns, max_multiple=4, capacity=0.6 * fullest_load(free))
    comparison = compare(solve_supplier(supplier))
    saved = by_enumeration(supplier) - by_enumeration(free.supplier)
    assert [(r.rule, r.binds) for r in comparison.rules] == [
        ("shelf_life_days", False),
        ("capacity", True),
    ]
    assert [r.cost for r in comparison.rules] == pytest.approx([0, saved], rel=1e-5)
    assert comparison.rules_cost == pytest.approx(saved, rel=1e-5)


def test_two_rules_that_hold_the_plan_at_once_both_bind():
    columns = {
        "demand": 365,
        "minor_cost": 5,
        "holding_cost": 1,
        "shelf_life_days": 7,
        "max_order": 7,
    }
    comparison = compare(solve_supplier(supplier_of(columns)))
    assert [(r.binds, r.cost) for r in comparison.rules] == [(True, 0), (True, 0)]
    assert comparison.rules_cost > 0


@pytest.mark.parametrize("capacity", [None, 3_000])
def test_the_cost_curve_has_its_minimum_at_the_plan(capacity):
    plan = solve_supplier(fresh(6, 1, capacity=capacity))
    cycles, costs = cost_curve(plan)
    assert len(cycles) > 5
    assert cycles[costs.argmin()] == pytest.approx(plan.cycle)
    assert costs.min() == pytest.approx(plan.total_cost, rel=1e-9)


def test_plans_are_compared_together_as_each_is_alone():
    plans = [solve_supplier(ruled(seed, size=2 + seed % 3)) for seed in range(30)]
    for plan, together in zip(plans, compare_all(plans), strict=True):
        alone = compare(plan)
        assert (together is None) == (alone is None) == (not plan.exists)
        if plan.exists:
            costs = [
                [c.alone, c.together, c.rules_cost, *(rule.cost for rule in c.rules)]
                for c in (alone, together)
            ]
            assert costs[0] == pytest.approx(costs[1], abs=2e-9 * plan.total_cost)
