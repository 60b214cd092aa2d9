import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import wind

import windlab
from windlab.hooks import Metric, Parameter, ScipyDistribution


def test_the_public_names():
    assert dir(windlab) == ["WindlabError", "compare", "fit", "hookimpl", "read"]


def test_it_needs_no_hydra_or_mlflow_writes_nothing_and_repeats_in_another_process():
    program = (
        "import sys, windlab\n"
        "record = windlab.read('sand_point')\n"
        "print(windlab.fit(record, 'gamma', 'woa', 'quantile_mae', seed=4).params)\n"
        "assert not {'hydra', 'mlflow', 'matplotlib'} & set(sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    here = windlab.fit(windlab.read("sand_point"), "gamma", "woa", "quantile_mae", seed=4)
    assert printed.strip() == str(here.params)
    assert not list(Path().iterdir())


def test_lists_series_and_masked_arrays_fit_alike_and_gaps_are_reported():
    speeds = wind()
    expected = windlab.fit(speeds).params
    gappy = np.append(speeds, [np.nan, -1, 999])
    for data in (
        list(speeds),
        pd.Series(gappy, dtype="Float64"),
        np.ma.masked_equal([*speeds, 50], 50),
    ):
        assert windlab.fit(data).params == expected
    assert windlab.fit(gappy).warnings == ["Left out: 2 missing, 1 negative."]


def test_calms_are_a_point_mass():
    moving, with_calms = windlab.fit(wind()), windlab.fit(np.append(wind(), np.zeros(1000)))
    assert with_calms.params == moving.params
    assert with_calms.scores["power_density_error"] == pytest.approx(
        moving.scores["power_density_error"]
    )
    for name in ("mean_speed", "power_density"):
        assert with_calms.resource[name] == pytest.approx(0.75 * moving.resource[name])


def test_kept_calms_suit_quantiles_and_a_likelihood_says_why_not():
    record = windlab.read("greensboro", calms="keep")
    assert windlab.fit(record, metric="quantile_mae").scores["nll"] is None
    for options in ({}, {"optimizer": "least_squares"}, {"optimizer": "mle", "metric": "ks"}):
        with pytest.raises(windlab.WindlabError, match="speed of zero"):
            windlab.fit(record, **options)


@pytest.mark.parametrize("name", ["weibull", "inverse_gaussian", "weibull_lognormal"])
def test_curves_take_scalars_and_arrays(name):
    fit = windlab.fit(wind(), name)
    assert fit.cdf(fit.ppf(0.3)) == pytest.approx(0.3)
    assert fit.pdf([[1, 2], [3, -1]]).shape == (2, 2)
    assert np.isnan(fit.ppf([-0.1, 1.1])).all()


def test_compare_ranks_and_keeps_what_does_not_apply():
    table = windlab.compare(wind(), ["gamma", "weibull"], optimizer="justus")
    assert list(table.distribution) == ["weibull", "gamma"]
    assert list(table.status) == ["ok", "skipped"]
    table = windlab.compare(wind(), ["gumbel_min", "gamma", "weibull"], rank_by="quantile_r2")
    assert list(table["rank"]) == [1, 2, 3]
    assert table.quantile_r2.is_monotonic_decreasing


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"data": [1, 2, 3]}, "Too few"),
        ({"data": []}, "valid"),
        ({"data": np.zeros(50)}, "calms"),
        ({"data": np.full(50, 4.2)}, "constant sensor"),
        ({"data": "mast.csv"}, "windlab.read"),
        ({"data": np.ones((9, 2))}, "one column"),
        ({"distribution": "weibul"}, "Did you mean 'weibull'"),
        ({"optimizer": "gwo", "optimizer_options": {"populaton": 9}}, "Did you mean 'population'"),
        ({"optimizer": "gwo", "optimizer_options": {"population": 2.5}}, "whole number"),
        ({"optimizer": "ga", "optimizer_options": {"selection": "best"}}, "roulette"),
        ({"optimizer": "em"}, "only to mixtures"),
        ({"bounds": {"shape": [5, 1]}}, "lower end"),
        ({"bounds": {"shape": 3}}, "pair"),
        ({"fixed": {"shape": -1}}, "at least"),
        ({"fixed": {"k": 2}}, "shape, scale"),
        ({"seed": -1}, "seed"),
        ({"sead": 1}, "Did you mean 'seed'"),
        ({"metric": "energy_error"}, "needs a turbine"),
    ],
)
def test_bad_input_names_its_cause(arguments, message):
    with pytest.raises(windlab.WindlabError, match=message):
        windlab.fit(**{"data": wind()} | arguments)


def test_methods_may_be_the_objects_themselves():
    class Largest(Metric):
        name, uses_quantiles = "largest", True

        def score(self, model):
            return np.abs(model.quantiles - model.sample.speeds).max(axis=-1)

    own = ScipyDistribution("own", stats.rayleigh, [Parameter("scale", 0.1, 2, speed=True)])
    table = windlab.compare(wind(), [own, "rayleigh"], metric=Largest(), rank_by=Largest)
    assert table.largest[0] == pytest.approx(table.largest[1], rel=1e-4)
    with pytest.raises(windlab.WindlabError, match="is no optimizer"):
        windlab.fit(wind(), optimizer=own)
