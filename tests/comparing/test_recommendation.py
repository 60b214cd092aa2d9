"""The recommendation, degenerate fits, and the one model that everything leads with."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import two_modes, wind

import windlab

RIVALS = ["weibull", "rayleigh", "gamma", "nakagami", "generalized_gamma", "weibull_weibull"]
QUICK = {"uncertainty": "bootstrap", "resamples": 20}
GRID = np.linspace(0, 50, 5001)
TRUTHS = {
    "weibull": stats.weibull_min.cdf(GRID, 2.3, scale=8),
    "gamma": stats.gamma.cdf(GRID, 4, scale=1.7),
    "weibull_weibull": 0.4 * stats.weibull_min.cdf(GRID, 2, scale=4)
    + 0.6 * stats.weibull_min.cdf(GRID, 3.3, scale=9.5),
}
LEFT_SKEWED = (14 - np.random.default_rng(0).gamma(3, 0.9, 3000)).round(1).clip(0.1)


@pytest.mark.parametrize("truth", TRUTHS)
def test_the_true_family_is_recommended_on_correlated_years(truth):
    def recommended(seed):
        shares = stats.weibull_min.cdf(
            wind(seed, 8760, correlation=0.95, decimals=None), 2, scale=7
        )
        speeds = np.interp(shares, TRUTHS[truth], GRID).round(1).clip(0.1)
        return windlab.compare(speeds, RIVALS, **QUICK).attrs["recommendation"]["distribution"]

    assert [recommended(seed) for seed in range(5)].count(truth) >= 4


@pytest.mark.parametrize("evidence", [QUICK, {"validation": "blocks"}])
def test_independent_readings_get_the_simplest_adequate_model(evidence):
    cases = (
        (wind(shape=3), "weibull"),
        (wind(size=20_000), "rayleigh"),
        (two_modes(), "weibull_weibull"),
    )
    for speeds, expected in cases:
        table = windlab.compare(speeds, ["weibull_weibull", "weibull", "rayleigh"], **evidence)
        assert table.attrs["recommendation"]["distribution"] == expected


@pytest.mark.parametrize(
    ("speeds", "name", "words"),
    [
        (LEFT_SKEWED, "weibull3", "has run away"),
        (np.append(wind(), np.full(400, 9.3)), "weibull_logistic", "collapsed on 9.3"),
        (wind(shape=0.8, decimals=None) + 2, "weibull3", "to its bound, 1"),
    ],
)
def test_a_degenerate_fit_is_flagged_and_never_recommended(speeds, name, words):
    assert words in windlab.fit(speeds, name).warnings[0]
    table = windlab.compare(speeds, [name, "gamma"], rank_by="nll", **QUICK)
    advice = table.attrs["recommendation"]
    assert (table.distribution[0], advice["best"], advice["distribution"]) == (name, name, "gamma")
    assert words in table.degenerate[0] and words in advice["reason"]


@pytest.mark.parametrize(
    "name", ["weibull", "weibull3", "gev", "generalized_gamma", "weibull_gamma"]
)
def test_an_ordinary_fit_is_not_flagged(name):
    assert not windlab.fit(two_modes() if name == "weibull_gamma" else wind(), name).warnings


def test_a_sensors_offset_is_calm_unless_the_user_says_otherwise():
    record, as_wind = windlab.read("demo_mast"), windlab.read("demo_mast", calm_threshold=0)
    assert (record.summary()["n_calm"], as_wind.summary()["n_calm"]) == (388, 0)
    assert "They count as calms" in record.warnings[0]
    assert sum(part.summary()["n_calm"] for part in record.split("month").values()) == 388
    assert not any("degenerate" in text for text in windlab.fit(record, "weibull_gamma").warnings)
    assert "collapsed" in windlab.fit(as_wind, "weibull_gamma").warnings[0]


@pytest.mark.parametrize("step", [0.1, 0.5, 0.514, 1])
def test_light_wind_in_coarse_steps_shows_no_offset(step):
    for seed in range(10):
        speeds = (
            np.maximum((wind(seed, shape=1.3, scale=2, decimals=None) / step).round(), 1) * step
        )
        assert windlab.read(pd.Series(speeds), unit="m/s").summary()["n_calm"] == 0


@pytest.mark.parametrize("evidence", [[], ["uncertainty=bootstrap", "resamples=20"]])
def test_terminal_report_and_json_lead_with_one_model_and_say_why(cli, evidence):
    pd.DataFrame({"speed (m/s)": LEFT_SKEWED}).to_csv("mast.csv", index=False)
    done = cli(
        "-m", "site.path=mast.csv", "distribution=weibull3,weibull,gamma", "rank_by=nll", *evidence
    )
    lead = done.results["headline"]
    assert (done.runs[0]["distribution"], lead["distribution"], lead["rank"]) == (
        "weibull3",
        "weibull",
        2,
    )
    assert "weibull3 ranks first by nll, but is degenerate" in lead["reason"]
    for text in (done.out, Path("out/report.html").read_text(encoding="utf-8")):
        assert (
            text.index("model for mast is weibull:")
            < text.index(lead["reason"])
            < text.index("eaderboard" if "<html" in text else "by nll\n")
        )


def test_a_lone_degenerate_fit_is_no_answer(cli):
    pd.DataFrame({"speed (m/s)": LEFT_SKEWED}).to_csv("mast.csv", index=False)
    done = cli("site.path=mast.csv", "distribution=weibull3")
    assert (done.results["headline"], done.runs[0]["status"]) == (None, "ok")
    assert "No model can be recommended" in done.out
