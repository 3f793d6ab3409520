import numpy as np
import pytest

from jrp_excel.model.cycle import cycles
from jrp_excel.model.taylor import taylor_rate, taylor_reach
from tests.model.test_cycle import CLOCKS, one


def test_the_figures_on_the_model_page():
    """Close on a short cycle, and meaningless once α·τ^β passes 1."""
    products, length = one((24, 0.02, 1.5, 170, 200, 0.5, 1.5, 0.02)), np.array([[0.09], [10.0]])
    assert taylor_rate(products, length).ravel() == pytest.approx([225.37, -662_972], rel=3e-5)
    assert cycles(products, length[0]).rate == pytest.approx(221.42, abs=0.005)
    assert (taylor_reach(products, length).ravel() > 1).tolist() == [False, True]


@CLOCKS
def test_the_error_is_of_second_order_in_decay(clock):
    length = np.array([0.09])
    errors = []
    for alpha in (0.5, 0.05):
        products = one((24, 0, 1.5, 170, 200, alpha, 1.5, 0.02), clock)
        errors.append((taylor_rate(products, length) - cycles(products, length).rate).item())
    assert errors[0] / errors[1] == pytest.approx(100, rel=0.02)
