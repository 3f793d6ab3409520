"""A plan against other ways to order, and what its rules cost."""

from collections.abc import Sequence

import numpy as np

from jrp_excel.analysis.cost_curve import least_costs
from jrp_excel.analysis.outcomes import Comparison, RuleCost, Today
from jrp_excel.model.cycle import cycles, horizon
from jrp_excel.model.problem import OPTIMAL_GAP, Plan, Supplier
from jrp_excel.model.products import PRODUCT_RULES, Floats
from jrp_excel.runner import Runner
from jrp_excel.solvers.rules.check import fullest_load, lightest_value
from jrp_excel.solvers.search.best_cycle import best_cycles
from jrp_excel.solvers.search.choices import Choices
from jrp_excel.solvers.solve import cheapest_known, solve_variant

_SUPPLIER_RULES = {
    "cycle_step_days": None,
    "powers_of_two": False,
    "capacity": None,
    "min_order_value": None,
}
# Cycles of 1 to 12, 14, 21, 28 and 30 days, among many others, all repeat within this many days.
_COMMON_DAYS = 55_440


def compare_all(plans: Sequence[Plan], runner: Runner) -> list[Comparison | None]:
    return runner.map("Comparing", compare, plans)


def compare(plan: Plan) -> Comparison | None:
    if not plan.exists:
        return None
    supplier = plan.supplier
    products = supplier.products
    burdened = products.with_columns(minor_cost=products.minor_cost + supplier.major_cost)
    alone = Choices(supplier.with_products(burdened).with_settings(**_SUPPLIER_RULES)).floor.sum()
    together = best_cycles(Choices(supplier), np.ones((1, len(products))), plan.cycle)[0]
    return Comparison(
        float(alone),
        float(together[0]) if together[0] < np.inf else None,
        _today(plan),
        *_rule_costs(plan),
    )


def cost_curve(plan: Plan) -> tuple[Floats, Floats]:
    """Basic cycles around the plan's, and the least cost at each that the rules allow."""
    points = plan.cycle * np.arange(8, 51) / 20
    costs = least_costs(plan.supplier, points)
    shown = costs < 3 * plan.total_cost
    return points[shown], costs[shown]


def _today(plan: Plan) -> Today | None:
    supplier = plan.supplier
    products, days = supplier.products, supplier.settings.unit_days
    known = ~np.isnan(products.current_cycle_days)
    length = np.where(known, products.current_cycle_days / days, plan.multiples * plan.cycle)
    if not known.any() or (length > horizon(products)).any():
        return None
    at = cycles(products, length)
    waste = at.waste / length
    return Today(
        supplier.major_cost * days * _deliveries_per_day(length * days) + float(at.rate.sum()),
        float(waste.sum()),
        float(waste @ products.spoilage_cost),
        int(known.sum()),
    )


def _deliveries_per_day(cycle_days: Floats) -> float:
    """Orders that start together and fall on the same day share a delivery."""
    left, own = np.unique(cycle_days), []
    while len(left):
        own.append(float(left[0]))
        ratio = left / left[0]
        left = left[np.abs(ratio - ratio.round()) > 1e-9 * ratio]
    if len(own) == 1 or own[0] <= 1:
        return 1 / own[0]
    busy = np.zeros(_COMMON_DAYS + 1, dtype=bool)
    for cycle in own:
        busy[(np.arange(0, _COMMON_DAYS, cycle) + 1e-6).astype(np.intp)] = True
    return float(busy[:-1].mean())


def _without(supplier: Supplier, rules: list[str]) -> Supplier:
    products = supplier.products.without(*(rule for rule in rules if rule in PRODUCT_RULES))
    off = {rule: value for rule, value in _SUPPLIER_RULES.items() if rule in rules}
    return supplier.with_products(products).with_settings(**off)


def _rule_costs(plan: Plan) -> tuple[tuple[RuleCost, ...], float]:
    supplier = plan.supplier
    rules = [rule for rule in PRODUCT_RULES if supplier.products.ruled_by(rule).any()]
    rules += [rule for rule in _SUPPLIER_RULES if getattr(supplier.settings, rule)]
    if not rules:
        return (), 0.0
    base = cheapest_known(plan)

    def saving(dropped: list[str]) -> float:
        freer = solve_variant(_without(base.supplier, dropped), base)
        saved = base.total_cost - freer.total_cost
        return saved if freer.exists and saved > OPTIMAL_GAP * base.total_cost else 0.0

    total = saving(rules)
    costs = [saving([rule]) if total and len(rules) > 1 else total for rule in rules]
    # Two rules can hold the plan at once, so that dropping either alone saves nothing.
    unproven = base.total_cost * (base.gap or 0)
    binding = [
        cost > unproven or (total > 0 and _at_limit(base, rule))
        for rule, cost in zip(rules, costs, strict=True)
    ]
    return tuple(map(RuleCost, rules, binding, costs)), total


def _at_limit(plan: Plan, rule: str) -> bool:
    supplier = plan.supplier
    uses: dict[str, Floats | float] = {
        "shelf_life_days": plan.multiples * plan.cycle_days,
        "min_order": plan.per_product.quantity,
        "max_order": plan.per_product.quantity,
        "capacity": fullest_load(plan),
        "min_order_value": lightest_value(plan),
    }
    used = uses.get(rule)
    limit = getattr(supplier.products if rule in PRODUCT_RULES else supplier.settings, rule)
    return used is not None and bool(np.any(np.abs(used - limit) <= 1e-9 * used))
