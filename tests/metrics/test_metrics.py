import numpy as np
import pytest
from scipy import stats
from support import KNOT, wind

import windlab
from windlab.registry import registry
from windlab.testing import check_metric

PEER = stats.weibull_min(2.1, scale=6.8)


@pytest.mark.parametrize("positions", ["midpoint", "ecdf"])
@pytest.mark.parametrize("decimals", [1, None])
def test_every_score_follows_its_definition_on_the_raw_readings(positions, decimals):
    speeds = np.sort(wind(decimals=decimals))
    n = speeds.size
    p = (
        (stats.rankdata(speeds) - 0.5) / n
        if positions == "midpoint"
        else stats.rankdata(speeds, "max") / n
    )
    modelled = PEER.ppf(np.where(p == 1, 0.9999, p))
    distinct, first = np.unique(speeds, return_index=True)
    cdf = PEER.cdf(distinct)
    observed, edges = np.histogram(speeds, np.arange(0, speeds.max() + 0.501, 0.5), density=True)
    misfit = PEER.pdf(edges[:-1] + 0.25) - observed
    nll = -PEER.logpdf(speeds).sum()
    expected = {
        "quantile_mae": np.abs(modelled - speeds).mean(),
        "quantile_rmse": np.sqrt(np.mean((modelled - speeds) ** 2)),
        "quantile_r2": 1 - np.mean((modelled - speeds) ** 2) / speeds.var(),
        "quantile_r": stats.pearsonr(modelled, speeds).statistic,
        "pdf_sse": misfit @ misfit / 2,
        "pdf_mae": np.abs(misfit).mean(),
        "pdf_rmse": np.sqrt(np.mean(misfit**2)),
        "pdf_r2": 1 - np.mean(misfit**2) / observed.var(),
        "cdf_rmse": np.sqrt(np.mean((p[first] - cdf) ** 2)),
        "cdf_r2": stats.pearsonr(p[first], cdf).statistic ** 2,
        "cdf_chi2": np.sum((p[first] - cdf) ** 2 / cdf),
        "ks": stats.kstest(speeds, PEER.cdf).statistic,
        "cramer_von_mises": stats.cramervonmises(speeds, PEER.cdf).statistic,
        "anderson_darling": -n
        - np.arange(1, 2 * n, 2) @ (PEER.logcdf(speeds) + PEER.logsf(speeds)[::-1]) / n,
        "spacing": stats.weibull_min._penalized_nlpsf((2.1, 0, 6.8), speeds),
        "nll": nll,
        "power_density_error": 100 * abs(PEER.moment(3) / np.mean(speeds**3) - 1),
    }
    fit = windlab.fit(
        speeds, fixed={"shape": 2.1, "scale": 6.8}, positions=positions, bin_width=0.5
    )
    assert {name: fit.scores[name] for name in expected} == pytest.approx(expected, rel=1e-9)


def test_information_criteria_count_the_free_parameters():
    for fixed, count in (({}, 2), ({"shape": 2}, 1)):
        scores = windlab.fit(wind(), fixed=fixed).scores
        assert scores["aic"] == pytest.approx(2 * count + 2 * scores["nll"])
        assert scores["bic"] == pytest.approx(count * np.log(3000) + 2 * scores["nll"])


def test_a_score_that_does_not_exist_is_none_with_a_reason_and_ranks_last():
    fit = windlab.fit(wind(), "half_normal", metric="quantile_mae")
    assert fit.scores["nll"] is None
    assert "outside" in fit.missing_scores["nll"]
    table = windlab.compare(
        wind(), ["half_normal", "gumbel_min"], metric="quantile_mae", rank_by="aic"
    )
    assert list(table.distribution) == ["gumbel_min", "half_normal"]


@pytest.mark.parametrize("name", registry().metrics)
def test_meets_the_plugin_contract(name):
    check_metric(name)


def airport(size):
    knots = np.round(wind(size=size, scale=4, decimals=None) / KNOT)
    return np.where(knots < 3, 0, knots)


def test_binned_likelihood_equals_scipys_censored_fit():
    knots = airport(600)
    moving = knots[knots > 0]
    data = stats.CensoredData(
        left=np.full((knots == 0).sum(), 2.5 * KNOT),
        interval=np.c_[moving - 0.5, moving + 0.5] * KNOT,
    )
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    fit = windlab.fit((knots * KNOT).round(1), metric="binned_nll")
    assert fit.params == pytest.approx({"shape": shape, "scale": scale}, rel=1e-4)


def test_binned_likelihood_recovers_the_truth_and_counts_calms_once():
    speeds, truth = airport(200_000) * KNOT, stats.weibull_min(2, scale=4)
    binned, plain = windlab.fit(speeds, metric="binned_nll"), windlab.fit(speeds)
    assert binned.params == pytest.approx({"shape": 2, "scale": 4}, rel=0.01)
    assert binned.resource["power_density"] == pytest.approx(0.6125 * truth.moment(3), rel=0.01)
    assert binned.scores["power_density_error"] < 1
    assert binned.scores["quantile_mae"] < plain.scores["quantile_mae"]
    assert plain.params["shape"] > 2.2
    assert "binned_nll" in " ".join(plain.warnings)
    assert not binned.warnings


@pytest.mark.parametrize("metric", ["spacing", "anderson_darling", "cramer_von_mises"])
def test_pooling_many_unrounded_readings_leaves_the_fit_where_it_belongs(metric):
    speeds = PEER.ppf((np.arange(40_000) + 0.5) / 40_000)
    fit = windlab.fit(speeds, metric=metric, uncertainty="bootstrap", resamples=20)
    assert fit.params == pytest.approx({"shape": 2.1, "scale": 6.8}, rel=3e-4)
