import numpy as np
import pytest
from scipy import integrate, special, stats
from support import FAMILIES, reference, wind

import windlab
from windlab.optimizers.l_moments import sample_l_moments
from windlab.sample import Sample

FIELD, OPTIMA = reference("field"), reference("optima")


def l_moments_of(fit, count):
    def moment(order):
        return integrate.quad(lambda p: fit.ppf(p) * special.eval_sh_legendre(order, p), 0, 1)[0]

    return [moment(order) for order in range(count)]


@pytest.mark.parametrize("seed", range(5))
def test_tied_readings_have_the_l_moments_that_scipy_gives(seed):
    speeds = wind(seed, 12 + 100 * seed, decimals=0)
    distinct, counts = np.unique(speeds, return_counts=True)
    expected = stats.lmoment(speeds, range(1, 7), standardize=False)
    assert sample_l_moments(Sample(distinct, counts * 1.0), 6) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("site", FIELD)
def test_agrees_with_published_estimators(site):
    speeds = np.repeat(OPTIMA[site]["speeds"], OPTIMA[site]["counts"])
    for name, params in FIELD[site]["by_l_moments"].items():
        fit = windlab.fit(speeds, name, "l_moments")
        assert fit.params == pytest.approx(params, rel=1e-3), name
        said = " ".join(fit.warnings)
        assert ("generalized Pareto" in said) == (params.get("gamma") == 0)
        assert "degenerate" not in said


@pytest.mark.parametrize(
    "name", [*(n for n, f in FAMILIES.items() if not f.parts), "rayleigh_rayleigh"]
)
@pytest.mark.filterwarnings("ignore::scipy.integrate.IntegrationWarning")
def test_every_family_matches_or_says_that_it_cannot(name):
    speeds = wind(2, 800, 1.8) * np.repeat([1, 1.4], 400)
    fit = windlab.fit(speeds, name, "l_moments")
    count = len(fit.params)
    expected = stats.lmoment(speeds, range(1, count + 1), standardize=False)
    matched = np.allclose(l_moments_of(fit, count), expected, atol=1e-4, rtol=0)
    assert matched != ("comes closest" in " ".join(fit.warnings))
    # One is symmetric, and the other's tail is never lighter than a Weibull's.
    assert matched or name in ("student_t", "burr12")


def test_a_fixed_parameter_leaves_one_moment_fewer_and_intervals_work():
    fit = windlab.fit(wind(), "weibull", "l_moments", fixed={"shape": 3}, uncertainty="bootstrap")
    assert fit.params["scale"] == pytest.approx(wind().mean() / special.gamma(4 / 3))
    low, high = fit.intervals["scale"]
    assert 0.95 * high < low < fit.params["scale"] < high
