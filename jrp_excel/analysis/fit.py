"""Fit the Weibull decay to losses that were observed."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from jrp_excel.errors import Fault, InputError
from jrp_excel.model.products import Floats

_SHAPES = (0.1, 20.0)
_MOST_STARTS = 12


@dataclass(frozen=True)
class DecayFit:
    """``alpha`` and ``fresh_time`` are in the unit of the ages; the errors are shares lost."""

    alpha: float
    beta: float
    fresh_time: float
    rmse: float
    max_error: float


def fit_decay(
    ages: ArrayLike,
    losses: ArrayLike,
    decay_clock: str = "delivery",
    beta: float | None = None,
    fresh_time: float | None = None,
) -> DecayFit:
    """Fit ``loss = 1 − exp(−H(age))`` by least squares.

    Parameters
    ----------
    ages
        Times since delivery, in the time unit that the plan will use.
    losses
        The share of unsold stock lost by each age, from 0 to below 1.
    decay_clock
        ``delivery`` or ``onset``, as in the plan.
    beta, fresh_time
        Give either to hold it fixed.

    Raises
    ------
    InputError
        If the observations are invalid, or too few for the values asked.

    Examples
    --------
    >>> fit = fit_decay([3, 5, 7, 10], [0.0235, 0.0801, 0.1452, 0.2501])
    >>> round(fit.alpha, 3), round(fit.beta, 1), round(fit.fresh_time, 1)
    (0.01, 1.5, 2.0)
    """
    from scipy.optimize import least_squares

    age, loss = _checked(ages, losses, decay_clock, beta, fresh_time)
    oldest = age.max()
    x = age / oldest  # so that the scale is near 1 in any unit

    def unpack(free: Floats) -> tuple[float, float, float]:
        fresh = free[-1] if fresh_time is None else fresh_time / oldest
        return float(np.exp(free[0])), float(free[1] if beta is None else beta), float(fresh)

    def misses(free: Floats) -> Floats:
        scale, shape, fresh = unpack(free)
        start = 0.0 if decay_clock == "onset" else fresh
        decay = scale * ((start + np.maximum(x - fresh, 0)) ** shape - start**shape)
        return -np.expm1(-decay) - loss

    # The error has a kink wherever the fresh period passes an age, so each gap is fitted apart.
    edges = np.unique(np.append(0, x))
    edges = edges[np.unique(np.linspace(0, len(edges) - 1, _MOST_STARTS + 1).astype(int))]
    used = np.array([True, beta is None, fresh_time is None])
    fits = []
    for low, high in pairwise(edges) if fresh_time is None else [(0.0, 1.0)]:
        start = np.array([np.log(-np.log1p(-loss.max())), 1.5, (low + high) / 2])
        limits = np.array([[-40, _SHAPES[0], low], [40, _SHAPES[1], high]])[:, used]
        start = np.clip(start[used], *limits)
        fits.append(least_squares(misses, start, bounds=limits, xtol=1e-14, ftol=1e-14, gtol=1e-14))
    best = min(fits, key=lambda fit: fit.cost)
    scale, shape, fresh = unpack(best.x)
    return DecayFit(
        float(scale / oldest**shape),
        shape,
        float(fresh * oldest) if fresh > 1e-7 else 0.0,
        float(np.sqrt(np.mean(best.fun**2))),
        float(np.abs(best.fun).max()),
    )


def _checked(
    ages: ArrayLike, losses: ArrayLike, clock: str, beta: float | None, fresh_time: float | None
) -> tuple[Floats, Floats]:
    try:
        age, loss = (np.asarray(values, dtype=float).ravel() for values in (ages, losses))
    except (TypeError, ValueError):
        raise InputError("Ages and losses must be lists of numbers.") from None
    if len(age) != len(loss):
        raise InputError(f"There are {len(age)} ages but {len(loss)} losses. Give them in pairs.")
    unknowns = 1 + (beta is None) + (fresh_time is None)
    informative = len(np.unique(age[(loss > 0) & (age > (fresh_time or 0))]))
    checks = {
        "Each age must be a number from 0 up.": ((age >= 0) & (age < 1e15)).all(),
        "Each loss must be a share from 0 to below 1, such as 0.12 for 12%.": (
            (loss >= 0) & (loss < 1)
        ).all(),
        "decay_clock must be delivery or onset.": clock in ("delivery", "onset"),
        f"beta must be from {_SHAPES[0]} to {_SHAPES[1]:g}.": (
            beta is None or _SHAPES[0] <= beta <= _SHAPES[1]
        ),
        "fresh_time must be a number from 0 up.": fresh_time is None or fresh_time >= 0,
        f"Fitting {unknowns} values needs a loss above 0 at {unknowns} different ages past the "
        f"fresh period, and there are {informative}. Add observations, or give beta or "
        "fresh_time.": informative >= unknowns,
    }
    if faults := [Fault(text) for text, passed in checks.items() if not passed]:
        raise InputError(faults)
    return age, loss
