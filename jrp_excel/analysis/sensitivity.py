"""What happens to the plan and its cost if one estimate is wrong."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import numpy as np

from jrp_excel.analysis.outcomes import PARAMETERS, Change
from jrp_excel.model.cycle import horizon
from jrp_excel.model.problem import Plan, Supplier
from jrp_excel.runner import Runner
from jrp_excel.solvers.rules.check import broken_rules
from jrp_excel.solvers.solve import cheapest_known, solve_variant


def sensitivity(
    plan: Plan, parameters: Iterable[str] | None = None, runner: Runner | None = None
) -> tuple[Change, ...]:
    """Solve again with each parameter changed by each step, one at a time."""
    base = cheapest_known(plan)
    steps = plan.supplier.settings.sensitivity_steps
    trials = [(parameter, step) for parameter in parameters or PARAMETERS for step in steps]
    changes = (runner or Runner()).map("Sensitivity", partial(_change, base), trials)
    # An executor hands back copies, and a report groups changes by their base.
    return tuple(replace(change, base=base) for change in changes)


def _scaled(supplier: Supplier, parameter: str, factor: float) -> Supplier:
    if parameter == "major_cost":
        return supplier.with_settings(major_cost=supplier.major_cost * factor)
    p = supplier.products
    columns = {parameter: getattr(p, parameter) * factor}
    if parameter == "beta":
        # Where the user stated a loss, α follows from β, so it is the loss that stays as it is.
        start = p.onset_age
        end = start + p.loss_days / supplier.settings.unit_days - p.fresh_time
        with np.errstate(all="ignore"):
            before, after = (end**beta - start**beta for beta in (p.beta, columns["beta"]))
            alpha = p.alpha * before / after
        columns["alpha"] = np.where(np.isfinite(alpha), alpha, p.alpha)
    return supplier.with_products(p.with_columns(**columns))


def _change(base: Plan, trial: tuple[str, float]) -> Change:
    parameter, step = trial
    supplier = _scaled(base.supplier, parameter, 1 + step / 100)
    kept = Plan(supplier, base.status, base.cycle, base.multiples)
    computable = bool((base.multiples * base.cycle <= horizon(supplier.products)).all())
    same = supplier.major_cost == base.supplier.major_cost and np.array_equal(
        supplier.products.terms, base.supplier.products.terms
    )
    plan = base if same else solve_variant(supplier, base)
    return Change(
        base,
        parameter,
        step,
        plan.status,
        plan.cycle if plan.exists else None,
        plan.multiples,
        plan.total_cost if plan.exists else None,
        kept.total_cost if computable else None,
        computable and bool(broken_rules(kept)),
    )
