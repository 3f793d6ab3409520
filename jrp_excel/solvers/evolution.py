"""Differential evolution through SciPy, with the paper's operators (rand/1/bin)."""

from collections.abc import Callable
from typing import Any

import numpy as np

from jrp_excel.model.cycle import cycles
from jrp_excel.model.products import Floats
from jrp_excel.model.settings import Settings
from jrp_excel.model.taylor import taylor_rate, taylor_reach
from jrp_excel.solvers.search.best_cycle import polish
from jrp_excel.solvers.search.choices import SLACK, Space
from jrp_excel.solvers.search.incumbent import Found, Limit

# A plan that breaks a rule scores above this, and the further above the worse it breaks them.
_BROKEN = 1e150
_PAPER_MULTIPLES = 100

Scores = Callable[[Floats], Floats]
History = list[tuple[float, float]]  # each generation's best and median cost


def evolve(space: Space, settings: Settings, limit: Limit) -> tuple[Found, History]:
    """Search genes that round each product's best cycle: ``k = ⌊τ*/T + u⌋``, and log T."""
    low, high = space.first_cuts(1)
    if not len(low):
        return Found(), []
    shortest = max(low[0], min(space.joint_cycle, high[-1]) / max(space.ladder[-1], 40) / 3)
    confined = space.min_value > 0 or space.products.min_order.any()
    longest = high[-1] if confined else min(high[-1], space.joint_cycle + space.step)
    ranges = [(np.log(shortest), np.log(max(longest, shortest) + 0.99 * space.step) + 1e-13)]
    # Two more genes shorten the cycles of the products that help a coupled rule most.
    ranges += [(0.0, 1.0)] * 2 + [(-1.0 if space.coupled else 0.0, 1.0)] * len(space.best)

    def score(genes: Floats) -> Floats:
        cycle, multiples = _decode(space, genes)
        length = multiples * cycle[:, None]
        at = cycles(space.products, space.confine(length))
        return _score(space, cycle, at.rate, _excess(space, multiples, length, at.quantity))

    genes, history = _run(score, ranges, settings, limit)
    cycle, multiples = _decode(space, genes)
    found = Found()
    found.offer(*polish(space, np.unique(multiples, axis=0), float(cycle[0])))
    return found, history


def evolve_as_published(space: Space, settings: Settings, limit: Limit) -> tuple[Found, History]:
    """The paper's search: the Taylor cost, with T up to a year and each k from 1 to 100.

    The cost found is the Taylor cost.
    """
    year, ladder = 365 / settings.unit_days, space.ladder[space.ladder <= _PAPER_MULTIPLES]
    ranges = [(year * 1e-9, year)] + [(0.0, len(ladder) - 1e-9)] * len(space.best)

    def decode(genes: Floats) -> tuple[Floats, Floats]:
        multiples = ladder[genes[:, 1:].astype(np.intp)]
        if space.needs_one:
            multiples[np.arange(len(genes)), multiples.argmin(axis=1)] = 1
        return space.step_up(genes[:, 0]), multiples

    def score(genes: Floats) -> Floats:
        cycle, multiples = decode(genes)
        length = multiples * cycle[:, None]
        quantity = (
            cycles(space.products, space.confine(length)).quantity if space.coupled else length
        )
        with np.errstate(all="ignore"):
            excess = np.log(np.clip(taylor_reach(space.products, length), 1, 1e300)).sum(axis=1)
            excess += _excess(space, multiples, length, quantity)
            return _score(space, cycle, taylor_rate(space.products, length), excess)

    genes, history = _run(score, ranges, settings, limit)
    scores, found = score(genes), Found()
    found.offer(np.where(scores < _BROKEN, scores, np.inf), *decode(genes))
    return found, history


def _run(
    score: Scores, ranges: list[tuple[float, float]], settings: Settings, limit: Limit
) -> tuple[Floats, History]:
    """Give the last population, best first, and the history."""
    from scipy.optimize import differential_evolution

    history: History = []

    def after_generation(intermediate_result: Any) -> bool:
        scores = np.sort(intermediate_result.population_energies)
        costs = np.where(scores < _BROKEN, scores, np.inf).tolist()
        history.append((costs[0], costs[len(costs) // 2]))
        return limit.reached(has_plan=True)

    random = np.random.default_rng(settings.seed)
    low, high = np.transpose(ranges)
    result = differential_evolution(
        lambda genes: score(genes.T),
        ranges,
        strategy="rand1bin",
        maxiter=settings.generations,
        mutation=settings.mutation,
        recombination=settings.crossover,
        init=random.uniform(low, high, (settings.population, len(ranges))),
        tol=0,
        polish=False,
        vectorized=True,
        updating="deferred",
        callback=after_generation,
        rng=random,
    )
    return result.population[result.population_energies.argsort()], history


def _decode(space: Space, genes: Floats) -> tuple[Floats, Floats]:
    cycle, ladder, target = space.step_down(np.exp(genes[:, :1])), space.ladder, space.best
    for gene, active, weight in (
        (genes[:, 1:2], space.capacity < np.inf, space.load),
        (genes[:, 2:3], space.min_value > 0, space.price),
    ):
        if active:
            pull = weight * space.products.demand * space.best / np.maximum(space.floor, 1e-99)
            target = target / np.sqrt(1 + np.expm1(6 * gene) * pull / max(pull.mean(), 1e-99))
    rung = np.floor(np.interp(target / cycle, ladder, np.arange(len(ladder))) + genes[:, 3:])
    rung = np.maximum(rung, ladder.searchsorted(space.shortest * (1 - SLACK) / cycle))
    rung = np.minimum(rung, ladder.searchsorted(space.longest * (1 + SLACK) / cycle, "right") - 1)
    multiples = ladder.take(rung.astype(np.intp), mode="clip")

    rows = (multiples.min(axis=1) > 1).nonzero()[0]
    if space.needs_one and rows.size:
        length = cycle[rows] * np.ones(len(space.best))
        extra = cycles(space.products, space.confine(length)).rate - space.floor
        multiples[rows, np.where(space.meets(length, length), extra, np.inf).argmin(axis=1)] = 1
    return cycle[:, 0], multiples


def _excess(space: Space, multiples: Floats, length: Floats, quantity: Floats) -> Floats:
    """How badly each plan breaks the rules."""
    excess = np.abs(np.log(length / space.confine(length))).sum(axis=1)
    if space.capacity < np.inf:
        excess += np.log(np.maximum(quantity @ space.load / space.capacity, 1))
    if space.min_value > 0:
        excess += np.maximum(1 - (quantity * (multiples == 1)) @ space.price / space.min_value, 0)
    return excess


def _score(space: Space, cycle: Floats, rates: Floats, excess: Floats) -> Floats:
    cost = np.fmin(space.major_cost / cycle + rates.sum(axis=1), _BROKEN)
    return np.where(excess > 10 * SLACK, _BROKEN * (1 + excess), cost)
