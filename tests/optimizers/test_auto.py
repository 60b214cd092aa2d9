import numpy as np
import pandas as pd
import pytest
from support import FAMILIES, SINGLE, by_scipy, reference, two_modes, wind

import windlab
from windlab.registry import registry

OPTIMA = reference("optima")


def objective_by_scipy(name, metric, params, speeds, counts):
    n = counts.sum()
    if metric == "nll":
        return -counts @ np.log(by_scipy(name, params, "pdf", speeds))
    if metric == "quantile_mae":
        modelled = by_scipy(name, params, "ppf", (counts.cumsum() - counts / 2) / n)
        return np.average(np.abs(modelled - speeds), weights=counts)
    edges = np.arange(int(speeds.max()) + 2)
    observed = np.histogram(speeds, edges, weights=counts)[0] / n
    return np.sqrt(np.mean((by_scipy(name, params, "pdf", edges[1:] - 0.5) - observed) ** 2))


@pytest.mark.parametrize("site", OPTIMA)
def test_reaches_every_best_known_optimum(site):
    speeds, counts = np.array(OPTIMA[site]["speeds"]), np.array(OPTIMA[site]["counts"])
    assert len(OPTIMA[site]["optima"]) == 42
    for name, metric, best in OPTIMA[site]["optima"]:
        fit = windlab.fit(np.repeat(speeds, counts), name, metric=metric)
        checked = objective_by_scipy(name, metric, fit.params.values(), speeds, counts)
        assert fit.objective == pytest.approx(checked, rel=1e-7), (name, metric)
        assert checked <= best + (1e-5 * counts.sum() if metric == "nll" else 1e-4 * best), (
            name,
            metric,
        )


@pytest.mark.parametrize("name", SINGLE)
@pytest.mark.filterwarnings("ignore")
def test_is_never_worse_than_scipys_likelihood_fit(name):
    speeds, family = wind(3, 800, 1.7, 4, decimals=None), FAMILIES[name]
    fit = windlab.fit(speeds, name)
    peer = SINGLE[name](*fit.params.values()).dist
    if name == "truncated_normal":  # scipy's would move the cut as well
        theirs = -SINGLE[name](speeds.mean(), speeds.std()).logpdf(speeds).sum()
    else:
        theirs = peer.nnlf(peer.fit(speeds, **({"floc": 0} if family.positive else {})), speeds)
    assert fit.objective <= theirs + 1e-6 * speeds.size


@pytest.mark.parametrize("metric", registry().metrics)
@pytest.mark.parametrize("name", ["gev", "rayleigh_rayleigh"])
def test_fitting_by_a_metric_beats_the_likelihood_fit_on_it(name, metric):
    speeds, options = two_modes(size=600).round(), {"turbine": "iea_3_4mw"}
    own, likelihood = (windlab.fit(speeds, name, o, metric, **options) for o in ("auto", "mle"))
    turn = -1 if registry().metrics[metric].higher_is_better else 1
    assert turn * own.objective <= turn * likelihood.objective + 1e-7 * abs(own.objective)


def test_every_distribution_works_with_every_metric():
    speeds, brief = wind(size=200, decimals=0), {"population": 30, "iterations": 2}
    for name in FAMILIES:
        for metric in registry().metrics:
            fit = windlab.fit(
                speeds, name, "de", metric, optimizer_options=brief, turbine="nrel_5mw"
            )
            assert np.isfinite(fit.objective), (name, metric)


def test_bounds_and_fixed_values_hold_and_a_bound_is_flagged():
    bounded = windlab.fit(wind(), bounds={"shape": [3, 5]})
    assert bounded.params["shape"] == pytest.approx(3)
    assert "search bound" in bounded.warnings[0]
    fixed = windlab.fit(wind(), fixed={"shape": 2})
    assert fixed.params == pytest.approx({"shape": 2, "scale": np.sqrt(np.mean(wind() ** 2))})
    assert not fixed.warnings


def test_the_optimum_at_the_edge_of_the_support_is_exact():
    speeds = wind() + 1
    fit = windlab.fit(speeds, "half_normal")
    expected = {"loc": speeds.min(), "scale": np.sqrt(np.mean((speeds - speeds.min()) ** 2))}
    assert fit.params == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("site", OPTIMA)
def test_reaches_the_optima_of_the_richer_families_and_no_spike_beyond(site):
    speeds, known = np.repeat(OPTIMA[site]["speeds"], OPTIMA[site]["counts"]), reference("field")
    for metric, tolerance in (("nll", {"abs": 0.01}), ("quantile_mae", {"rel": 1e-3})):
        for name, best in known[site][metric].items():
            found = windlab.fit(speeds, name, metric=metric).objective
            assert found == pytest.approx(best, **tolerance), (name, metric)


@pytest.mark.parametrize("name", ["kappa", "johnson_sb", "wakeby"])
@pytest.mark.parametrize("optimizer", ["auto", "de"])
@pytest.mark.parametrize("tied_end", ["lower", "upper"])
def test_a_crowd_of_ties_at_an_end_draws_no_spike(name, optimizer, tied_end):
    speeds = wind(5, 2000, 1.6, 4)
    speeds = np.maximum(speeds, 2) if tied_end == "lower" else np.minimum(speeds, 5)
    fit = windlab.fit(
        windlab.read(pd.Series(speeds, name="speed"), calm_threshold=0), name, optimizer
    )
    # A spike's density is boundless. The ties themselves have 3 in each m/s.
    assert fit.pdf(speeds).max() < (50 if "degenerate" in " ".join(fit.warnings) else 5)
