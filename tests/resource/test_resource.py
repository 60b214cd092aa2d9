from contextlib import nullcontext
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import windIO
import windkit
from scipy import integrate, stats
from support import ROOT, wind
from windpowerlib import power_output

import windlab
from windlab.resource.classes import power_class, speed_class

CURVE = (
    pd.read_csv(ROOT / "windlab/reading/bundled/turbines/iea_3_4mw.csv", comment="#").to_numpy().T
)


def record_of(options=None, **columns):
    pd.DataFrame(columns).to_csv("mast.csv", index=False)
    return windlab.read("mast.csv", unit="m/s", **options or {})


def test_descriptors_match_scipy():
    speeds = np.append(wind(), np.zeros(99))
    found = record_of(speed=speeds).resource()
    expected = stats.describe(speeds)
    assert [
        found["descriptors"][key] for key in ("mean", "variance", "skewness", "kurtosis")
    ] == pytest.approx(expected[2:])
    assert found["power_density"] == pytest.approx(0.6125 * np.mean(speeds**3))
    assert found["energy_density"] == pytest.approx(found["power_density"] * 8.76)
    assert found["sectors"] is found["monthly"] is found["energy"] is None


def test_classes():
    assert [power_class(p)[0] for p in (49, 50, 199.9, 200, 599, 799, 800)] == [0, 1, 1, 2, 5, 6, 7]
    cases = ((4.4, 10), (6.3, 30), (7.1, 60), (9.2, 80), (9.2, 120))
    good = "good to very good"
    assert [speed_class(*case) for case in cases] == ["poor", "marginal", good, "excellent", good]


@pytest.mark.parametrize(
    ("options", "alpha"),
    [
        ({"shear": 0.143}, 0.143),
        ({"shear": "forest"}, 0.225),
        ({"roughness": 0.03}, 0.003**0.2 * (1 - 0.55 * np.log10(wind().mean()))),
    ],
)
def test_speeds_are_carried_to_hub_height(options, alpha):
    summary = record_of({"height": 10, "hub_height": 80} | options, speed=wind()).summary()
    assert (summary["height"], summary["mean_speed"]) == (
        80,
        pytest.approx(wind().mean() * 8**alpha),
    )


@pytest.mark.parametrize(
    ("options", "key"), [({"shear": 0.1}, "site.height"), ({"height": 10}, "site.shear")]
)
def test_a_hub_height_without_what_it_needs_is_refused(options, key):
    with pytest.raises(windlab.WindlabError, match=key):
        record_of({"hub_height": 80} | options, speed=wind())


def test_air_density_given_from_elevation_or_measured():
    columns = {"speed": wind(), "temp (°F)": 32.0, "pressure": 101325}
    for options, density in (
        ({"air_density": 1.1}, 1.1),
        ({"elevation": 2000}, 1.0066),
        ({}, 1.2923),
    ):
        assert record_of(options, **columns).summary()["air_density"] == pytest.approx(
            density, abs=2e-4
        )


def test_the_mean_of_monthly_means_shows_an_uneven_record():
    times = pd.date_range("2021-01-01", "2021-02-01 23:00", freq="h")
    found = record_of(
        time=times, speed=np.where(times.month == 1, 4, 10) + times.hour % 2
    ).resource()
    assert found["mean_of_monthly_means"] == 7.5
    assert found["mean_speed"] < 4.7
    assert found["daily"][1]["mean_speed"] - found["daily"][0]["mean_speed"] == pytest.approx(1)


def test_sectors_add_up():
    record = record_of(speed=[0, 4, 6, 5, 7, 9, 11], direction=[90, 0, 360, 345, 14.9, 15, None])
    *parts, whole = record.resource()["sectors"]
    counts = {row["sector"]: row["count"] for row in parts if row["count"]}
    assert counts == {"0°": 4, "30°": 1, "calm": 1, "no direction": 1}
    assert sum(row["frequency"] * (row["mean_speed"] or 0) for row in parts) == pytest.approx(6)
    assert (whole["count"], whole["mean_speed"]) == (7, 6)
    assert list(record.split("sector", sectors=4)) == ["0°"]


@pytest.mark.parametrize(("density", "tolerance"), [(1.225, 1e-9), (1.1, 0.015)])
def test_energy_agrees_with_windpowerlib(density, tolerance):
    """Away from the standard density it corrects the curve by another rule."""
    speeds = wind(scale=8)
    options = {"height": 55, "shear": 0.1, "air_density": density}
    energy = record_of(options, speed=speeds).resource("iea_3_4mw")["energy"]
    at_hub = pd.Series(speeds * 2**0.1)
    theirs = power_output.power_curve(
        at_hub, *CURVE, pd.Series(density, at_hub.index), density != 1.225
    )
    assert energy["annual_energy"] == pytest.approx(theirs.mean() * 8.76, rel=tolerance)
    assert energy["capacity_factor"] == pytest.approx(theirs.mean() / CURVE[1].max(), rel=tolerance)


