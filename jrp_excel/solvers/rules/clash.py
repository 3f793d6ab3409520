"""Why a supplier has no plan, and the nearest value of a rule that would give one."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from jrp_excel.model.cycle import cycles, horizon
from jrp_excel.model.problem import Supplier
from jrp_excel.model.products import PRODUCT_RULES
from jrp_excel.model.roots import lasts
from jrp_excel.model.settings import SETTINGS
from jrp_excel.solvers.proof import optima
from jrp_excel.solvers.rules.check import figure
from jrp_excel.solvers.search.choices import Choices
from jrp_excel.solvers.search.incumbent import Incumbent, Limit
from jrp_excel.solvers.search.ladder import SLACK

_MOST_REASONS = 20
_MOST_CURES = 6
_EFFORT = 0.05
_FARTHEST = 1e9
# Each rule's direction of easing, and for a setting the value that switches it off.
_EASING = {
    "shelf_life_days": 1,
    "min_order": -1,
    "max_order": 1,
    "capacity": 1,
    "min_order_value": -1,
    "cycle_step_days": -1,
    "max_multiple": 1,
}
_OFF = {
    "powers_of_two": False,
    "cycle_step_days": None,
    "min_order_value": None,
    "capacity": None,
}


class _Clash(NamedTuple):
    row: int
    text: str
    rules: tuple[tuple[str, int | None], ...]  # with the product's row; None for a setting
    cures: str


def reasons(supplier: Supplier) -> list[str]:
    """Explain a supplier that is proven to have no plan. Empty if no rule is the cause."""
    own = _own_clashes(supplier)
    told = []
    for clash in own[:_MOST_REASONS]:
        # A lone clash gets values that work for the whole plan, if there are any.
        whole = [_cure(supplier, *rule) for rule in clash.rules] if len(own) == 1 else []
        cures = ", or ".join(filter(None, whole)) or clash.cures
        told.append(f"{clash.text} To get past this, {cures}.")
    if len(own) > _MOST_REASONS:
        told.append(f"... and {len(own) - _MOST_REASONS:,} more such clashes.")
    return told or _joint_clash(supplier)


def _rounded(value: float, direction: int) -> float:
    """Four digits, rounded to the side on which the value still works."""
    unit = 10.0 ** (math.floor(math.log10(value)) - 3)
    return direction * math.ceil(direction * value / unit - 1e-9) * unit


def _own_clashes(supplier: Supplier) -> list[_Clash]:
    """Products that no cycle suits, whatever the others do."""
    p, settings = supplier.products, supplier.settings
    days, far = settings.unit_days, horizon(p)
    step = np.full(len(p), (settings.cycle_step_days or 0) / days)
    floors = {"min_order": lasts(p, p.min_order, far), "cycle_step_days": step}
    ceilings = {
        "shelf_life_days": p.shelf_life_days / days,
        "max_order": lasts(p, p.max_order, far),
    }
    found = []
    for (floor, short), (ceiling, long) in product(floors.items(), ceilings.items()):
        for i in ((short > long * (1 + SLACK)) & (long < far)).nonzero()[0].tolist():
            ends = np.minimum([short[i], long[i]], far[i])
            needed, allowed = cycles(p, ends, np.array([i, i])).quantity
            least, most = short[i] * days, long[i] * days
            if floor == "min_order":
                wish = f"its minimum order of {figure(p.min_order[i])} lasts {least:.4g} days"
                row, lowered = i, allowed
            else:
                wish, row, lowered = f"deliveries are at least {least:.4g} days apart", None, most
            if ceiling == "max_order":
                limit = f"its maximum order of {figure(p.max_order[i])} lasts {most:.4g}"
            else:
                limit, needed = f"it keeps {most:.4g}", least
            cures = (
                f"{_advice(supplier, floor, row, _rounded(lowered, -1))}, or "
                f"{_advice(supplier, ceiling, i, _rounded(needed, 1))}"
            )
            text = f"{p.names[i]}: {wish}, but {limit}."
            found.append(_Clash(i, text, ((floor, row), (ceiling, i)), cures))
    return sorted(found, key=lambda clash: clash.row)


def _probe(supplier: Supplier) -> Incumbent:
    limit = replace(Limit.after(supplier.settings.time_limit, _EFFORT), any_plan=True)
    return optima(Choices(supplier), limit)[0]


def _works(supplier: Supplier) -> bool:
    return _probe(supplier).multiples is not None


def _clashes(supplier: Supplier) -> bool:
    return _probe(supplier).bound == np.inf


def _joint_clash(supplier: Supplier) -> list[str]:
    """Find a smallest set of rules that clash, then ease each of them alone."""
    core = supplier
    rules: list[tuple[str, int | None]] = []
    # Drop each rule in turn. One without which the clash ends belongs to it.
    for rule, off in _OFF.items():
        if getattr(core.settings, rule) != off:
            if _clashes(eased := core.with_settings(**{rule: off})):
                core = eased
            else:
                rules.insert(0, (rule, None))
    for rule in PRODUCT_RULES:
        ruled = core.products.ruled_by(rule).nonzero()[0].tolist()
        core, needed = _fewest(core, rule, ruled)
        rules += [(rule, i) for i in needed]
    if not rules:
        return []
    # These two always hold, so they are named only if easing them helps.
    rules += [
        (rule, None) for rule in ("max_multiple", "allow_empty_orders") if _cure(core, rule, None)
    ]

    labels = [_label(supplier, *rule) for rule in rules]
    listed = ", ".join(labels[:_MOST_REASONS]) + (", ..." if len(labels) > _MOST_REASONS else "")
    cures = [cure for rule in rules[:_MOST_CURES] if (cure := _cure(supplier, *rule))]
    if cures:
        advice = "Any one of these changes gives a plan: " + "; ".join(cures) + "."
    else:
        cures = [cure for rule in rules[:_MOST_CURES] if (cure := _cure(core, *rule))]
        advice = "Other rules clash too. To end this clash, " + "; or ".join(cures) + "."
    return [f"No plan meets these rules together: {listed}.", *([advice] if cures else [])]


def _with_value(supplier: Supplier, rule: str, rows: list[int], value: object) -> Supplier:
    column = getattr(supplier.products, rule).copy()
    column[rows] = value
    return supplier.with_products(supplier.products.with_columns(**{rule: column}))


def _fewest(core: Supplier, rule: str, rows: list[int]) -> tuple[Supplier, list[int]]:
    """Drop the rule from as many of these rows as leaves the clash, by halves."""
    needed: list[int] = []
    groups = [rows] if rows else []
    while groups:
        group = groups.pop()
        if len(needed) > _MOST_REASONS:
            needed += group
        elif _clashes(eased := _with_value(core, rule, group, np.inf if _EASING[rule] > 0 else 0)):
            core = eased
        elif len(group) == 1:
            needed += group
        else:
            groups += [group[len(group) // 2 :], group[: len(group) // 2]]
    return core, needed


def _value(supplier: Supplier, rule: str, row: int | None) -> float:
    return (
        getattr(supplier.settings, rule) if row is None else getattr(supplier.products, rule)[row]
    )


def _label(supplier: Supplier, rule: str, row: int | None) -> str:
    if rule == "allow_empty_orders":
        return "some product on every delivery"
    if rule == "powers_of_two":
        return rule
    owner = "" if row is None else f" of {supplier.products.names[row]}"
    return f"{rule}{owner} ({figure(_value(supplier, rule, row))})"


def _cure(supplier: Supplier, rule: str, row: int | None) -> str | None:
    """The nearest value of one rule that gives a plan, in words."""
    if rule not in _EASING:
        flipped = not getattr(supplier.settings, rule)
        works = _works(supplier.with_settings(**{rule: flipped}))
        return f"turn {rule} {'on' if flipped else 'off'}" if works else None

    def works_with(value: float) -> bool:
        if row is not None:
            return _works(_with_value(supplier, rule, [row], value))
        return _works(supplier.with_settings(**{rule: value}))

    now, direction = _value(supplier, rule, row), _EASING[rule]
    if rule == "cycle_step_days":
        # A smaller step does not always help, so the round ones are tried in turn.
        steps = [*range(min(math.ceil(now) - 1, 30), 0, -1), 0.5, 0.25, 0.1, 0]
        value = next((step for step in steps if step < now and works_with(step)), None)
    elif rule == "max_multiple":
        value = _nearest(works_with, now, int(min(10 * now, SETTINGS[rule].most)), math.ceil)
    else:
        far = now * _FARTHEST**direction
        value = _nearest(works_with, now, far, lambda value: _rounded(value, direction))
        if value is None and direction < 0 and works_with(0):
            value = 0
    return None if value is None else _advice(supplier, rule, row, value)


def _advice(supplier: Supplier, rule: str, row: int | None, value: float) -> str:
    verb = "raise" if _EASING[rule] > 0 else "lower"
    return f"{verb} {_label(supplier, rule, row)} to {figure(value)}"


def _nearest(
    works: Callable[[float], bool], fails: float, far: float, rounded: Callable[[float], float]
) -> float | None:
    """Bisect, among rounded values, between one that fails and one that may work."""
    if not works(far):
        return None
    while True:
        close = 0.5 < far / fails < 2
        middle = rounded((fails + far) / 2 if close else math.sqrt(fails * far))
        if middle in (fails, far):
            return far
        fails, far = (fails, middle) if works(middle) else (middle, far)
