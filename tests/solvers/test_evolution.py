import pytest

from benchmarks.inputs import fresh, supplier_of
from jrp_excel.model.taylor import taylor_rate, taylor_reach
from jrp_excel.solvers.solve import solve_supplier
from tests.reference import assert_keeps_rules, cost_by_ode
from tests.solvers.ruled import ruled


@pytest.mark.parametrize(("size", "seed"), [(1, 0), (6, 1), (20, 2), (50, 3), (50, 4)])
def test_de_comes_within_a_hundredth_of_a_percent(size, seed):
    plan = solve_supplier(fresh(size, seed, method="de"))
    assert plan.total_cost == plan.de_cost
    assert plan.exact_cost * (1 - 1e-9) <= plan.de_cost <= plan.exact_cost * 1.0001
    assert sorted(plan.de_history, reverse=True) == list(plan.de_history)


def test_de_repeats_with_its_seed():
    first, again, other = (
        solve_supplier(fresh(20, 1, method="de", generations=10).with_settings(seed=seed))
        for seed in (1, 1, 2)
    )
    assert first.de_history == again.de_history != other.de_history


@pytest.mark.parametrize("method", ["de", "paper"])
@pytest.mark.parametrize("seed", range(8))
def test_no_method_breaks_a_rule_or_claims_too_much(method, seed):
    supplier = ruled(seed + 30)
    exact = solve_supplier(supplier)
    plan = solve_supplier(supplier.with_settings(method=method, generations=20))
    assert plan.exists == exact.exists
    if plan.exists:
        assert_keeps_rules(plan)
        assert plan.lower_bound <= exact.total_cost * (1 + 1e-10)
        assert (plan.status == "optimal") == (plan.total_cost <= exact.total_cost * (1 + 1e-9))


def test_auto_improves_on_de_and_shows_both_costs():
    plan = solve_supplier(fresh(50, 1, method="auto", generations=1))
    assert plan.status == "optimal"
    assert plan.total_cost == plan.exact_cost < plan.de_cost


def test_auto_skips_de_on_a_big_input_whose_bound_closes():
    plan = solve_supplier(fresh(6, 1, method="auto"), big_input=True)
    assert (plan.status, plan.de_cost) == ("optimal", None)


def test_the_papers_plan_is_reported_at_the_exact_cost():
    plan = solve_supplier(fresh(6, 1, method="paper"))
    products, length = plan.supplier.products, plan.multiples * plan.cycle
    assert plan.total_cost == pytest.approx(cost_by_ode(plan), rel=1e-9)
    assert plan.taylor_cost == pytest.approx(100 / plan.cycle + taylor_rate(products, length).sum())
    assert taylor_reach(products, length).max() <= 1
    assert plan.status == "feasible"
    assert plan.gap == pytest.approx(1 - plan.exact_cost / plan.total_cost, rel=1e-6)


def test_a_failed_de_falls_back_and_says_so():
    columns = {"demand": 365, "minor_cost": 1, "holding_cost": 1, "min_order": 9, "max_order": 9}
    plan = solve_supplier(supplier_of(columns, method="paper", generations=3))
    assert plan.status == "optimal"
    assert "DE found no plan" in plan.notes[0]
