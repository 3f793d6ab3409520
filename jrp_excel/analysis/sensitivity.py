"""What happens to the plan and its cost if one estimate is wrong."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from jrp_excel.analysis.outcomes import PARAMETERS, Change
from jrp_excel.model.cycle import horizon
from jrp_excel.model.problem import Plan, Supplier
from jrp_excel.runner import HERE, Runner
from jrp_excel.solvers.grouping import in_groups
from jrp_excel.solvers.rules.check import broken_rules
from jrp_excel.solvers.solve import cheapest_known
from jrp_excel.solvers.variants import Variant, solve_variants


class _Trial(NamedTuple):
    base: Plan
    parameter: str
    step: float  # percent


def sensitivity(
    plans: Iterable[Plan], parameters: Collection[str] | None = None, runner: Runner = HERE
) -> tuple[Change, ...]:
    """Solve each plan's supplier again with each parameter changed by each step, one at a time."""
    trials = [
        _Trial(base, parameter, step)
        for base in map(cheapest_known, plans)
        for parameter in parameters or PARAMETERS
        for step in base.supplier.settings.sensitivity_steps
    ]
    suppliers = [trial.base.supplier for trial in trials]
    changes = in_groups(_changes, trials, suppliers, runner, "Sensitivity")
    # An executor hands back copies, and a report groups changes by their base.
    return tuple(
        replace(change, base=trial.base) for change, trial in zip(changes, trials, strict=True)
    )


def _changes(trials: Sequence[_Trial]) -> list[Change]:
    variants = [
        Variant(_scaled(base.supplier, parameter, 1 + step / 100), base)
        for base, parameter, step in trials
    ]
    different = [each for each in variants if not _same(each.supplier, each.base.supplier)]
    solved = dict(zip(different, solve_variants(different), strict=True))
    return [
        _change(trial, variant.supplier, solved.get(variant, trial.base))
        for trial, variant in zip(trials, variants, strict=True)
    ]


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


def _same(one: Supplier, other: Supplier) -> bool:
    return one.major_cost == other.major_cost and np.array_equal(
        one.products.terms, other.products.terms
    )


def _change(trial: _Trial, supplier: Supplier, plan: Plan) -> Change:
    """``plan`` is the best for the changed ``supplier``."""
    base = trial.base
    kept = Plan(supplier, base.status, base.cycle, base.multiples)
    computable = bool((base.multiples * base.cycle <= horizon(supplier.products)).all())
    return Change(
        *trial,
        plan.status,
        plan.cycle if plan.exists else None,
        plan.multiples,
        plan.total_cost if plan.exists else None,
        kept.total_cost if computable else None,
        computable and bool(broken_rules(kept)),
    )
