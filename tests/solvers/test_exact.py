import numpy as np
import pytest

from benchmarks.inputs import fresh, fresh_columns, supplier_of
from jrp_excel.errors import OutOfRangeError
from jrp_excel.solvers.rules.check import broken_rules, fullest_load, lightest_value
from jrp_excel.solvers.solve import solve_supplier
from tests.reference import assert_keeps_rules, by_enumeration, by_integer_programme, cost_by_ode
from tests.solvers.ruled import extreme, ruled

SILVER = {
    "demand": [1736, 656, 558, 170, 142],
    "minor_cost": [1.87, 5.27, 7.94, 8.19, 8.87],
    "holding_cost": 0.2,
}
SILVER_PYKE_PETERSON = {
    "demand": [86000, 12500, 1400, 3000],
    "minor_cost": 15,
    "holding_cost": 0.24,
}
SNYDER_SHEN = {"demand": 1, "minor_cost": [120, 840, 300], "holding_cost": [160, 20, 50]}
BUDGET = {
    "demand": [10000, 5000, 3000, 1000, 600, 200],
    "minor_cost": [45, 46, 47, 44, 45, 47],
    "holding_cost": 1,
    "unit_load": 6.25,
}
# Yang, Chi, Zhou, Fan and Piramuthu (2020), Table 5, doi:10.1016/j.dss.2020.113308.
# S, A, h, c and α of one product with constant decay; then the published T and cost.
YANG = [
    (90, 81.675, 8.926757, 10, 0.733, 0.339, 510.4),
    (50, 81.175, 8.793117, 10, 0.753, 0.257, 376.4),
    (10, 80.325, 8.589797, 10, 0.787, 0.119, 165.2),
    (50, 68.955, 8.165997, 10, 0.887, 0.269, 357.2),
    (50, 97.02, 10.121808, 10, 0.596, 0.241, 404.8),
    (50, 78.275, 8.394703, 10, 0.869, 0.254, 379.9),
    (50, 85.85, 9.506848, 10, 0.566, 0.264, 370.2),
    (50, 91.2, 13.458752, 21, 0.352, 0.223, 441.9),
    (50, 82.025, 9.026493, 11, 0.719, 0.252, 384.5),
    (50, 77.15, 21.096148, 10, 0.914, 0.195, 498.0),
    (50, 80.325, 11.589797, 10, 0.787, 0.238, 408.3),
    (50, 83.0, 2.3312, 10, 0.68, 0.336, 286.4),
]


@pytest.mark.parametrize(
    ("columns", "settings", "cost", "multiples"),
    [
        (SILVER, {"major_cost": 10}, 218.251585714, [1, 1, 2, 3, 3]),
        (SILVER_PYKE_PETERSON, {"major_cost": 40}, 2067.65084094, [1, 1, 4, 3]),
        (SNYDER_SHEN, {"major_cost": 600}, 837.854402626, [1, 3, 1]),
        (BUDGET, {"major_cost": 200, "capacity": 25_000}, 4168.375, [1, 1, 1, 2, 2, 4]),
    ],
)
def test_textbook_instances(columns, settings, cost, multiples):
    """Silver (1976), Silver, Pyke and Peterson (1998), Snyder and Shen, and a budget."""
    plan = solve_supplier(supplier_of(columns, **settings))
    assert (plan.status, plan.multiples.tolist()) == ("optimal", multiples)
    assert plan.total_cost == pytest.approx(cost, rel=1e-10)


@pytest.mark.parametrize(("S", "A", "h", "c", "alpha", "cycle", "cost"), YANG)
def test_published_constant_decay(S, A, h, c, alpha, cycle, cost):
    columns = {"demand": A, "minor_cost": 0, "holding_cost": h, "spoilage_cost": c, "alpha": alpha}
    plan = solve_supplier(supplier_of(columns, major_cost=S))
    assert plan.cycle == pytest.approx(cycle, abs=0.0005)
    assert plan.total_cost == pytest.approx(cost, abs=0.05)


