"""A Weibull that is given by one formula, as a textbook prints it."""

import numpy as np
import pytest
from scipy import stats

import windlab
from windlab.hooks import Distribution, Parameter
from windlab.registry import registry
from windlab.testing import check_distribution

FORMULAS = {
    "pdf": lambda self, v, k, c: k / c * (v / c) ** (k - 1) * np.exp(-((v / c) ** k)),
    "logpdf": lambda self, v, k, c: np.log(k / c) + (k - 1) * np.log(v / c) - (v / c) ** k,
    "cdf": lambda self, v, k, c: 1 - np.exp(-((v / c) ** k)),
    "ppf": lambda self, p, k, c: c * (-np.log1p(-p)) ** (1 / k),
}
WEIBULL = (Parameter("shape", 0.5, 12), Parameter("scale", 0.02, 4, speed=True))
RECORD = windlab.read("greensboro")


def family(name, formula, parameters=WEIBULL):
    members = {"__doc__": "One formula.", "name": "own", "parameters": parameters, name: formula}
    return type("Own", (Distribution,), members)()


@pytest.mark.parametrize("name", FORMULAS)
def test_it_meets_the_contract_and_the_built_in_optimum_under_every_metric(name):
    own = family(name, FORMULAS[name])
    check_distribution(own)
    for metric in registry().metrics:
        ours, theirs = (
            windlab.fit(RECORD, choice, metric=metric, turbine="nps_95kw").objective
            for choice in (own, "weibull")
        )
        assert ours == pytest.approx(theirs, rel=1e-3, abs=1e-5), metric


@pytest.mark.parametrize("name", FORMULAS)
def test_it_gets_the_same_figures_and_intervals(name):
    ours, theirs = (
        windlab.fit(windlab.read("sand_point"), choice, uncertainty="bootstrap", resamples=20)
        for choice in (family(name, FORMULAS[name]), "weibull")
    )
    assert ours.resource == pytest.approx(theirs.resource, rel=1e-4)
    assert ours.warnings == theirs.warnings
    assert ours.intervals["shape"] == pytest.approx(theirs.intervals["shape"], rel=2e-3)
    assert ours.cdf([-1, 0, 3, 1e9]) == pytest.approx(theirs.cdf([-1, 0, 3, 1e9]), abs=1e-5)


@pytest.mark.parametrize("name", FORMULAS)
def test_a_family_with_negative_speeds_and_a_heavy_tail(name):
    parameters = (Parameter("loc", -1, 2, speed=True), Parameter("scale", 0.1, 2, speed=True))
    own = family(name, lambda self, x, *p: getattr(stats.gumbel_r, name)(x, *p), parameters)
    ours, theirs = (windlab.fit(RECORD, choice, metric="cdf_rmse") for choice in (own, "gumbel"))
    assert ours.params | ours.resource == pytest.approx(theirs.params | theirs.resource, rel=1e-3)
    fisk = family(name, lambda self, x, k, c: getattr(stats.fisk, name)(x, k, scale=c))
    assert windlab.fit(RECORD, fisk, fixed={"shape": 2.5}).resource["power_density"] is None


@pytest.mark.parametrize("name", FORMULAS)
def test_an_outlier_beyond_the_digits_of_a_cdf_draws_a_warning(name):
    speeds = np.append(stats.weibull_min.rvs(2.3, scale=4, size=9000, random_state=1), 30)
    fit = windlab.fit(speeds, family(name, FORMULAS[name]))
    warned = any("Give own a pdf" in warning for warning in fit.warnings)
    assert warned == (name in ("cdf", "ppf"))
    assert warned or fit.params == pytest.approx(windlab.fit(speeds).params, rel=1e-4)


def test_a_family_with_no_formula_is_refused():
    with pytest.raises(windlab.WindlabError, match="one of the methods pdf"):
        windlab.fit(RECORD, family("density", FORMULAS["pdf"]))
