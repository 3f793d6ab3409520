import re

import numpy as np
import pytest

from benchmarks.inputs import supplier_of
from jrp_excel.solvers.solve import solve_supplier
from tests.reference import by_enumeration
from tests.solvers.ruled import ruled

NONE = np.nan
DAILY = {"demand": [10, 10], "minor_cost": 5, "holding_cost": 0.01, "unit_load": 2, "unit_price": 3}


def told(columns, **settings):
    plan = solve_supplier(supplier_of(DAILY | columns, time_unit="day", **settings))
    assert (plan.status, plan.exists) == ("infeasible", False)
    return " ".join(plan.notes)


def test_a_products_own_clash_is_named_with_both_cures():
    text = told({"min_order": [NONE, 200], "shelf_life_days": [30, 5]})
    assert text.startswith("P2: its minimum order of 200 lasts 20 days, but it keeps 5.")
    assert "lower min_order of P2 (200) to 50, or raise shelf_life_days of P2 (5) to 20" in text


def test_a_cure_allows_for_the_other_rules():
    text = told({"min_order": [NONE, 200], "shelf_life_days": [30, 5]}, cycle_step_days=3)
    assert "(200) to 30, or raise shelf_life_days of P2 (5) to 21" in text


def test_every_clashing_product_is_named():
    text = told({"shelf_life_days": [4, 5]}, cycle_step_days=7)
    assert "P1: deliveries are at least 7 days apart, but it keeps 4." in text
    assert "P2: deliveries are at least 7 days apart, but it keeps 5." in text


def test_a_clash_between_products_names_only_the_rules_in_it():
    text = told({"min_order": [30, 40], "shelf_life_days": [90, 90]}, capacity=100)
    assert "capacity (100), min_order of P1 (30), min_order of P2 (40)." in text
    assert "raise capacity (100) to 160" in text  # both every 4 days, as one k is 1
    assert "shelf_life_days" not in text


@pytest.mark.parametrize("seed", [1, 4, 6, 7, 13, 20, 50])
def test_each_cure_works_and_is_the_nearest(seed):
    supplier = ruled(seed, size=1 + seed % 5)
    text = solve_supplier(supplier).notes[-1]
    assert text.startswith("Any one of these")
    cures = re.findall(r"(raise|lower) (\w+)(?: of P(\d))? \(.*?\) to ([\d,]+(?:\.\d+)?)", text)
    assert cures

    def works(rule, row, value):
        if not row:
            value = int(value) if rule == "max_multiple" else value
            return by_enumeration(supplier.with_settings(**{rule: value})) < np.inf
        column = getattr(supplier.products, rule).copy()
        column[int(row) - 1] = value
        changed = supplier.products.with_columns(**{rule: column})
        return by_enumeration(supplier.with_products(changed)) < np.inf

    for verb, rule, row, figure in cures:
        value = float(figure.replace(",", ""))
        assert works(rule, row, value)
        assert not works(rule, row, value * (0.997 if verb == "raise" else 1.003))
