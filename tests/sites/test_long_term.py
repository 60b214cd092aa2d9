"""The figures for the demo mast are those of brightwind 2.7.0 and of plain numpy."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import windlab


@cache
def series(name):
    return windlab.read(name).to_frame().speed.rename("speed (m/s)").rename_axis("time")


def corrected(site=None, reference=None, **keys):
    if reference is not None:
        reference.to_csv("reference.csv")
    path = "demo_merra2" if reference is None else "reference.csv"
    return windlab.read("demo_mast" if site is None else site, reference=path, **keys)


def mean_cube(summary):
    return 2 * summary["power_density"] / summary["air_density"]


@pytest.mark.parametrize(
    ("method", "lag", "line", "mean", "cube"),
    [
        ("regression", 0, (0.99774, -0.1298049, 0.8535536), 7.558864, 767.1819),
        ("variance_ratio", 0, (1.168925, -1.410029, 0.8535536), 7.60325, 909.1053),
        ("scatter", 0, (0.99774, -0.1298049, 0.8535536), 7.558864, 858.7556),
        ("regression", None, (1.013612, -0.2480473, 0.8671272), 7.562973, 779.3689),
        ("variance_ratio", None, (1.168931, -1.409548, 0.8671272), 7.603776, 909.2322),
        (None, None, (1.013612, -0.2480473, 0.8671272), 7.562973, 863.1084),
    ],
)
def test_the_demo_mast(method, lag, line, mean, cube):
    found = corrected(reference_method=method, reference_lag=lag).summary()
    made = found["long_term"]
    assert (made["slope"], made["offset"], made["correlation"]) == pytest.approx(line, abs=1e-5)
    assert (made["lag_hours"], made["pairs"]) == (-2 if lag is None else 0, 8760)
    assert made["measured"]["mean_speed"] == pytest.approx(7.3319, abs=1e-4)
    assert found["mean_speed"] == pytest.approx(mean, abs=0.002)
    assert mean_cube(found) == pytest.approx(cube, rel=5e-4)


def test_a_daily_reference_warns_and_the_default_still_keeps_the_energy():
    daily = series("demo_merra2").resample("D").mean()
    plain = corrected(reference=daily, reference_method="regression").summary()
    assert plain["long_term"]["slope"] == pytest.approx(1.053694, abs=1e-5)
    assert mean_cube(plain) == pytest.approx(711.8194, rel=5e-4)
    for reference in (daily, series("demo_merra2").resample("MS").mean()):
        record = corrected(reference=reference)
        assert "coarse" in record.warnings[0]
        assert mean_cube(record.summary()) == pytest.approx(880, rel=0.05)


def test_the_measured_year_as_its_own_long_term_keeps_its_energy_and_its_rose():
    reference = windlab.read("demo_merra2").to_frame().loc["2016-06":"2017-05"]
    own = corrected(reference=reference.rename_axis("time")).resource("iea_3_4mw")
    measured = windlab.read("demo_mast").resource("iea_3_4mw")
    energy = measured["energy"]["annual_energy"]
    assert own["energy"]["annual_energy"] == pytest.approx(energy, rel=0.005)
    shares = [[row["frequency"] for row in found["sectors"][:12]] for found in (own, measured)]
    assert shares[0] == pytest.approx(shares[1], abs=0.04)
    assert "no long term" in own["warnings"][0]


@pytest.mark.parametrize("hours", [-9, 0, 11])
def test_a_known_line_and_lag_are_recovered(hours):
    truth = 1.2 * series("demo_merra2") + 0.5
    site = truth.loc["2005"].shift(hours, "h")
    found = corrected(site).summary()
    assert (found["long_term"]["lag_hours"], found["warnings"]) == (-hours, [])
    assert found["mean_speed"] == pytest.approx(truth.mean(), rel=1e-4)
    assert mean_cube(found) == pytest.approx((truth**3).mean(), rel=1e-4)


def test_a_reference_finer_than_the_site_is_averaged():
    site = series("demo_merra2").loc["2005"].resample("3h").mean()
    assert corrected(site).summary()["long_term"]["slope"] == pytest.approx(1)


def test_intervals_follow_the_overlap_and_not_the_length_of_the_reference():
    def width(record, name):
        return np.ptp(windlab.fit(record, uncertainty="bootstrap", resamples=100).intervals[name])

    year, season = corrected(), corrected(series("demo_mast").loc["2016-10":"2016-12"])
    assert "overlap with the reference is short" in season.warnings[0]
    assert 0.15 < width(year, "mean_speed") < width(season, "mean_speed") / 1.3
    assert 0.05 < width(year, "shape") < width(season, "shape")


def test_a_weak_correlation_warns():
    reference = series("demo_merra2").loc["2014":]
    shuffled = reference.copy()
    shuffled[:] = np.random.default_rng(0).permutation(reference)
    record = corrected(reference=shuffled)
    assert "weak" in record.warnings[0]
    assert record.summary()["mean_speed"] == pytest.approx(7.33, abs=0.03)


@pytest.mark.parametrize(
    ("site", "keys", "message"),
    [
        ("demo_mast", {"reference": "early.csv"}, "no overlap"),
        ("demo_mast", {"reference": "bare.csv"}, "site.reference.*needs times"),
        ("demo_mast", {"reference": "lost.csv"}, "site.reference.*No file"),
        ("demo_mast", {"reference": "demo_merra2", "reference_speed": "x"}, "reference_speed"),
        ("demo_mast", {"reference": "demo_merra2", "reference_method": "ols"}, "variance_ratio"),
        ("demo_mast", {"reference_method": "regression"}, "needs a reference"),
        ("demo_mast", {"reference": "demo_merra2", "maxima": "year"}, "extremes"),
        ("sand_point", {"reference": "demo_merra2"}, "typical year"),
    ],
)
def test_what_cannot_be_related_is_refused(site, keys, message):
    series("demo_merra2").loc["2001"].to_csv("early.csv")
    series("demo_merra2").loc["2001"].to_csv("bare.csv", index=False)
    with pytest.raises(windlab.WindlabError, match=message):
        windlab.read(site, **keys)


def test_p90_follows_from_its_parts():
    found = corrected().resource("iea_3_4mw")
    length, relation, year = found["exceedance"]["parts"]
    assert year["speed"] == pytest.approx(0.04056892, abs=1e-6)
    assert length["speed"] == pytest.approx(0.04056892 / np.sqrt(17.5), rel=1e-3)
    energies = [
        windlab.read(series("demo_merra2").loc[str(y)], height=110).resource("iea_3_4mw")["energy"]
        for y in range(2000, 2017)
    ]
    spread = stats.variation([own["annual_energy"] for own in energies], ddof=1)
    assert year["energy"] == pytest.approx(spread, rel=0.15)
    for level in found["exceedance"]["levels"]:
        parts = length["energy"], relation["energy"], year["energy"] / np.sqrt(level["years"])
        normal = stats.norm(1, np.linalg.norm(parts))
        expected = found["energy"]["annual_energy"] * normal.isf([0.5, 0.75, 0.9])
        assert [level["p50"], level["p75"], level["p90"]] == pytest.approx(expected)


def test_p90_without_a_reference_says_what_it_assumes_and_needs_a_year():
    found = windlab.read("demo_mast").resource("iea_3_4mw")["exceedance"]
    assert [(part["speed"], part["basis"]) for part in found["parts"]] == [
        (pytest.approx(0.06, rel=1e-3), "1.0 years"),
        (0.06, "assumed"),
    ]
    season = windlab.read(series("demo_mast").loc["2016-10":"2016-12"])
    assert season.resource("iea_3_4mw")["exceedance"] is None


def test_one_command_sweeps_the_methods_and_shows_it_all(cli):
    keys = ("site=demo_mast", "site.reference=demo_merra2", "turbine=iea_3_4mw")
    done = cli("-m", *keys, "site.reference_method=scatter,variance_ratio", figures=True)
    means = [site["mean_speed"] for site in done.results["sites"]]
    assert means == pytest.approx([7.563, 7.604], abs=0.002)
    assert (
        pd.read_csv("out/tables/long_term.csv")["Record"].tolist() == ["measured", "long-term"] * 2
    )
    assert Path("out/figures/long_term.png").exists()
    assert len(list(Path("out/exports").glob("*.tab"))) == 2
    assert all(words in done.out for words in ("lag -2 h", "0.867", "P90", "power curve"))
