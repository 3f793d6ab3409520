import numpy as np
import pytest

from benchmarks.inputs import fresh, supplier_of
from jrp_excel.model.cycle import cycles
from jrp_excel.runner import HERE
from jrp_excel.solvers import grouping
from jrp_excel.solvers.exact.cells import CELLS, bound_cells
from jrp_excel.solvers.search.group import Group
from jrp_excel.solvers.search.intervals import Intervals
from jrp_excel.solvers.solve import solve_supplier
from jrp_excel.solvers.variants import Variant, solve_variants
from tests.reference import by_enumeration
from tests.solvers.ruled import extreme, ruled


def loose(seed, **size):
    return ruled(seed, **size).with_settings(capacity=None, min_order_value=None)


def test_a_supplier_gets_the_same_plan_in_any_company(monkeypatch):
    monkeypatch.setattr(grouping, "GROUP_SIZE", 40)
    suppliers = [loose(seed, size=1 + seed % 9, max_multiple=20) for seed in range(60)]
    alone = [solve_supplier(each) for each in suppliers]
    together = solve_variants(list(map(Variant, suppliers, alone)))
    assert [plan.status for plan in together] == [plan.status for plan in alone]
    assert {plan.status for plan in alone} == {"optimal", "infeasible"}
    for one, other in zip(alone, together, strict=True):
        assert other.supplier is one.supplier
        assert other.total_cost == pytest.approx(one.total_cost, rel=1e-9)


def test_only_suppliers_with_the_same_ladder_and_no_clock_share_a_search():
    settings = [{}, {"powers_of_two": True}, {"major_cost": 7}, {"time_limit": 9}, {"capacity": 9}]
    suppliers = [fresh(3, 1, **each) for each in settings * 2]
    company = grouping.in_groups(lambda items: [items] * len(items), range(10), suppliers, HERE)
    assert company[:5] == [[0, 2, 5, 7], [1, 6], [0, 2, 5, 7], [3], [4]]


@pytest.mark.parametrize("clock", ["delivery", "onset"])
@pytest.mark.parametrize("beta", [0.5, 1, 1.5, 4, 50])
def test_no_plan_in_a_cell_costs_less_than_its_bound(beta, clock):
    """Against every multiple at points inside the cells, costed in full."""
    supplier = fresh(6, 3, max_multiple=12, decay_clock=clock, allow_empty_orders=True)
    supplier = supplier.with_products(supplier.products.with_columns(beta=np.full(6, beta)))
    group, random = Group([supplier]), np.random.default_rng(0)
    low = solve_supplier(supplier).cycle * random.uniform(0.3, 2, 12)
    high = low * (1 + np.geomspace(1e-4, 4, 12))
    cells = bound_cells(group, Intervals(np.zeros(12, dtype=np.intp), low, high))

    cycle = cells.edges[:-1] + random.random((CELLS, 12)) * np.diff(cells.edges, axis=0)
    length = np.multiply.outer(np.arange(1, 13), cycle)[..., None].repeat(6, axis=-1)
    rates = cycles(supplier.products, np.minimum(length, group.longest)).rate
    least = np.where(length <= group.longest, rates, np.inf).min(axis=0).sum(axis=-1)
    cost = supplier.major_cost / cycle + least
    assert (cells.bound <= cost * (1 + 1e-10)).all()
    assert cells.bound[:, 0] == pytest.approx(cost[:, 0], rel=1e-4)


def test_a_multiple_past_a_cliff_of_decay_does_not_hold_up_the_proof():
    columns = {
        "demand": [391, 100, 3037],
        "minor_cost": [1, 100, 0.01],
        "holding_cost": [1.6, 2.3, 3.8],
        "spoilage_cost": [7.7, 6.4, 9],
        "alpha": [0.9, 100, 1],
        "beta": [0.5, 50, 3],
        "fresh_time": [0.02, 0.0345, 0.006],
    }
    supplier = supplier_of(columns, decay_clock="onset", max_multiple=9, time_limit=20)
    plan = solve_supplier(supplier)
    assert plan.status == "optimal"
    assert plan.total_cost == pytest.approx(by_enumeration(supplier), rel=1e-7)


@pytest.mark.parametrize("seed", [3, 64, 140, 154, 235, 305, 309, 338])
def test_the_proof_closes_on_cliffs_and_on_costs_that_are_nearly_flat(seed):
    supplier = extreme(seed).with_settings(capacity=None, min_order_value=None, time_limit=20)
    assert solve_supplier(supplier).status == "optimal"
