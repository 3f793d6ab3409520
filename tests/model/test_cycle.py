import numpy as np
import pytest
from scipy.integrate import quad

from benchmarks.inputs import fresh, supplier_of
from jrp_excel.model.cycle import cycles, horizon, stock
from jrp_excel.model.roots import cheapest_cycle, lasts
from jrp_excel.model.series import Curves
from tests.reference import TERMS, by_ode, decay

# A, m, s, h, c, α, β, td; the cycle; the clock; then Q, W and g by 25-digit quadrature.
KNOWN = [
    (
        (24, 0.02, 1.5, 170, 200, 0.5, 1.5, 0.02),
        0.0924,
        "delivery",
        (2.229431528432, 0.009781203226084, 226.9869205403),
    ),
    (
        (24, 0.02, 1.5, 170, 200, 0.5, 1.5, 0.02),
        0.0924,
        "onset",
        (2.226450714759, 0.006800389553493, 220.3199045468),
    ),
    (
        (24, 0.02, 1.5, 170, 200, 0.5, 1.5, 0.05),
        0.0308,
        "delivery",
        (0.7394277203562, 0, 111.5591076708),
    ),
    ((24, 0.02, 1.5, 170, 200, 0.5, 1.5, 0.05), 0.05, "onset", (1.20060020005, 0, 132.0680255068)),
    ((5000, 0, 10, 2, 4, 0, 1, 0), 0.1, "delivery", (500, 0, 600)),
    (
        (5000, 1e-9, 10, 2, 4, 3, 1, 0),
        0.1,
        "delivery",
        (583.0980126573, 83.09801263228, 3977.907256173),
    ),
    (
        (5000, 0.3, 10, 2, 4, 40, 2, 0),
        0.25,
        "delivery",
        (4119.026815006, 2820.957633596, 49008.98588031),
    ),
    (
        (900, 0.1, 10, 2, 4, 25, 1.05, 0.001),
        0.08,
        "delivery",
        (191.14968372, 118.8609141816, 6211.741131909),
    ),
    (
        (900, 0.1, 10, 2, 4, 2, 0.6, 0),
        0.08,
        "onset",
        (95.73917232863, 23.45040279017, 1380.054751989),
    ),
    (
        (900, 0.1, 10, 2, 4, 4000, 3.5, 0.01),
        0.15,
        "delivery",
        (1753.75411762, 1617.736536078, 45115.41039912),
    ),
    (
        (40, 0.004, 10, 0.005, 4, 0.02, 1.8, 2),
        9,
        "onset",
        (451.2632686475, 84.70480373822, 39.92560110329),
    ),
]
CLOCKS = pytest.mark.parametrize("clock", ["delivery", "onset"])


def one(terms, clock="delivery"):
    return supplier_of(dict(zip(TERMS, terms, strict=True)), decay_clock=clock).products


def varied(clock, size=40):
    """Products from gentle to steep, each with a cycle whose decay is from 0.001 to 20."""
    random = np.random.default_rng(3)
    beta = np.exp(random.uniform(np.log(0.3), np.log(12), size))
    length = random.uniform(0.01, 0.3, size)
    products = fresh(size, 3, decay_clock=clock).products.with_columns(
        beta=beta,
        alpha=10 ** random.uniform(-3, 1.3, size) / length**beta,
        fresh_time=length * random.choice([0, 1e-4, 0.3, 0.99, 1.5], size),
        demand_growth=random.choice([0, 1e-9, 0.2, 15], size),
    )
    return products, length


@pytest.mark.parametrize(("terms", "length", "clock", "expected"), KNOWN)
def test_known_cycles(terms, length, clock, expected):
    at = cycles(one(terms, clock), np.array([float(length)]))
    assert np.ravel([at.quantity, at.waste, at.rate]) == pytest.approx(expected, rel=1e-10)


@CLOCKS
@pytest.mark.parametrize("copies", [1, 30])
def test_cost_agrees_with_ode_integration(clock, copies):
    """Large batches use a smaller rule on gentle cycles, so both sizes are checked."""
    products, length = varied(clock)
    at = cycles(products, np.tile(length, (copies, 1)))
    expected = np.array([by_ode(products, i, length[i]) for i in range(len(length))])
    found = np.array([at.quantity[-1], at.waste[-1], at.rate[-1]]).T
    assert found == pytest.approx(expected, rel=1e-9)


@CLOCKS
def test_derivatives_agree_with_differences(clock):
    """The bounds are tangents, so a wrong derivative would be a false proof."""
    products, length = varied(clock)
    below, at, above = (cycles(products, length * (1 + step)) for step in (-1e-6, 0, 1e-6))
    for total, rate in (
        ("running", "marginal"),
        ("marginal", "curvature"),
        ("quantity", "extra_quantity"),
    ):
        difference = (getattr(above, total) - getattr(below, total)) / (2e-6 * length)
        assert getattr(at, rate) == pytest.approx(difference, rel=1e-6)


@CLOCKS
def test_series_agree_with_the_full_evaluation(clock):
    """Also where a series has not converged, and past its span."""
    for products, length in (
        varied(clock, 1500),
        (fresh(1500, 1, decay_clock=clock).products, 0.1),
    ):
        best = cheapest_cycle(products, horizon(products))
        curves = Curves(products, 2 * best, cycles(products, best).rate * best)
        asked = best * np.exp(np.random.default_rng(0).uniform(-3, 1, (6, len(best))))
        asked = np.minimum(asked, np.minimum(horizon(products), 3 * length))
        index = np.arange(asked.size) % len(best)
        rate, marginal = np.reshape(curves.at(asked.ravel(), index), (2, *asked.shape))
        full = cycles(products, asked)
        assert rate == pytest.approx(full.rate, rel=3e-10)
        assert (np.abs(marginal - full.marginal) <= 1e-7 * full.rate).all()
        assert np.isfinite(curves._table).mean() > 0.4  # or the full evaluation would test itself


@CLOCKS
def test_stock_curve(clock):
    products = one((900, 0.4, 10, 2, 4, 25, 1.4, 0.02), clock)
    times = np.array([0, 0.01, 0.02, 0.05, 0.08])

    def needed(u, time):
        return 900 * np.exp(0.4 * u + decay(products, 0, u) - decay(products, 0, time))

    expected = [quad(needed, time, 0.08, (time,), points=[0.02], epsrel=1e-12)[0] for time in times]
    assert stock(products, np.full(5, 0.08), times) == pytest.approx(expected, rel=1e-9)


@CLOCKS
def test_cheapest_cycle_is_a_minimum_and_lasts_inverts_the_quantity(clock):
    products, length = varied(clock, 300)
    best = cheapest_cycle(products, horizon(products))
    around = cycles(products, best * np.array([[1 - 1e-4], [1], [1 + 1e-4]])).rate
    assert (around[1] <= around.min(axis=0) * (1 + 1e-12)).all()
    quantity = cycles(products, length).quantity
    assert lasts(products, quantity, horizon(products)) == pytest.approx(length, rel=1e-9)
