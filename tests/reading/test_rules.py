from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import wind

import windlab
from windlab.reading.heights import height_in
from windlab.reading.vocabulary import role_of


def read(text, **options):
    Path("mast.csv").write_text(text, encoding="utf-8")
    return windlab.read("mast.csv", **options)


def read_frame(columns, times=None, **options):
    size = len(next(iter(columns.values())))
    times = pd.date_range("2021", periods=size, freq="h") if times is None else times
    return read(pd.DataFrame({"time": times, **columns}).to_csv(index=False), **options)


@pytest.mark.parametrize(
    ("role", "names"),
    [
        (
            "speed",
            "WS;wind_speed_10min;10 min wind speed;Spd80mS;ws_mean;"
            "Velocidad del viento;风速;Speed 80m W;WS_ms_Avg",
        ),
        (
            "other statistic",
            "Spd80mNStd;ws_min;WindSpeedMin;Min speed;Speed SD;Spd80mNMin",
        ),
        ("gust", "SPD80MNMAX;wind_gusts_10m;Hi Speed;windspeedHigh;Racha;Böen;Byvind;MaxWind"),
        ("quality", "Wind Spd Flag;Kvalitet;Data availability (%)"),
        ("sea-level pressure", "pressure_msl;Luftdruck auf Meereshöhe;QNH"),
        ("direction", "Dir78mS;WD50M;Windrichtung;wind_dir"),
        (None, "Rotor speed;Wind Chill;wave speed;Dew Point Temp;Wind run;Direct radiation"),
    ],
)
def test_what_a_name_means(role, names):
    assert {name: role_of(name) for name in names.split(";")} == dict.fromkeys(
        names.split(";"), role
    )


def test_heights_in_names():
    names = {
        "Spd80mS": 80,
        "WS_50": 50,
        "Anem_85.00m_S_Avg_m/s": 85,
        "speed 100 ft": 30.48,
        "WS2M": 2,
    }
    names |= dict.fromkeys(["ws_10min", "speed (0.1 m/s)", "Speed 2", "speed 10 min avg"])
    assert {name: height_in(name) for name in names} == names


def test_markers_and_nonsense_are_left_out_and_counted():
    bad = ["99.0", "999", "9998", "9999", "-999", "M", "MM", "NAN", "", "-2", "140", "iced"]
    summary = read_frame({"speed (m/s)": [*bad, *"123456789"]}).summary()
    assert (summary["n_valid"], summary["mean_speed"]) == (9, 5)
    assert summary["left_out"] == {"missing": 9, "negative": 1, "impossible": 1, "unreadable": 1}


def test_99_is_real_among_neighbours_and_a_marker_alone():
    assert read_frame({"speed (0.1 m/s)": [40, 85, 92, 99, 104]}).summary()["n_valid"] == 5
    assert read_frame({"speed (knots)": [4, 8, 12, 99, 10]}).summary()["n_valid"] == 4


def test_directions():
    frame = read_frame(
        {"speed": [0, 5, 5, 5, 5, 5], "dir": [200, 99, 360, 990, "VRB", 0]}
    ).to_frame()
    assert list(frame.direction.fillna(-1)) == [-1, 99, 0, -1, -1, 0]


def test_the_highest_height_with_good_coverage_is_taken_and_the_others_kept():
    speeds = wind(size=100)
    columns = {
        "ws_40m": speeds,
        "ws_80m": speeds * 2**0.2,
        "ws_100m": np.where(speeds > 8, speeds, np.nan),
    }
    record = read_frame(columns)
    assert "highest with good coverage" in repr(record)
    assert (record.summary()["height"], record.summary()["shear"]) == (80, pytest.approx(0.2))
    assert read_frame(columns, height=40).summary()["speed_column"] == "ws_40m"
    with pytest.raises(windlab.WindlabError, match="40, 80, 100 m"):
        read_frame(columns, height=50)


def test_an_open_choice_lists_the_candidates_and_the_key():
    columns = {"Spd80mN": [1, 2, 3], "Spd80mS": [4, 5, 6]}
    with pytest.raises(windlab.WindlabError, match=r"Spd80mN, Spd80mS.*site\.speed"):
        read_frame(columns)
    assert read_frame(columns, speed="spd80ms").summary()["mean_speed"] == 5


@pytest.mark.parametrize("column", ["wind gust", "temperature", "power"])
def test_no_other_quantity_stands_in_for_the_mean_speed(column):
    with pytest.raises(windlab.WindlabError, match=r"site\.speed"):
        read_frame({column: [1, 2, 3]})


def test_decimal_commas_between_commas_are_refused():
    with pytest.raises(windlab.WindlabError, match="more cells than its header"):
        read("time,speed\n" + "".join(f"2021-01-01 0{h}:00,{h},5\n" for h in range(9)))


