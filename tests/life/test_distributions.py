import numpy as np
import pytest
from pytest import approx
from scipy import integrate, special

from core.life.distributions import LifeDistribution
from core.life.standards import Gauss
from core.numerics.gamma import lower_gamma
from tests.support import LIVES, scipy_life

TIMES = np.array([0.5, 20, 90, 260])


@pytest.mark.parametrize("name", LIVES)
def test_functions_agree_with_scipy(name):
    life, law = LifeDistribution.of(name, **LIVES[name]).positive(), scipy_life(name, **LIVES[name])
    assert life.reliability([TIMES])[0] == approx(law.sf(TIMES))
    assert life.unreliability([TIMES])[0] == approx(law.cdf(TIMES))
    assert life.density([TIMES])[0] == approx(law.pdf(TIMES))
    assert life.hazard([TIMES])[0] == approx(law.pdf(TIMES) / law.sf(TIMES))
    assert life.quantile([[0.1, 0.9]])[0] == approx(law.ppf([0.1, 0.9]))
    assert life.mean[0] == approx(law.mean())


@pytest.mark.parametrize("name", LIVES)
def test_cycle_length_is_the_integral_of_reliability(name):
    life, law = LifeDistribution.of(name, **LIVES[name]).positive(), scipy_life(name, **LIVES[name])
    lengths = [integrate.quad(law.sf, 0, time)[0] for time in TIMES]
    assert life.cycle([[*TIMES, np.inf]])[1][0] == approx([*lengths, law.mean()])


def test_a_batch_may_mix_families():
    lives = LifeDistribution.join(
        [LifeDistribution.of(name, **given).positive() for name, given in LIVES.items()]
    )
    assert lives.reliability(70) == approx(
        [scipy_life(name, **given).sf(70) for name, given in LIVES.items()]
    )


def test_a_lognormal_by_its_own_mean_and_deviation():
    life = LifeDistribution.of("lognormal", mean=30, sd=12)
    law = scipy_life("lognormal", mu=life.location[0], sigma=life.spread[0])
    assert (law.mean(), law.std()) == approx((30, 12))


def test_lognormal_hazard_peaks_where_it_is_said_to():
    law, time = scipy_life("lognormal", mu=3, sigma=0.8), np.linspace(1, 200, 100_000)
    peak = time[np.argmax(law.pdf(time) / law.sf(time))]
    assert LifeDistribution.of("lognormal", mu=3, sigma=0.8).wears_until()[0] == approx(
        peak, rel=1e-3
    )


def test_the_normal_tail_agrees_with_scipy_far_out_on_both_sides():
    z = np.append(np.linspace(-36, 60, 961), [1e6, np.inf, -np.inf, np.nan])
    np.testing.assert_allclose(Gauss.log_survival(z), special.log_ndtr(-z), rtol=1e-12)


def test_lower_gamma_agrees_with_scipy():
    random = np.random.default_rng(1)
    order, x = random.uniform(0.01, 6, 50_000), np.exp(random.uniform(-12, 6, 50_000))
    np.testing.assert_allclose(lower_gamma(order, x), special.gammainc(order, x), rtol=1e-11)
