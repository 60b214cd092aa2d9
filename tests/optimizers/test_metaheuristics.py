import numpy as np
import pytest
from support import wind

import windlab
from windlab.optimizers.box import Box
from windlab.optimizers.de import three_others
from windlab.optimizers.nna import _biased
from windlab.optimizers.search import Search
from windlab.registry import registry
from windlab.testing import check_optimizer

NAMES = ["ga", "pso", "de", "gwo", "woa", "nna", "cmaes"]
# Each has its minimum of 0 at (1, 1), away from the origin that some algorithms are drawn to.
FUNCTIONS = {
    "sphere": lambda x, y: (x - 1) ** 2 + (y - 1) ** 2,
    "rosenbrock": lambda x, y: 100 * (y - x**2) ** 2 + (1 - x) ** 2,
    "rastrigin": lambda *point: sum((z - 1) ** 2 + 10 - 10 * np.cos(2 * np.pi * z) for z in point),
}


def run(name, loss, seed=0, **stops):
    search = Search(loss, Box(np.full(2, -5.0), np.full(2, 5.0)), **{"iterations": 200} | stops)
    registry().get("optimizer", name).minimize(search, np.random.default_rng(seed))
    return search


@pytest.mark.parametrize("name", registry().components["optimizer"])
def test_meets_the_plugin_contract(name):
    check_optimizer(name)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("function", FUNCTIONS)
def test_solves_standard_functions(name, function):
    losses = [run(name, lambda x: FUNCTIONS[function](*x.T), seed).best_loss for seed in range(5)]
    assert np.median(losses) < (0.2 if function == "rosenbrock" else 0.01)


@pytest.mark.parametrize("name", NAMES)
def test_stays_in_bounds_and_reports_only_what_it_evaluated(name):
    seen = []

    def slope(points):
        seen.append(points.copy())
        return points.sum(axis=1)

    search, points = run(name, slope), np.vstack(seen)
    assert search.evaluations == len(points) == (9050 if name == "ga" else 10050)
    assert np.abs(points).max() <= 5
    assert search.best_loss == points.sum(axis=1).min()


@pytest.mark.parametrize("name", NAMES)
def test_survives_a_loss_that_is_nan_everywhere_and_loses_patience(name):
    search = run(name, lambda points: np.full(len(points), np.nan), patience=3)
    assert search.best_loss == np.inf
    assert search.evaluations <= 200


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("site", ["sand_point", "greensboro"])
def test_the_median_over_seeds_is_within_one_percent_of_the_optimum(name, site):
    record = windlab.read(site)
    best = windlab.fit(record, metric="quantile_mae").objective
    fits = [windlab.fit(record, "weibull", name, "quantile_mae", seed=seed) for seed in range(7)]
    assert np.median([fit.objective for fit in fits]) <= 1.01 * best
    assert fits[0].optimality_gap == pytest.approx(fits[0].objective - best, abs=1e-7)


def test_polish_is_off_unless_asked_for_and_is_counted():
    brief = {"population": 6, "iterations": 3}
    rough = windlab.fit(wind(), optimizer="gwo", optimizer_options=brief)
    polished = windlab.fit(wind(), optimizer="gwo", optimizer_options=brief | {"polish": True})
    assert (rough.evaluations, rough.optimality_gap > 1) == (24, True)
    assert (polished.evaluations > 24, polished.optimality_gap < 1e-5) == (True, True)


def test_a_target_is_in_the_metrics_own_terms():
    fit = windlab.fit(wind(), "weibull", "pso", "quantile_r2", optimizer_options={"target": 0.99})
    assert fit.objective >= 0.99
    assert fit.evaluations < 2000


def test_differential_evolution_mixes_three_different_others():
    for seed in range(20):
        picks = np.vstack([np.arange(4), three_others(np.random.default_rng(seed), 4)])
        assert (np.arange(4) == np.sort(picks, axis=0).T).all()


def median_gap_on_a_gev(name, **settings):
    record = windlab.read("sand_point")
    best = windlab.fit(record, "gev", metric="quantile_mae").objective
    fits = (
        windlab.fit(record, "gev", name, "quantile_mae", seed=seed, optimizer_options=settings)
        for seed in range(11)
    )
    return np.median([fit.objective for fit in fits]) / best - 1


def test_the_inventors_rules_show_on_a_gev():
    assert median_gap_on_a_gev("nna") < 0.003
    assert median_gap_on_a_gev("woa") < 0.003 < 0.03 < median_gap_on_a_gev("woa", variant="code")


def test_one_biased_pattern_redraws_the_same_entries_of_every_weight_vector():
    weights = _biased(np.zeros((10, 10)), np.random.default_rng(0), patterns=1, bias=0.25)
    assert sorted((weights > 0).sum(axis=0)) == [0] * 7 + [10] * 3
    assert weights.sum(axis=1) == pytest.approx(1)


def test_a_whale_spirals_by_one_number_in_every_coordinate():
    seen = []
    search = Search(lambda x: seen.append(x) or (x**2).sum(axis=1), Box(-np.ones(2), np.ones(2)), 1)
    spiralling = registry().get("optimizer", "woa").configured({"spiral_probability": 1})
    spiralling.minimize(search, np.random.default_rng(0))
    first, second = seen
    best = first[(first**2).sum(axis=1).argmin()]
    free = (np.abs(second) < 1).all(axis=1) & (first != best).all(axis=1)
    helices = (second - best)[free] / np.abs(first - best)[free]
    assert helices[:, 0] == pytest.approx(helices[:, 1])