@pytest.mark.parametrize("seed", range(60))
def test_any_mix_of_rules_agrees_with_enumeration(seed):
    supplier = ruled(seed, size=2 + seed % 3)
    plan, least = solve_supplier(supplier), by_enumeration(supplier)
    assert plan.status == ("optimal" if least < np.inf else "infeasible")
    if plan.exists:
        assert_keeps_rules(plan)
        assert plan.total_cost == pytest.approx(least, rel=1e-7)
        assert plan.total_cost == pytest.approx(cost_by_ode(plan), rel=1e-9)
        assert plan.total_cost * (1 - 1e-9) <= plan.lower_bound <= plan.total_cost


@pytest.mark.parametrize("empty", [False, True])
def test_a_low_major_cost_agrees_with_enumeration(empty):
    """Here the cheapest multiples need not include a 1."""
    supplier = fresh(3, 5, major_cost=0.05, max_multiple=12, allow_empty_orders=empty)
    plan = solve_supplier(supplier)
    assert plan.total_cost == pytest.approx(by_enumeration(supplier), rel=1e-8)
    assert (plan.multiples.min() > 1) == empty


def test_limits_that_meet_exactly_leave_their_one_plan():
    columns = {"demand": [365, 730], "minor_cost": 5, "holding_cost": 1}
    columns |= {"min_order": [7, 42], "max_order": [7, np.nan], "shelf_life_days": [np.nan, 21]}
    for step in (None, 7):
        plan = solve_supplier(supplier_of(columns, cycle_step_days=step))
        assert (plan.status, plan.multiples.tolist()) == ("optimal", [1, 3])
        assert plan.cycle_days == pytest.approx(7, rel=1e-11)


@pytest.mark.parametrize(("load", "value"), [(0.6, 0), (0, 3), (0.7, 1.5)])
def test_coupled_rules_close_at_a_hundred_products(load, value):
    free = solve_supplier(fresh(100, 1))
    rules = {"capacity": load * fullest_load(free), "min_order_value": value * lightest_value(free)}
    plan = solve_supplier(fresh(100, 1, **rules))
    assert plan.status == "optimal"
    assert plan.total_cost > free.total_cost
    assert_keeps_rules(plan)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("load", "value"), [(0.7, 0), (0, 2), (0.9, 1.3)])
def test_coupled_rules_agree_with_an_integer_programme(seed, load, value):
    """Too many products to enumerate, and enough to overflow the beam."""
    settings = {"max_multiple": 8, "cycle_step_days": 1}
    columns = fresh_columns(24, seed)
    free = solve_supplier(supplier_of(columns, **settings))
    rules = {"capacity": load * fullest_load(free), "min_order_value": value * lightest_value(free)}
    plan = solve_supplier(supplier_of(columns, **settings, **rules))
    least = by_integer_programme(plan.supplier, range(1, 26))
    assert plan.status == ("optimal" if least < np.inf else "infeasible")
    assert (plan.total_cost or np.inf) == pytest.approx(least, rel=1e-7)


@pytest.mark.parametrize("seed", range(6))
def test_plans_with_equal_bounds_are_not_taken_for_one_plan(seed, monkeypatch):
    """On a wide interval many multiples share one weak bound, though their costs differ."""
    monkeypatch.setattr("jrp_excel.solvers.coupled.branching._FIRST_WIDTH", 4)
    value = 1.5 * lightest_value(solve_supplier(fresh(3, seed, major_cost=5)))
    supplier = fresh(3, seed, major_cost=5, max_multiple=14, min_order_value=value)
    assert solve_supplier(supplier).total_cost == pytest.approx(by_enumeration(supplier), rel=1e-7)


@pytest.mark.parametrize("seed", range(6))
def test_branching_on_valuable_products_loses_no_plan(seed, monkeypatch):
    monkeypatch.setattr(
        "jrp_excel.solvers.coupled.branching._FEW_PLANS", 1
    )  # so that small inputs branch
    value = 2 * lightest_value(solve_supplier(fresh(5, seed, major_cost=5)))
    supplier = fresh(5, seed, major_cost=5, max_multiple=5, min_order_value=value)
    plan = solve_supplier(supplier)
    assert plan.status == "optimal"
    assert plan.total_cost == pytest.approx(by_enumeration(supplier), rel=1e-7)


def test_identical_products_do_not_swamp_the_proof():
    columns = {name: np.resize(values, 60) for name, values in fresh_columns(3, 2).items()}
    capacity = 0.7 * fullest_load(solve_supplier(supplier_of(columns)))
    assert solve_supplier(supplier_of(columns, capacity=capacity)).status == "optimal"


