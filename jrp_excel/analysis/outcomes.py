"""What the analyses find. Costs are per unit of time unless a name says otherwise."""

import datetime as dt
from dataclasses import dataclass

from jrp_excel.model.problem import Plan, Problem, Status, Supplier
from jrp_excel.model.products import Floats, Ints

# The estimates that sensitivity varies, with the paper's symbols.
PARAMETERS = {
    "major_cost": "S",
    "minor_cost": "s",
    "holding_cost": "h",
    "spoilage_cost": "c",
    "alpha": "α",
    "beta": "β",
    "fresh_time": "td",
    "demand": "A",
    "demand_growth": "m",
}


@dataclass(frozen=True, eq=False)
class Change:
    """One estimate changed by ``step`` percent for all of a supplier's products."""

    base: Plan
    parameter: str
    step: float
    status: Status
    cycle: float | None  # of the plan solved again; None where there is none
    multiples: Ints
    cost: float | None
    kept_cost: float | None  # of the base plan's T and k; None if it cannot be computed
    kept_breaks_rules: bool


@dataclass(frozen=True)
class RuleCost:
    """A rule in force, and what dropping it alone would save."""

    rule: str  # a column or setting name
    binds: bool
    cost: float


@dataclass(frozen=True)
class Today:
    """Today's way of ordering beside the plan's. Waste is in units per unit of time."""

    cost: float
    waste: float
    waste_cost: float
    products: int  # how many have a current cycle; the others count as planned


@dataclass(frozen=True)
class Comparison:
    """A plan against the alternatives."""

    alone: float | None  # each product on its own deliveries, under its own rules only
    together: float | None  # everything on every delivery; None if the rules forbid it
    today: Today | None
    rules: tuple[RuleCost, ...]
    rules_cost: float  # what dropping all of the rules would save


@dataclass(frozen=True, eq=False)
class Delivery:
    """One order. The arrays have an entry for each of its lines."""

    ordered: dt.date
    delivered: dt.date
    products: Ints  # positions in the supplier's products
    quantity: Floats
    cases: Floats  # NaN without a case pack
    value: float | None  # None without unit prices
    load: float | None
    flags: tuple[str, ...]  # the rules that rounding pushes it past, in words


@dataclass(frozen=True, eq=False)
class Calendar:
    """One supplier's orders over the horizon."""

    supplier: Supplier
    deliveries: tuple[Delivery, ...]
    pack_cost: float  # what whole cases add
    day_cost: float  # what moving deliveries to whole days adds; 0 with a whole-day cycle
    notes: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Study:
    """Everything that a report shows."""

    problem: Problem
    plans: tuple[Plan, ...]
    comparisons: tuple[Comparison | None, ...]  # one for each plan; None where there is no plan
    calendars: tuple[Calendar, ...]  # of the suppliers that have a plan
    changes: tuple[Change, ...]  # by supplier, parameter and step; empty if skipped
