"""Worksheet functions that turn what a buyer has seen spoil into the model's terms."""

from dataclasses import asdict

from jrp_excel.analysis.fit import fit_decay
from jrp_excel.errors import Fault, InputError
from jrp_udfs.arguments import Cells, Rows, numbers, single_values, source_of


def JRP_FIT_DECAY(
    ages: Cells,
    losses: Cells,
    decay_clock: Cells = None,
    beta: Cells = None,
    fresh_time: Cells = None,
) -> Rows:
    """The alpha, beta and fresh_time that fit observed losses best, and the fit's errors.
    Give beta or fresh_time to hold it fixed."""
    fixed = single_values({}, {"decay_clock": decay_clock, "beta": beta, "fresh_time": fresh_time})
    fit = asdict(fit_decay(numbers("ages", ages), numbers("losses", losses), **fixed))
    return [list(fit), list(fit.values())]


def JRP_ALPHA(
    loss_rate: Cells,
    loss_days: Cells,
    fresh_days: Cells = None,
    beta: Cells = None,
    time_unit: Cells = None,
    decay_clock: Cells = None,
) -> float:
    """The alpha of a product that loses loss_rate by day loss_days. The time unit is a year,
    unless given."""
    row = single_values(
        {"loss_rate": loss_rate, "loss_days": loss_days}, {"fresh_days": fresh_days, "beta": beta}
    )
    settings = single_values({}, {"time_unit": time_unit, "decay_clock": decay_clock})
    # The reader derives alpha, so it gets a table of one product whose costs do not matter.
    row |= dict.fromkeys(("product", "demand", "minor_cost", "holding_cost", "spoilage_cost"), 1)
    try:
        problem = source_of([[*row], [*row.values()]], 1, [*settings.items()] or None, None).read()
    except InputError as error:
        raise type(error)(Fault(fault.text) for fault in error.faults) from None
    return float(problem.suppliers[0].products.alpha[0])