def test_a_models_energy_is_the_integral_of_curve_and_density():
    record = record_of({"height": 110}, speed=np.append(wind(scale=11), np.zeros(1000)))
    fit = windlab.fit(record, "gamma", turbine="iea_3_4mw")
    grid = np.linspace(3, 25, 40_001)
    expected = 0.75 * 8.76 * integrate.trapezoid(np.interp(grid, *CURVE) * fit.pdf(grid), grid)
    measured = record.resource("iea_3_4mw")["energy"]["annual_energy"]
    assert fit.resource["annual_energy"] == pytest.approx(expected, rel=1e-6)
    assert fit.scores["energy_error"] == pytest.approx(100 * abs(expected / measured - 1), rel=1e-3)


def test_a_turbine_that_the_speeds_cannot_reach_is_flagged():
    assert "site.shear" in windlab.fit(windlab.read("sand_point"), turbine="iea_15mw").warnings[-1]


def test_a_users_power_curve_in_any_unit_and_bad_ones():
    Path("own.csv").write_text(
        "Windgeschwindigkeit (m/s);Leistung (MW)\n1;-0,01\n3;0\n13;2,0\n25;2,0\n"
    )
    energy = record_of(speed=[2, 8, 8, 20, 26]).resource("own.csv")["energy"]
    assert energy["capacity_factor"] == pytest.approx(0.4)
    for text in (
        "speed,cp\n1,2\n2,3\n3,4\n",
        "speed,power (kW)\n1,2\n1,3\n3,4\n",
        "speed,power (kW)\n1,2\n2,\n3,4\n4,5\n",
    ):
        Path("own.csv").write_text(text)
        with pytest.raises(windlab.WindlabError, match="power curve"):
            windlab.fit(wind(), turbine="own.csv")


def whole_metres_with_gaps():
    directions = np.random.default_rng(0).uniform(0, 200, 3000)
    return record_of(speed=wind(decimals=0), direction=np.where(wind() > 12, np.nan, directions))


@pytest.mark.parametrize("site", ["demo_mast", "sand_point", "greensboro", None])
@pytest.mark.parametrize("width", [0.5, 1])
def test_windkit_recovers_the_mean_from_a_tab_file(site, width):
    record = windlab.read(site) if site else whole_metres_with_gaps()
    with pytest.warns(match=r"0 m\. Set site\.height") if site is None else nullcontext():
        Path("site.tab").write_text(record.to_tab(width))
    mean = windkit.mean_wind_speed(windkit.read_bwc("site.tab"), bysector=False).item()
    assert mean == pytest.approx(record.summary()["mean_speed"], rel=0.01)


def test_windkit_agrees_with_our_wasp_fits():
    record = windlab.read("demo_mast")
    Path("site.tab").write_text(record.to_tab(0.5))
    theirs = windkit.weibull_fit(windkit.read_bwc("site.tab")).squeeze()
    ours = pd.DataFrame(record.resource()["sectors"][:12])
    assert list(theirs.A.values) == pytest.approx(list(ours.scale), rel=0.01)
    assert list(theirs.k.values) == pytest.approx(list(ours["shape"]), rel=0.025)
    assert list(theirs.wdfreq.values) == pytest.approx(
        list(ours.frequency / ours.frequency.sum()), abs=1e-4
    )


@pytest.mark.parametrize("site", ["greensboro", None])
def test_windio_accepts_the_resource_and_it_keeps_the_power(site):
    record = windlab.read(site) if site else whole_metres_with_gaps()
    Path("resource.yaml").write_text(record.to_windio())
    windIO.validate("resource.yaml", "plant/energy_resource")
    resource = windIO.load_yaml("resource.yaml")["wind_resource"]
    share, scale, shape = (
        resource[key]["data"] for key in ("sector_probability", "weibull_a", "weibull_k")
    )
    table = [row for row in record.resource()["sectors"][:12] if row["count"]]
    exported = [(a, k) for p, a, k in zip(share, scale, shape, strict=True) if p]
    assert np.ravel([(row["scale"], row["shape"]) for row in table]) == pytest.approx(
        np.ravel(exported)
    )
    cube = sum(
        p * stats.weibull_min(k, scale=a).moment(3)
        for p, a, k in zip(share, scale, shape, strict=True)
    )
    assert (sum(share), cube) == pytest.approx((1, np.mean(record.to_frame().speed ** 3)), rel=1e-6)
