"""Each product's cost curve as a polynomial, for a search that asks for it many times.

What decay adds to the cost of a cycle is smooth in ``v = ∛((τ − td) / span)``. It is integrated
once, on Gauss nodes, and kept as a series in ``v``. Where the series has not converged, and past
its span, the cycle is evaluated in full.
"""

from functools import cache

import numpy as np
from numpy.polynomial import legendre

from jrp_excel.model.cycle import cycles, decay, ramp
from jrp_excel.model.products import Floats, Products
from jrp_excel.model.quadrature import rule

_NODES = 32
# The last terms of a series that is used are below this share of the cycle's cost.
_TAIL = 2e-11
# The series of this many products stay in the processor's cache while they are evaluated.
_BLOCK = 1024


@cache
def _bases() -> tuple[Floats, Floats]:
    """Matrices from a Legendre series to the powers of its integral from −1, and of itself."""
    identity = np.eye(_NODES)
    to_powers = np.zeros((_NODES + 1, _NODES + 1))
    for degree in range(_NODES + 1):
        to_powers[: degree + 1, degree] = legendre.leg2poly(np.eye(degree + 1)[-1])
    return to_powers @ legendre.legint(identity, lbnd=-1), to_powers[:, :-1]


class Curves:
    """The products' cost curves for cycles up to ``longest``; ``scale`` is a cycle's least cost."""

    def __init__(self, products: Products, longest: Floats, scale: Floats) -> None:
        self.products = products
        self.parts = [np.s_[..., at : at + _BLOCK] for at in range(0, len(products), _BLOCK)]
        with np.errstate(all="ignore"):
            self.blocks = [
                _Block(products.terms[part], longest[part], scale[part]) for part in self.parts
            ]
        self.longest = np.concatenate([block.longest for block in self.blocks])

    def at(self, length: Floats) -> tuple[Floats, Floats]:
        """The cost rate g and the marginal cost C′, with the products along the last axis."""
        rate, marginal = np.empty((2, *length.shape))
        with np.errstate(all="ignore"):
            for part, block in zip(self.parts, self.blocks, strict=True):
                rate[part], marginal[part] = block.at(length[part])
        if (beyond := np.flatnonzero(length > self.longest)).size:
            full = cycles(self.products, length.flat[beyond], beyond % len(self.products))
            rate.flat[beyond], marginal.flat[beyond] = full.rate, full.marginal
        return rate, marginal


class _Block:
    def __init__(self, terms: Floats, longest: Floats, scale: Floats) -> None:
        A, m, s, h, c, alpha, beta, td, onset_age = terms
        self.growth, self.minor_cost, self.holding = m, s, h * A
        self.fresh = fresh = np.minimum(td, longest)
        span = longest - fresh
        self.per_span = np.where(span > 0, 8 / span, 0)

        nodes, _, running, to_series = rule(_NODES)
        since = nodes[:, None] * span
        excess = np.expm1(decay(alpha, beta, onset_age, since))
        spare = fresh + since - span * (running @ (excess / (1 + excess)))
        extra = h * ((1 + excess) * spare - fresh - since) + c * excess
        marginal = np.where(span > 0, A * np.exp(m * (fresh + since)) * extra, 0)
        series = to_series @ (marginal * np.cbrt(nodes)[:, None] ** 2) * (1.5 * span)
        integral, itself = _bases()
        self.coefficients = np.array([integral @ series, itself @ (to_series @ marginal)])
        converged = np.abs(series[-2:]).sum(axis=0) <= _TAIL * _NODES * scale
        self.longest = np.where(converged, np.where(td < np.inf, longest, np.inf), 0)

    def at(self, length: Floats) -> tuple[Floats, Floats]:
        since = np.maximum(length - self.fresh, 0)
        powers = _powers(np.cbrt(since * self.per_span) - 1)
        extra = np.einsum("kdn,d...n->k...n", self.coefficients, powers) * (since > 0)
        growth, held = self.growth * length, self.holding * length
        rate = held * ramp(growth) + (self.minor_cost + extra[0]) / length
        return rate, held * np.exp(growth) + extra[1]


def _powers(x: Floats) -> Floats:
    powers = np.empty((_NODES + 1, *x.shape))
    powers[0], powers[1], known = 1, x, 1
    while known < _NODES:  # a power of two
        np.multiply(powers[1 : known + 1], powers[known], out=powers[known + 1 : 2 * known + 1])
        known *= 2
    return powers
