import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import wind

import windlab

DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


def record(start="2021-10-01", end="2023-03-31 23:00"):
    """By default two winters and one summer."""
    times = pd.date_range(start, end, freq="h")
    winter = np.cos(2 * np.pi * times.day_of_year / 365).to_numpy()
    speeds = (wind(size=times.size, correlation=0.8) * (1 + 0.3 * winter)).round(1)
    directions = np.where(winter > 0, 270, 90)
    return pd.DataFrame({"speed (m/s)": speeds, "direction": directions}, times)


def test_every_figure_is_that_of_the_weighted_readings():
    frame = record()
    speeds, months = frame["speed (m/s)"].to_numpy(), frame.index.month - 1
    weights = (DAYS / np.bincount(months))[months]
    balanced = windlab.read(frame, weights="months", height=110)
    found = balanced.resource("iea_3_4mw")
    assert found["mean_speed"] == pytest.approx(np.average(speeds, weights=weights))
    assert found["power_density"] == pytest.approx(0.6125 * np.average(speeds**3, weights=weights))
    assert (found["n_valid"], found["monthly"][0]["count"]) == (len(frame), 2 * 744)
    west = weights[frame.direction == 270].sum() / weights.sum()
    assert found["sectors"][9]["frequency"] == pytest.approx(west)
    parts = windlab.read(frame, height=110).split("month").values()
    energies = [part.resource("iea_3_4mw")["energy"]["annual_energy"] for part in parts]
    assert found["energy"]["annual_energy"] == pytest.approx(np.average(energies, weights=DAYS))

    repeated = np.repeat(speeds, np.round(40 * weights / weights.max()).astype(int))
    shape, _, scale = stats.weibull_min.fit(repeated[::7], floc=0)
    fit = windlab.fit(balanced, uncertainty="bootstrap", validation="blocks", resamples=50)
    assert fit.params == pytest.approx({"shape": shape, "scale": scale}, rel=2e-3)
    low, high = fit.intervals["mean_speed"]
    assert (low + high) / 2 == pytest.approx(found["mean_speed"], rel=0.01)
    assert high < speeds.mean()


def test_unbalanced_seasons_draw_a_warning_that_names_the_key():
    years = record("2019", "2022-12-31")
    gappy = years[(years.index.month > 3) | (years.index.year == 2019)]
    for frame, unbalanced in ((record(), True), (gappy, True), (years, False)):
        assert ("site.weights=months" in " ".join(windlab.read(frame).warnings)) == unbalanced
    assert not windlab.read(record(), weights="months").warnings


def test_a_missing_month_is_refused_and_a_thin_one_is_named():
    with pytest.raises(windlab.WindlabError, match="no readings in Jul, Aug, Sep"):
        windlab.read(record(end="2022-06-30"), weights="months")
    assert "whole of Sep" in windlab.read(record(end="2022-09-02"), weights="months").warnings[0]
    with pytest.raises(windlab.WindlabError, match="needs times"):
        windlab.read(record().reset_index(drop=True), weights="months")
    with pytest.raises(windlab.WindlabError, match="whole record"):
        windlab.read(record(), weights="months").split("year")