def test_totals_repeated_headers_and_broken_rows_are_no_readings():
    rows = [f"2021-01-01 0{h}:00,{h},90" for h in range(1, 10)]
    text = "\n".join(
        [
            "time,speed,dir",
            *rows[:5],
            "time,speed,dir",
            *rows[5:],
            "Average,50,90",
            "2021-01-01 10:00,1",
        ]
    )
    summary = read(text).summary()
    assert (summary["n_valid"], summary["mean_speed"], summary["left_out"]) == (
        9,
        5,
        {"malformed": 1},
    )


def test_a_line_break_in_a_quoted_remark_loses_no_row():
    rows = ["time,remark,speed (m/s)", *(f"2021-03-14 0{h}:00,fine,{h}" for h in range(1, 9))]
    rows[6] = rows[6].replace("fine", '"iced,\nthen\ncleared"')
    Path("a.csv").write_text("\n".join(rows) + "\n")
    summary = windlab.read("a.csv").summary()
    assert (summary["n_valid"], summary["mean_speed"], summary["left_out"]) == (8, 4.5, {})


@pytest.mark.parametrize(
    ("unit", "low", "high"),
    [("hPa", "990", '"1,010"'), ("bar", 0.99, 1.01), ("atm", 990 / 1013.25, 1010 / 1013.25)],
)
def test_a_pressure_near_one_is_told_by_its_unit(unit, low, high):
    Path("a.csv").write_text(f"speed (m/s),pressure ({unit})\n" + f"5,{low}\n6,{high}\n" * 3)
    assert list(windlab.read("a.csv").to_frame().pressure) == pytest.approx([990, 1010] * 3)


def test_a_stray_quote_loses_no_other_row():
    rows = [
        f"2021-01-01 0{h}:00,{h},{note}"
        for h, note in enumerate(["", "", "", "", '"iced', "", "", 'ok"', ""], 1)
    ]
    assert read("\n".join(["time,speed,note", *rows])).summary()["n_valid"] == 9


def test_ambiguous_dates_block_only_what_needs_them():
    text = "date,speed (m/s)\n" + "".join(
        f"0{1 + i // 20}/03/2021 {i % 20}:00,{v}\n" for i, v in enumerate(wind(size=40))
    )
    record = read(text)
    assert windlab.fit(record).params["shape"] > 1
    with pytest.raises(windlab.WindlabError, match=r"site\.time_format"):
        record.split("month")
    for layout, months in (
        ("dayfirst", ["Mar"]),
        ("%m/%d/%Y %H:%M", ["Jan", "Feb"]),
        ("%d/%m/%Y", ["Mar"]),
    ):
        record = read(text, time_format=layout)
        assert list(record.split("month")) == months
        assert record.summary()["end"].endswith("19:00:00")


def test_summer_time_repeats_no_hour():
    times = pd.date_range("2021-10-30", periods=72, freq="h", tz="Europe/Paris")
    record = read_frame({"speed (m/s)": wind(size=72)}, times)
    assert record.summary()["coverage"] == 1
    assert not any("repeated" in warning for warning in record.warnings)


YEAR = pd.date_range("2021", periods=8760, freq="h")
CLEAN = wind(size=8760, correlation=0.9)


@pytest.mark.parametrize(
    ("speeds", "times", "warning"),
    [
        (CLEAN, YEAR, None),
        (CLEAN.round(), YEAR, None),
        (CLEAN, YEAR.delete([5, 6]).append(YEAR[:2]), "2 timestamps are repeated"),
        (CLEAN, YEAR + pd.to_timedelta(np.arange(8760) % 7 // 6 * 20, "min"), "uneven"),
        (CLEAN[:3000], YEAR[:3000], "part of a year"),
        (np.where(np.arange(8760) // 100 == 7, 6.3, CLEAN), YEAR, "stuck"),
        (np.maximum(CLEAN, 1.5) - 1.15, YEAR, "0.35 m/s: the sensor's offset"),
    ],
)
def test_doubtful_records_get_one_warning_and_every_row_counts(speeds, times, warning):
    record = read_frame({"speed (m/s)": speeds.round(2)}, times)
    assert record.summary()["n_valid"] == len(speeds)
    assert [warning in text for text in record.warnings] == ([True] if warning else [])


def test_many_stations_are_never_pooled_into_one_fit():
    columns = {"station": ["A", "B"] * 50, "speed (m/s)": wind(size=100)}
    record = read_frame(columns)
    with pytest.raises(windlab.WindlabError, match=r"site\.station.*split=station"):
        windlab.fit(record)
    expected = pytest.approx(wind(size=100)[1::2].mean())
    assert record.split("station")["B"].summary()["mean_speed"] == expected
    assert read_frame(columns, station="B").summary()["mean_speed"] == expected


def test_splits_by_time_add_up_and_a_typical_year_has_no_years():
    mast = windlab.read("demo_mast")
    for split, count in (("year", 2), ("month", 12), ("season", 4)):
        parts = [part.summary()["n_valid"] for part in mast.split(split).values()]
        assert (len(parts), sum(parts)) == (count, 52560)
    assert windlab.read("sand_point").split("month")["Feb"].summary()["n_valid"] == 28 * 24
    with pytest.raises(windlab.WindlabError, match="typical year"):
        windlab.read("sand_point").split("year")
