"""Small inputs whose rules are drawn near the unruled optimum, so that they bind or clash."""

import numpy as np

from benchmarks.inputs import fresh_columns, supplier_of
from jrp_excel.solvers.rules.check import fullest_load, lightest_value
from jrp_excel.solvers.solve import solve_supplier


def ruled(seed, size=4, max_multiple=4):
    random = np.random.default_rng(seed)
    columns = fresh_columns(size, seed)
    settings = {
        "major_cost": random.choice([0.0, 3, 20, 100]),
        "max_multiple": max_multiple,
        "decay_clock": random.choice(["delivery", "onset"]),
        "powers_of_two": random.random() < 0.2,
        "allow_empty_orders": random.random() < 0.2,
    }
    free = solve_supplier(supplier_of(columns, **settings))
    quantity, days = free.per_product.quantity, free.multiples * free.cycle_days
    for rule, near in (("shelf_life_days", days), ("min_order", quantity), ("max_order", quantity)):
        if random.random() < 0.4:
            values = np.ceil(near * random.uniform(0.5, 1.6, size))
            columns[rule] = np.where(random.random(size) < 0.5, values, np.nan)
    if random.random() < 0.35:
        settings["cycle_step_days"] = random.choice([0.5, 1, 2, 7])
    if random.random() < 0.5:
        settings["capacity"] = fullest_load(free) * random.uniform(0.4, 1.1)
    if random.random() < 0.4:
        settings["min_order_value"] = (lightest_value(free) + 100) * random.uniform(0.8, 2)
    return supplier_of(columns, **settings)


def extreme(seed):
    """An input in which some numbers are 0, tiny or huge, and which has rules at times."""
    random = np.random.default_rng(seed)
    size = int(random.integers(1, 5))
    columns = fresh_columns(size, seed)

    def wild(count=size):
        return 10.0 ** random.choice([-12, -6, -2, 0, 2, 6, 12], count)

    for name in list(columns):
        odd = wild() * (name == "demand" or random.random(size) < 0.7)
        columns[name] = np.where(random.random(size) < 0.25, odd, columns[name])
    columns["beta"] = random.choice([0.05, 0.5, 1, 1.5, 3, 50], size)
    for rule in ("shelf_life_days", "min_order", "max_order", "case_pack", "current_cycle_days"):
        columns[rule] = np.where(random.random(size) < 0.1, wild(), np.nan)
    rules = ("cycle_step_days", "capacity", "min_order_value")
    settings = {rule: float(wild(1)[0]) for rule in rules if random.random() < 0.15}
    return supplier_of(
        columns,
        major_cost=float(random.choice([0, 100, 100, wild(1)[0]])),
        decay_clock=random.choice(["delivery", "onset"]),
        **settings,
    )
