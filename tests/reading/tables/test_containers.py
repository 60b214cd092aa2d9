# ruff: noqa: E501
"""JSON, XML, NetCDF grids and objects from Python."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray
from support import KNOT, wind

import windlab
from windlab.reading.tables import parsing

TIMES = pd.date_range("2021-03-13", periods=30, freq="h")
STAMPS, V = list(TIMES.strftime("%Y-%m-%dT%H:%M:%SZ")), wind(size=30)
KMH = (V * 3.6).tolist()
PAIRS = list(zip(STAMPS, KMH, strict=True))
DOCUMENTS = {
    "columns": {"units": {"ws": "km/h"}, "days": {"t": STAMPS[:3], "sun": [1, 2, 3]}, "hours": {"t": STAMPS, "ws": KMH}},
    "keyed by time": {
        "data": {"WS50M": dict(zip(TIMES.strftime("%Y%m%d%H"), KMH, strict=True))},
        "parameters": {"WS50M": {"units": "km/h"}},
    },
    "nested values": {
        "features": [
            {"properties": {"time": t, "dewpoint": {"unitCode": "degC", "value": 3}, "windSpeed": {"unitCode": "unit:km_h-1", "value": v}}}
            for t, v in PAIRS
        ]
    },
    "elements": {
        "data": [
            {"time": t, "observations": [
                {"element": "air_temperature", "value": 9, "unit": "degC"},
                {"element": "wind_speed", "value": v, "unit": "km/h"},
            ]}
            for t, v in PAIRS
        ]
    },
    "a list for each quantity": {
        name: {"uom": "km_h-1", "values": [{"time": t, "value": v * f} for t, v in PAIRS]}
        for name, f in (("windGust", 2), ("windSpeed", 1))
    },
    "rows": {"table": {"names": ["time", "wspd"], "units": ["UTC", "km h-1"], "rows": PAIRS}},
}  # fmt: skip
TEXTS = {name: json.dumps(document) for name, document in DOCUMENTS.items()} | {
    "lines": "\n".join(json.dumps({"time": t, "wind_kph": v}) for t, v in PAIRS),
    "xml": "<log>"
    + "".join(f'<row time="{t}"><speed unit="km/h">{v}</speed></row>' for t, v in PAIRS)
    + "</log>",
}


def assert_is_the_record(record):
    frame = record.to_frame()
    assert (list(frame.speed), list(frame.index)) == (pytest.approx(list(V)), list(TIMES))


@pytest.mark.parametrize("name", TEXTS)
def test_documents(name):
    Path("reply").write_text(TEXTS[name])
    assert_is_the_record(windlab.read("reply"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[" * 100_000 + "]" * 100_000, "nested deeper"),
        ("<a>" * 100_000 + "</a>" * 100_000, "nested deeper"),
        ('<!DOCTYPE a [<!ENTITY b "5">]><a><v>&b;</v></a>', "entities"),
        ('<!DOCTYPE a [<!ENTITY b SYSTEM "own.txt">]><a><v>&b;</v></a>', "entities"),
        ('{"a": "' + "b" * 2_000_000 + '"}', "limit of 1 MB"),
        ('{"wind": [1, 2', "not valid JSON"),
        ("<!DOCTYPE html><html><body>Not found</body></html>", "web page"),
    ],
    ids=lambda value: value[:20],
)
def test_limits_and_faults_are_refused(text, message, monkeypatch):
    monkeypatch.setattr(parsing, "MAX_JSON_BYTES", 1024**2)
    Path("reply").write_text(text)
    with pytest.raises(windlab.WindlabError, match=message):
        windlab.read("reply")


def test_an_old_workbook():
    import xlwt

    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="YYYY-MM-DD hh:mm")
    sheet = book.add_sheet("Data")
    for row, cells in enumerate([("time", "speed (km/h)"), *zip(TIMES, KMH, strict=True)]):
        sheet.write(row, 0, cells[0], dated)
        sheet.write(row, 1, cells[1])
    book.save("old")
    assert_is_the_record(windlab.read("old"))


def grid(size):
    y, x = np.indices((size, size))
    speeds = V[:, None, None] + 10 * ((y != size // 2) | (x != size // 2))
    places = {"XLAT": 55 + 0.1 * (y + x / 4), "XLONG": 8 + 0.1 * (x - y / 4)}
    places = {name: (("y", "x"), values) for name, values in places.items()}
    described = {"units": "m s-1", "standard_name": "wind_speed"}
    return xarray.Dataset(
        {"data1": (("time", "y", "x"), speeds, described)}, places | {"time": TIMES}
    )


@pytest.mark.parametrize(("size", "point"), [(3, (55.13, 8.08)), (1, (55.05, 8.0))])
def test_a_projected_grid_gives_its_nearest_point_and_none_outside(size, point):
    grid(size).to_netcdf("grid.nc")
    for source in ("grid.nc", grid(size), grid(size).data1):
        assert_is_the_record(windlab.read(source, latitude=point[0], longitude=point[1]))
        with pytest.raises(windlab.WindlabError, match="lies outside"):
            windlab.read(source, latitude=54.6, longitude=8)


def test_frames_and_series_follow_the_rules_for_files():
    frame = pd.DataFrame({"gust (kt)": V * 3, "speed (kt)": V / KNOT}, TIMES)
    levels = pd.DataFrame(
        {("speed", 10): V / 2, ("speed", 80): V}, TIMES.tz_localize("Europe/Oslo")
    )
    series = pd.Series(KMH, TIMES)
    series.attrs["units"] = "km/h"
    for data in (frame, frame.reset_index(), frame["speed (kt)"], levels, series):
        assert_is_the_record(windlab.read(data))
    assert windlab.read(levels).summary()["height"] == 80
    with pytest.raises(windlab.WindlabError, match="gust"):
        windlab.read(frame["gust (kt)"])


def test_fit_honours_a_units_attribute_and_float32_equals_float64():
    expected, series = windlab.fit(V).params, pd.Series(KMH)
    series.attrs["units"] = "km/h"
    for data in (series, xarray.DataArray(V / KNOT, attrs={"units": "knots"})):
        assert windlab.fit(data).params == pytest.approx(expected)
    narrow = V.astype("float32")
    for data in (narrow, pd.Series(narrow), pd.DataFrame({"speed": narrow}), list(narrow)):
        assert windlab.fit(data).params == expected
    series.attrs["units"] = "Bft"
    with pytest.raises(windlab.WindlabError, match="units attribute"):
        windlab.fit(series)
