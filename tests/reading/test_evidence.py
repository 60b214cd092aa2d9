"""Names, units, neighbours and values are weighed together. What stays open is refused."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import KNOT, wind

import windlab

V = wind(size=60, correlation=0.5)
TURNS = np.arange(60) * 50 % 360
SPEED = {"speed (m/s)": V}


def read(columns, above="", below="", **options):
    frame = pd.DataFrame({"time": pd.date_range("2021", periods=60, freq="h"), **columns})
    Path("mast.csv").write_text(above + frame.to_csv(index=False) + below, encoding="utf-8")
    return windlab.read("mast.csv", **options)


def warned(record):
    return " ".join(record.warnings)


@pytest.mark.parametrize(
    "columns",
    [
        {"High Wind (m/s)": V + 3, "Wind (m/s)": V},
        {"WindSpeedKMH": V * 3.6, "WindGustKMH": V * 5},
        {"windspeedmph": V / 0.44704},
        {"speed": V / KNOT, "gust (kt)": V * 3},
        {"speed (m/s*100)": V * 100},
        {"Speed (km/h)": V + 40, "Wind speed (m/s)": V},
        {"WS_Smp (m/s)": V[::-1], "WS_Avg (m/s)": V},
        {"wind_mph": (V / 0.44704).round(), "wind_kph": V * 3.6},
        {"Wind speed (Bft)": (V / 2).round(), "Wind speed (m/s)": V},
        {"Speed w (m/s)": V - 6, "Speed h (m/s)": V},
        {"speed": np.where(TURNS > 180, V * 3.6, V), "unit": np.where(TURNS > 180, "km/h", "m/s")},
    ],
    ids=list,
)
def test_the_mean_is_found_in_its_unit(columns):
    assert list(read(columns).to_frame().speed) == pytest.approx(list(V))


@pytest.mark.parametrize(
    ("columns", "above", "message"),
    [
        ({"v10": V - 6}, "", "negative"),
        ({"eastward_wind": V}, "", "one component"),
        ({"speed (m/s)": np.arange(60) / 2}, "", "even steps"),
        ({"speed (m/s)": V + 4, "gust (m/s)": V}, "", "exceeds its own gust"),
        ({"speed (m/s)": TURNS}, "", "over 80 m/s"),
        ({"speed (m/min)": V}, "", "not understood"),
        ({"speed (m/s * 1000)": V}, "", "not understood"),
        ({"speed": V}, "Wind speed in Beaufort\n", "no unit that is understood"),
        ({"speed": V}, "Units: English\n", "no unit that is understood"),
        ({"speed": V}, "Wind in knots until May\nWind in km/h since\n", "km/h and knots"),
        ({"speed": V, "temp (°F)": 50}, "", "suggests that it is not m/s"),
        ({"speed": V * 3.6}, "", "hardly in m/s"),
        ({"speed": (V.round() * 1.852).round(1)}, "", "converted readings in km/h"),
        ({"AWND": V, "WSF2": V * 2}, "", "several units"),
        ({"a (m/s)": V, "b (m/s)": V + 2}, "", r"a \(m/s\), b \(m/s\)"),
        ({"value": V}, "Air temperature by the hour\n", "air temperature"),
    ],
)
def test_what_is_open_or_contradicted_is_refused_with_a_key(columns, above, message):
    with pytest.raises(windlab.WindlabError, match=rf"(?s){message}.*site\.(unit|speed)"):
        read(columns, above)


@pytest.mark.parametrize(
    ("name", "above", "below", "height"),
    [
        ("WS-80 (m/s)", "", "", 80),
        ("speed at 100 feet (m/s)", "", "", 30.48),
        ("Vitesse 10 mn (m/s)", "", "", None),
        ("speed 30 yd (m/s)", "", "", None),
        ("speed (m/s)", "Anemometer height: 33 ft\nElevation: 500 m\n", "", 10.0584),
        ("speed (m/s)", "Latitude: 50.1\nHeight: 120 m\n", "", None),
        ("speed (m/s)", "Station Height: 20 M\n", "", None),
        ("speed (m/s)", "", "\nMesshöhe = 40 m\n", 40),
        ("Ch2_Avg_m/s", "Channel: 1\nHeight: 20\nChannel: 2\nHeight: 50\n", "", 50),
        ("CH1Avg", "Channel #,1\nType,1\nDescription,Anem. m/s\nHeight,100 ft\n\n", "", 30.48),
        ("speed (m/s)", "Sensor at 33 ft\n", "", 10.0584),
        ("FF", "FF = wind speed (m/s)\nVV = visibility, 0 is under 100m\n", "", None),
    ],
)
def test_heights(name, above, below, height):
    summary = read({name: V, "VV": ""}, above, below, speed=name).summary()
    assert (summary["measured_height"], summary["n_valid"]) == (height, 60)


def test_the_users_height_corrects_the_notes_and_an_odd_one_is_named():
    assert read(SPEED, "Sensor height: 10 m\n", height=12).summary()["height"] == 12
    assert "'30 yd'" in warned(read({"speed 30 yd (m/s)": V}))


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"dir (10s of degrees)": TURNS // 10 + 36 * (TURNS == 0)}, TURNS),
        ({"dir": np.radians(TURNS)}, TURNS),
        ({"wind_to_direction": TURNS}, (TURNS + 180) % 360),
        ({"dir": ["Nordost", "O", "SSO", "West"] * 15}, [45, 90, 157.5, 270] * 15),
        ({"dir": ["NE", "O", "SSO", "Norte"] * 15}, [45, 270, 202.5, 0] * 15),
        ({"风向": ["东北风", "西", "南南東", "北"] * 15}, [45, 270, 157.5, 0] * 15),
        ({"Compass bearing": 40, "gust dir": 10, "wind bearing": TURNS}, TURNS),
    ],
)
def test_directions(columns, expected):
    assert list(read(SPEED | columns).to_frame().direction) == pytest.approx(list(expected))


@pytest.mark.parametrize(
    ("columns", "warning"),
    [
        ({"dir": ["N", "O", "SO", "NO"] * 15}, "dir is not used: its O may be east or west"),
        ({"dir": np.arange(60) % 16 + 1}, "dir is not used: its values reach only 16"),
        ({"temp (°C)": 10}, "temp (°C) is not used: there is no usable pressure"),
        ({"temp (°C)": 10, "pressure": 741}, "hPa or mmHg"),
        ({"temp (°C)": 10, "pressure_msl": 1013}, "reduced to sea level"),
        ({"Temp 1": 5, "Temp 2": 30, "pressure": 1000}, "none is named as the air's"),
        ({"temp (°C)": ["(3.2)", "3.2-", *[5] * 58], "pressure": 1000}, "2 values of temp"),
        ({"speed quality": ["Y", *"G" * 59]}, "singles out 1 readings"),
        ({"speed (m/s)": ["(3.2)", *V[1:-1], "3.2-"]}, "2 marked as doubtful"),
        ({"speed (m/s)": np.where(np.arange(60) == 9, 55, V)}, "1 lone spikes"),
    ],
)
def test_what_is_not_used_or_is_doubtful_draws_a_warning(columns, warning):
    assert warning in warned(read(SPEED | columns))


@pytest.mark.parametrize(
    ("columns", "above", "density"),
    [
        ({"Upper Temp. (C)": 35, "Air Temp. (C)": 15, "p (mbar)": 1013.25}, "", 1.225),
        ({"T2M_degC": 15, "PS_hPa": 1013.25}, "", 1.225),
        ({"temp (°C)": 15, "pressure (mmHg)": 760}, "", 1.225),
        # The standard atmosphere has 2 °C and 1.0066 kg/m³ at 2,000 m.
        ({"temp (°C)": 2, "pressure (hPa)": 1013.25}, "Elevation: 2000 m\n", 1.0066),
        ({"temp (°C)": 2, "QFF": 1013.25, "elevation (ft)": 6562}, "", 1.0066),
        ({"temp (°C)": 2, "pressure (hPa)": 795}, "Elevation: 2000 m\n", 1.0066),
    ],
)
def test_air_density(columns, above, density):
    assert read(SPEED | columns, above).summary()["air_density"] == pytest.approx(density, abs=3e-4)


@pytest.mark.parametrize(
    "slip", [{"shear": 1.4}, {"hub_height": 328, "shear": 0.1}, {"roughness": 3}]
)
def test_a_typed_slip_draws_a_warning(slip):
    assert f"site.{next(iter(slip))}=" in warned(read(SPEED, height=10, **slip))


def test_a_real_storm_is_no_spike_and_a_clean_year_has_none():
    storm = np.concatenate([V[:25], [14, 22, 31, 38, 41, 36, 28, 20, 15, 11], V[35:]])
    assert "spike" not in warned(read({"speed (m/s)": storm}))
    for seed in range(20):
        assert not windlab.read(pd.Series(wind(seed, 8760, 1.6)), unit="m/s").warnings


def test_inspect_gives_the_reasons(cli):
    read({"ws 40m (kt)": V, "ws 80m (kt)": V + 1, "gust 80m (kt)": V + 5, "dir": TURNS})
    shown = " ".join(cli("inspect", "mast.csv", output=None).out.split())
    for reason in ("The speed, by its name", "knots by its header", "shear", "The direction"):
        assert reason in shown
