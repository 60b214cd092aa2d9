"""Held-out scores, intervals and the recommendation."""

import numpy as np
import pytest
from scipy import stats
from support import two_modes, wind

import windlab
from windlab.fitting.resampling import Blocks, block_length
from windlab.hooks import Metric
from windlab.reading.reader import site_from_values
from windlab.registry import registry


def test_folds_share_out_every_reading_in_blocks_from_all_over_the_record():
    site = site_from_values(np.arange(1, 401) / 10)
    folds = list(Blocks(site, site.sample).folds(5))
    assert sorted(np.concatenate([held.speeds for _, held in folds])) == list(site.speed)
    for training, held in folds:
        assert training.n + held.n == 400
        assert np.count_nonzero(np.diff(held.speeds) > 0.11) == 3
        assert list(np.histogram(held.speeds, 4, (0.05, 40.05))[0]) == [20] * 4


def test_the_held_out_likelihood_matches_refits_by_scipy():
    speeds = wind(size=2000)
    fold_of, expected = np.arange(2000) // 100 % 5, 0
    for fold in range(5):
        fitted = stats.weibull_min.fit(speeds[fold_of != fold], floc=0)
        expected += stats.weibull_min.nnlf(fitted, speeds[fold_of == fold])
    fit = windlab.fit(speeds, validation="blocks")
    assert fit.scores["heldout_nll"] == pytest.approx(expected, rel=1e-6)
    assert "order of the file" in fit.warnings[0]


def test_the_block_length_follows_theory_for_an_autoregression():
    assert block_length(wind(size=8760)) <= 3
    theory = (1.5 * (2 * 0.9 / (1 - 0.81)) ** 2 * 50_000) ** (1 / 3)
    assert block_length(wind(size=50_000, correlation=0.9)) == pytest.approx(theory, rel=0.25)


@pytest.mark.parametrize("decimals", [1, None])
def test_intervals_of_independent_readings_match_the_closed_form(decimals):
    fit = windlab.fit(wind(decimals=decimals), uncertainty="bootstrap", resamples=600)
    # From the Weibull's Fisher information.
    errors = {"shape": 0.78 * 2 / np.sqrt(3000), "scale": 1.053 * 7 / 2 / np.sqrt(3000)}
    for name, error in errors.items():
        low, high = fit.intervals[name]
        assert high - low == pytest.approx(2 * 1.645 * error, rel=0.15)
        assert (low + high) / 2 == pytest.approx(fit.params[name], abs=error / 3)


def test_intervals_cover_the_truth_of_autocorrelated_series():
    fits = (
        windlab.fit(wind(s, 4000, correlation=0.85), uncertainty="bootstrap") for s in range(60)
    )
    covered = [fit.intervals["scale"][0] < 7 < fit.intervals["scale"][1] for fit in fits]
    assert 0.78 <= np.mean(covered) <= 0.98


@pytest.mark.parametrize(
    "choices",
    [
        ("weibull", "wasp"),
        ("gamma", "gwo", "quantile_mae"),
        ("weibull_gamma", "em"),
        ("gev", "auto", "binned_nll"),
    ],
)
def test_every_kind_of_fit_gets_seeded_intervals_around_itself(choices):
    options = {"uncertainty": "bootstrap", "resamples": 30, "turbine": "iea_3_4mw"}
    speeds = np.append(wind(size=800), np.zeros(100))
    fit, again, other = (windlab.fit(speeds, *choices, seed=seed, **options) for seed in (1, 1, 2))
    assert fit.intervals == again.intervals != other.intervals
    for name in ("mean_speed", "power_density", "annual_energy"):
        assert fit.intervals[name][0] < fit.resource[name] < fit.intervals[name][1]


@pytest.mark.parametrize(
    "evidence", [{"uncertainty": "bootstrap", "resamples": 60}, {"validation": "blocks"}]
)
def test_the_simplest_adequate_model_is_recommended(evidence):
    rivals = ["weibull_weibull", "weibull", "rayleigh"]
    for speeds, expected in ((wind(shape=3), "weibull"), (two_modes(), "weibull_weibull")):
        table = windlab.compare(speeds, rivals, **evidence)
        assert table.attrs["recommendation"]["distribution"] == expected


def test_the_chances_of_ranking_first_add_up():
    table = windlab.compare(
        wind(shape=3), ["rayleigh", "weibull", "nakagami"], uncertainty="bootstrap"
    )
    assert table.chance_first.sum() == pytest.approx(1)
    assert table.chance_first.iloc[-1] == 0


def test_ranking_by_a_held_out_score_needs_validation():
    with pytest.raises(windlab.WindlabError, match="validation=blocks"):
        windlab.compare(wind(), rank_by="heldout_nll")
    table = windlab.compare(
        wind(), ["gamma", "weibull"], rank_by="heldout_nll", validation="blocks"
    )
    assert table.heldout_nll.is_monotonic_increasing


def test_a_plugins_likelihood_gets_the_intervals_of_the_built_in_one(monkeypatch):
    class Own(Metric):
        name, smooth, likelihood, counts_only = "own", True, True, True

        def score(self, model):
            return -model.log_likelihood

    monkeypatch.setitem(registry().metrics, "own", Own())
    own, nll = (windlab.fit(wind(), metric=m, uncertainty="bootstrap") for m in ("own", "nll"))
    assert own.intervals == nll.intervals