@pytest.mark.parametrize("seed", range(10))
def test_row_order_and_time_unit_change_no_cost(seed):
    supplier = ruled(100 + seed, size=8, max_multiple=100)
    p, days = supplier.products, 365
    daily = p.with_columns(
        demand=p.demand / days,
        demand_growth=p.demand_growth / days,
        holding_cost=p.holding_cost / days,
        alpha=p.alpha / days**p.beta,
        fresh_time=p.fresh_time * days,
    ).take(np.random.default_rng(seed).permutation(len(p)))
    plan = solve_supplier(supplier)
    other = solve_supplier(supplier.with_products(daily).with_settings(time_unit="day"))
    assert other.status == plan.status
    assert other.total_cost * days == pytest.approx(plan.total_cost, rel=2e-9)


@pytest.mark.parametrize("capacity", [None, 15_000])
def test_a_time_limit_gives_a_plan_with_an_honest_gap(capacity):
    least = solve_supplier(fresh(60, 4, capacity=capacity)).total_cost
    plan = solve_supplier(fresh(60, 4, capacity=capacity, time_limit=0, method="auto"))
    assert plan.status == "feasible"
    assert plan.lower_bound < least <= plan.total_cost * (1 + 1e-12)
    assert not broken_rules(plan)
    assert "stopped before its proof closed" in plan.notes[0]


def test_none_found_in_time_is_not_called_infeasible(monkeypatch):
    monkeypatch.setattr("jrp_excel.solvers.search.incumbent.GRACE", 0)
    fixed = np.array([500, *[np.nan] * 5])  # which no first guess at T hits
    columns = fresh_columns(6, 1) | {"min_order": fixed, "max_order": fixed}
    assert solve_supplier(supplier_of(columns)).status == "optimal"
    plan = solve_supplier(supplier_of(columns, time_limit=0))
    assert (plan.status, plan.exists) == ("unknown", False)
    assert "may exist" in plan.notes[0]


@pytest.mark.parametrize("seed", range(8))
def test_max_multiple_is_said_to_bind_just_when_it_does(seed):
    capped, free = (solve_supplier(fresh(4, seed, major_cost=20, max_multiple=k)) for k in (6, 100))
    binds = free.total_cost < capped.total_cost * (1 - 1e-8)
    assert any("max_multiple (6) binds" in note for note in capped.notes) == binds


@pytest.mark.parametrize(
    ("changes", "major_cost", "words"),
    [
        ({"holding_cost": 0}, 100, "keeps falling"),
        ({"holding_cost": 0, "alpha": 2}, 100, "keeps falling"),
        ({"minor_cost": 0}, 0, "Ordering costs nothing"),
        ({"alpha": 1e12, "beta": 0.1, "spoilage_cost": 1}, 100, "too fast to compute"),
    ],
)
def test_costs_without_a_finite_optimum_are_refused(changes, major_cost, words):
    columns = {"demand": 100, "minor_cost": 5, "holding_cost": 1} | changes
    with pytest.raises(OutOfRangeError, match=words):
        solve_supplier(supplier_of(columns, major_cost=major_cost))


@pytest.mark.parametrize("scale", [1e-12, 1e12])
@pytest.mark.parametrize("name", ["demand", "minor_cost", "holding_cost"])
def test_extreme_scales_give_the_classic_answer(name, scale):
    columns = {"demand": 100, "minor_cost": 5, "holding_cost": 2} | {name: scale}
    plan = solve_supplier(supplier_of(columns, major_cost=0))
    assert plan.total_cost == pytest.approx(np.sqrt(2 * np.prod(list(columns.values()))), rel=1e-9)


def test_extreme_numbers_give_a_sound_plan_or_a_clear_error():
    outcomes = set()
    for seed in range(50):
        try:
            plan = solve_supplier(extreme(seed))
        except OutOfRangeError:
            outcomes.add("refused")
            continue
        outcomes.add(plan.status)
        if plan.exists:
            assert np.isfinite([plan.total_cost, *plan.per_product.quantity]).all()
            assert plan.lower_bound <= plan.total_cost
            assert not broken_rules(plan)
        else:
            assert plan.notes
    assert outcomes == {"optimal", "infeasible", "refused"}
