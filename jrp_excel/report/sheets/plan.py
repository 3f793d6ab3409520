"""The Plan sheet: what to order of each product, how often, and at what cost."""

from collections.abc import Sequence

import numpy as np

from jrp_excel.model.problem import Plan
from jrp_excel.report.canvas import look
from jrp_excel.report.canvas.page import Column, Page, Table
from jrp_excel.report.canvas.sheet import Sheet, Style, Value
from jrp_excel.report.totals import COST_PARTS, product_costs, totals

_KEY = Style(bold=True)
_COLUMNS = (
    Column("Supplier"),
    Column("Product"),
    Column("Basic cycle T (days)", "amount"),
    Column("Multiple k", "whole"),
    Column("Order every (days)", "amount", _KEY),
    Column("Order quantity", "amount", _KEY),
    Column("Waste per order", "amount"),
    Column("Share wasted", "percent"),
    *(Column(f"{part} cost per year", "money") for part in COST_PARTS),
    Column("Cost per year", "money"),
)


def plan_table(plans: Sequence[Plan]) -> tuple[list[str], Sequence[Sequence[Value]]]:
    """The headers, and a row for each product that has a plan. The major cost is in no row."""
    table = _table(plans)
    return table.headers, table.rows


def _table(plans: Sequence[Plan]) -> Table:
    named = any(plan.supplier.name for plan in plans)
    rows: list[Sequence[Value]] = []
    for plan in plans:
        if not plan.exists:
            continue
        each, costs = plan.per_product, product_costs(plan)
        wasted = each.waste / np.maximum(each.quantity, np.finfo(float).tiny)
        figures = [plan.multiples * plan.cycle_days, each.quantity, each.waste, wasted, *costs]
        supplier = [plan.supplier.title] * named
        rows += [
            [*supplier, name, plan.cycle_days, k, *rest]
            for name, k, rest in zip(
                plan.supplier.products.names,
                plan.multiples.tolist(),
                np.array([*figures, costs.sum(axis=0)]).T.tolist(),
                strict=True,
            )
        ]
    return Table(_COLUMNS[not named :], rows)


def plan_sheet(name: str, plans: Sequence[Plan]) -> Sheet:
    page = Page(name, "The plan for steady demand")
    page.say(
        "A delivery comes every T days, and each product is on every k-th one. "
        "Quantities include what will spoil, and are not yet rounded to cases.",
        style=look.HINT,
    )
    table, total = _table(plans), totals(plans)
    blanks = [None] * (len(table.columns) - len(COST_PARTS) - 2)
    deliveries, others = total.deliveries, (total.holding, total.waste_cost)
    footer: list[list[Value]] = [
        ["Deliveries", *blanks, deliveries, None, None, deliveries],
        ["Total", *blanks, deliveries + total.ordering, *others, total.cost],
    ]
    page.main_table(table, footer)
    return page.finish()
