import numpy as np
import pytest
from scipy import special, stats
from support import MIXTURES, SINGLE, two_modes, wind

import windlab

SPEEDS = wind()


def by_rule(rule):
    return stats.weibull_min(
        *(p := list(windlab.fit(SPEEDS, optimizer=rule).params.values()))[:1], scale=p[1]
    )


def test_least_squares_is_the_line_through_the_weibull_plot():
    p = (stats.rankdata(SPEEDS) - 0.5) / SPEEDS.size
    line = stats.linregress(np.log(SPEEDS), np.log(-np.log(1 - p)))
    expected = {"shape": line.slope, "scale": np.exp(-line.intercept / line.slope)}
    assert windlab.fit(SPEEDS, optimizer="least_squares").params == pytest.approx(expected)


def test_energy_pattern():
    shape = 1 + 3.69 / (np.mean(SPEEDS**3) / SPEEDS.mean() ** 3) ** 2
    expected = {"shape": shape, "scale": SPEEDS.mean() / special.gamma(1 + 1 / shape)}
    assert windlab.fit(SPEEDS, optimizer="energy_pattern").params == pytest.approx(expected)


def test_openwind_and_wasp_keep_what_they_promise():
    openwind, wasp = by_rule("openwind"), by_rule("wasp")
    assert (openwind.mean(), openwind.moment(3)) == pytest.approx(
        (SPEEDS.mean(), np.mean(SPEEDS**3))
    )
    assert wasp.moment(3) == pytest.approx(np.mean(SPEEDS**3))
    assert wasp.sf(SPEEDS.mean()) == pytest.approx(np.mean(SPEEDS.mean() < SPEEDS))


def test_mle_ignores_the_objective():
    shape, _, scale = stats.weibull_min.fit(SPEEDS, floc=0)
    fit = windlab.fit(SPEEDS, optimizer="mle", metric="ks")
    assert fit.params == pytest.approx({"shape": shape, "scale": scale}, rel=1e-4)
    assert fit.objective == fit.scores["ks"]


@pytest.mark.parametrize("name", MIXTURES)
@pytest.mark.parametrize("kind", ["two modes", "one gamma", "a tied value"])
def test_em_climbs_does_not_collapse_and_beats_its_single_families(name, kind):
    speeds, step = {
        "two modes": (two_modes(size=900), 0.1),
        "one gamma": (stats.gamma.ppf((np.arange(900) + 0.5) / 900, 9).round(), 1),
        "a tied value": (np.append(wind(size=700, decimals=0), [3.0] * 400), 1),
    }[kind]
    fit = windlab.fit(speeds, name, "em")
    assert (np.diff([value for _, value in fit.convergence]) <= 0).all()
    for index, family in enumerate(name.split("_"), 1):
        assert fit.objective <= windlab.fit(speeds, family).objective + 1e-6
        own = [value for key, value in fit.params.items() if key.endswith(f"_{index}")]
        assert SINGLE[family](*own).std() >= step * (1 - 1e-9)


def test_em_finds_the_optimum_and_orders_like_components_by_mean():
    fit = windlab.fit(two_modes(size=12_000), "weibull_weibull", "em")
    assert fit.optimality_gap < 0.01
    truth = {"weight": 1 / 3, "shape_1": 2, "scale_1": 2, "shape_2": 5, "scale_2": 10}
    assert fit.params == pytest.approx(truth, rel=0.06)
