import numpy as np
import pytest

from jrp_excel import InputError, fit_decay

AGES = np.arange(1.0, 15)


def losses(clock, alpha=0.01, beta=1.7, fresh=3.4):
    age = np.maximum(AGES, fresh)
    return -np.expm1(
        -alpha * ((age - fresh) ** beta if clock == "onset" else age**beta - fresh**beta)
    )


@pytest.mark.parametrize("clock", ["delivery", "onset"])
@pytest.mark.parametrize("unit", [1, 365])
@pytest.mark.parametrize("fixed", [(), ("beta",), ("fresh_time",)])
def test_exact_losses_give_back_their_parameters(clock, unit, fixed):
    truth = {"alpha": 0.01 * unit**1.7, "beta": 1.7, "fresh_time": 3.4 / unit}
    fit = fit_decay(AGES / unit, losses(clock), clock, **{name: truth[name] for name in fixed})
    assert {name: getattr(fit, name) for name in truth} == pytest.approx(truth, rel=1e-5)
    assert fit.rmse < 1e-8


def test_the_error_is_that_of_the_fitted_curve():
    noisy = np.maximum(losses("delivery") + np.random.default_rng(1).normal(0, 0.01, len(AGES)), 0)
    fit = fit_decay(AGES, noisy)
    misses = losses("delivery", fit.alpha, fit.beta, fit.fresh_time) - noisy
    assert fit.rmse == pytest.approx(np.sqrt(np.mean(misses**2)))
    assert fit.max_error == pytest.approx(np.abs(misses).max())
    assert fit.rmse <= np.sqrt(np.mean((losses("delivery") - noisy) ** 2))


@pytest.mark.parametrize(
    ("ages", "lost", "words"),
    [
        ([1, 2, 3], [0.1, 0.2], "in pairs"),
        ([1, 2, 3], [5, 12, 20], "such as 0.12 for 12%"),
        ([-1, 2, np.nan], [0.1, 0.2, 0.3], "Each age"),
        ([1, 2, 3], [0, 0.1, 0.2], "give beta or fresh_time"),
        (["a"], [0.1], "lists of numbers"),
    ],
)
def test_bad_observations_are_refused(ages, lost, words):
    with pytest.raises(InputError, match=words):
        fit_decay(ages, lost)
