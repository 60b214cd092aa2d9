"""Held-out scores, intervals and the recommendation."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import wind

import windlab
from windlab.fitting.dependence import block_length, readings_per_shape
from windlab.fitting.resampling import Blocks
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


def year(seed, correlation=0.9, yearly=0.0, daily=0.0):
    hours = np.arange(8760)
    cycles = (1 + yearly * np.cos(2 * np.pi * hours / 8760)) * (
        1 + daily * np.sin(hours * np.pi / 12)
    )
    speeds = wind(seed, 8760, correlation=correlation, decimals=None) * cycles
    return pd.Series(speeds.round(1).clip(0.1), pd.date_range("2021", periods=8760, freq="h"))


@pytest.mark.parametrize(
    ("correlation", "cycles"),
    [(0.9, {}), (0.9, {"yearly": 0.3}), (0.3, {"yearly": 0.3, "daily": 0.3})],
)
def test_cycles_are_no_sampling_noise(correlation, cycles):
    """The interval of the mean is as wide as the mean scatters from year to year."""
    scatter = np.std([year(seed, correlation, **cycles).mean() for seed in range(400)])
    fits = (
        windlab.fit(
            year(seed, correlation, **cycles),
            optimizer="openwind",
            uncertainty="bootstrap",
            resamples=100,
        )
        for seed in range(6)
    )
    width = np.mean([np.diff(fit.intervals["mean_speed"]) for fit in fits])
    assert width == pytest.approx(2 * 1.645 * scatter, rel=0.15)


def test_no_interval_excludes_its_own_estimate():
    short = {"optimizer": "gwo", "optimizer_options": {"iterations": 1, "population": 4}}
    for name, options in (("weibull", short), ("weibull_gamma", {}), ("half_normal", {})):
        fit = windlab.fit(wind(), name, uncertainty="bootstrap", resamples=20, **options)
        for key, value in (fit.params | fit.resource).items():
            assert fit.intervals[key][0] <= value <= fit.intervals[key][1]


@pytest.mark.parametrize("correlation", [0, 0.8, 0.95])
def test_the_worth_of_readings_follows_mehlers_formula(correlation):
    site = site_from_values(wind(size=100_000, correlation=correlation, decimals=None))
    expected = (1 + correlation**3) / (1 - correlation**3)
    assert readings_per_shape(site) == pytest.approx(expected, rel=0.05)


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
