"""The figures for MERRA-2 are those of scipy, lmoments3 and pyextremes 2.6.1."""

import re
from functools import cache
from pathlib import Path

import pytest

import windlab
from windlab.resource.extremes import Maxima

MAXIMA = [
    23.904, 27.237, 31.811, 23.457, 23.114, 25.437, 26.717, 26.159, 28.315, 25.875, 21.689, 27.108,
    26.996, 26.285, 23.645, 27.04, 27.261,
]  # fmt: skip


@cache
def merra():
    return windlab.read("demo_merra2").to_frame().speed.rename("speed (m/s)")


@pytest.mark.parametrize(
    ("family", "optimizer", "speed"),
    [("gumbel", "auto", 33.14958), ("gumbel", "l_moments", 32.30167), ("gev", "auto", 31.19191)],
)
def test_the_50_year_speed_from_complete_years(family, optimizer, speed):
    record = windlab.read("demo_merra2", maxima="year")
    assert record.summary()["maxima"]["speeds"] == MAXIMA
    assert record.warnings == ["Incomplete years are left out: 2017."]
    fit = windlab.fit(record, family, optimizer, uncertainty="bootstrap", resamples=50)
    assert fit.resource["speed_50_year"] == pytest.approx(speed, abs=0.002)
    low, high = fit.intervals["speed_50_year"]
    assert low < speed < high


@pytest.mark.parametrize(
    ("end", "threshold", "peaks", "rate", "pareto", "exponential"),
    [
        ("2016", 20, 82, 4.822848, 31.44681, 34.83985),
        ("2016", 22, 44, 2.58787, 31.22805, 33.75253),
        ("2017", 20, 85, 4.857708, 31.49743, 34.52079),
    ],
)
def test_the_50_year_speed_from_storms(end, threshold, peaks, rate, pareto, exponential):
    record = windlab.read(merra().loc[:end], maxima="storm", storm_threshold=threshold)
    found = record.summary()
    assert (found["n_valid"], found["maxima"]["per_year"]) == (peaks, pytest.approx(rate))
    speeds = [
        windlab.fit(record, name).resource["speed_50_year"]
        for name in ("generalized_pareto", "exponential")
    ]
    assert speeds == pytest.approx([pareto, exponential], abs=0.002)


def test_a_gap_is_no_calm_year_and_no_time_without_storms():
    times = merra().index
    gappy = merra()[~((times.year == 2005) & (times.month < 3)) & (times.year != 2010)]
    assert "2005, 2010, 2017" in windlab.read(gappy, maxima="year").warnings[0]
    storms = windlab.read(gappy, maxima="storm").summary()["maxima"]
    assert storms["years"] == pytest.approx(gappy.size / 8765.82)
    assert 4 <= storms["per_year"] < 4.3


def test_the_hub_height_scales_the_storms_and_their_threshold():
    keys = {"maxima": "storm", "storm_threshold": 20}
    records = (windlab.read("demo_merra2", **keys, hub_height=h, shear=0.2) for h in (50, 100))
    low, high = (windlab.fit(r, "exponential").resource["speed_50_year"] for r in records)
    assert high / low == pytest.approx(2**0.2)


@pytest.mark.parametrize(
    ("site", "keys", "message"),
    [
        ("demo_mast", {"maxima": "year"}, "0 complete calendar years"),
        ("demo_mast", {"maxima": "storm"}, "at least 2 years"),
        ("sand_point", {"maxima": "year"}, "typical year"),
        ("demo_merra2", {"maxima": "storm", "storm_threshold": 30}, "Lower site.storm_threshold"),
        ("demo_merra2", {"maxima": "storm", "storm_threshold": 5}, "Raise site.storm_threshold"),
        ("demo_merra2", {"maxima": "year", "storm_threshold": 20}, "needs site.maxima=storm"),
        ("demo_merra2", {"maxima": "year", "weights": "months"}, "no months"),
    ],
)
def test_what_gives_no_sound_maxima_is_refused(site, keys, message):
    with pytest.raises(windlab.WindlabError, match=message):
        windlab.read(site, **keys)


@pytest.mark.parametrize(
    ("step", "speed", "name"),
    [
        (600, 37.5, "III"),
        (600, 37.6, "II"),
        (600, 45, "I"),
        (600, 51, "S"),
        (3600, 36, "II"),
        (86400, 20, None),
    ],
)
def test_the_iec_class_goes_by_ten_minute_means(step, speed, name):
    assert Maxima("year", 20, 1, step).iec_class(speed) == name


def test_another_family_warns_and_a_metric_of_power_is_refused():
    record = windlab.read("demo_merra2", maxima="year")
    assert "study=extremes" in " ".join(windlab.fit(record).warnings)
    with pytest.raises(windlab.WindlabError, match="nothing of power"):
        windlab.fit(record, metric="power_density_error")
    with pytest.raises(windlab.WindlabError, match="whole record"):
        record.split("month")


@pytest.mark.parametrize(
    ("kind", "families"),
    [("year", ["gumbel", "gev"]), ("storm", ["exponential", "generalized_pareto"])],
)
def test_the_study_gives_the_speed_and_nothing_of_energy(cli, kind, families):
    study = ("study=extremes", "site=demo_merra2", f"site.maxima={kind}", "resamples=50")
    done = cli(*study, "turbine=nrel_5mw", figures=True)
    assert sorted(run["distribution"] for run in done.runs) == sorted(families)
    assert done.results["headline"]["distribution"] == families[0]
    assert done.results["headline"]["iec_class"] == "III"
    assert done.results["sites"][0]["power_density"] is done.results["sites"][0]["energy"] is None
    assert "turbine is not used" in done.err
    assert Path("out/figures/return_levels.png").exists()
    for text in (done.out, Path("out/report.html").read_text("utf-8")):
        assert all(words in text for words in ("50-year speed", "60-minute", "IEC class III"))
        assert not re.search(r"W/m²|MWh|[Pp]ower (class|density|error)|\bnan\b", text)
