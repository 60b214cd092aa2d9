"""One record saved in many ways reads the same, and a damaged file ends in WindlabError."""

import contextlib
import gzip
import io
import random
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray
from support import wind

import windlab
from windlab.reading.tables import sources

TIMES = pd.date_range("2021-03-11", periods=90, freq="h")
SPEEDS = wind(size=90)
FRAME = pd.DataFrame(
    {"Time": TIMES, "Wind speed (m/s)": SPEEDS, "Gust (m/s)": SPEEDS + 3, "Direction (°)": 99}
)


def in_some_dialect(rng):
    separator = rng.choice([",", ";", "\t", "|"])
    layout = rng.choice(
        [
            "%Y-%m-%d %H:%M",
            "%Y-%m-%dT%H:%M:%SZ",
            "%d.%m.%Y %H:%M",
            "%m/%d/%y %I:%M %p",
            "%d-%b-%Y %H:%M",
            "%Y%m%d%H%M",
        ]
    )
    frame = FRAME[rng.sample(list(FRAME), 4)].iloc[:: rng.choice([1, -1])]
    lines = frame.to_csv(
        index=False,
        sep=separator,
        decimal=rng.choice(".,"),
        date_format=layout,
        quoting=rng.choice([0, 1]),
    ).splitlines()
    lines[0] = rng.choice([str, str.upper, str.lower])(lines[0])
    for _ in range(rng.randrange(3)):
        lines.insert(rng.randrange(len(lines)), rng.choice(["", separator * 3]))
    titles = [[], ["Wind speed at Çatalca, 2021"], [f"Mast{separator}12{separator}{separator}", ""]]
    ending = rng.choice(["\n", "\r\n", "\r"])
    text = ending.join(rng.choice(titles) + lines) + rng.choice(["", ending])
    return text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]))


def assert_is_the_record(path, **options):
    frame = windlab.read(path, **options).to_frame()
    assert list(frame.speed) == list(SPEEDS)
    assert list(frame.index) == list(TIMES)
    assert set(frame.direction) == {99}


@pytest.mark.parametrize("seed", range(80))
def test_any_dialect_reads_back(seed):
    Path("mast.csv").write_bytes(in_some_dialect(random.Random(seed)))
    assert_is_the_record("mast.csv")


def in_container(kind):
    out, text = io.BytesIO(), FRAME.to_csv(index=False).encode()
    if kind == "xlsx":
        with pd.ExcelWriter(out) as book:
            pd.DataFrame({"Notes": ["a mast"]}).to_excel(book, sheet_name="About")
            FRAME.to_excel(book, sheet_name="Data", startrow=2, startcol=1, index=False)
    elif kind == "parquet":
        FRAME.astype({"Wind speed (m/s)": "float32"}).set_index("Time").to_parquet(out)
    elif kind == "zip":
        with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("licence.txt", "Use freely.")
            archive.writestr("data/mast.csv", text)
    else:
        out.write(gzip.compress(text))
    return out.getvalue()


@pytest.mark.parametrize("kind", ["xlsx", "parquet", "zip", "gzip"])
def test_containers_are_known_by_their_content(kind):
    Path("download").write_bytes(in_container(kind))
    assert_is_the_record("download")


@pytest.mark.parametrize("path", ["days", "days/*.csv", "days\\*.csv"])
def test_a_folder_or_glob_is_one_record_whose_dates_are_settled_together(path):
    Path("days").mkdir()
    for day, rows in FRAME.groupby(TIMES.day):
        rows.to_csv(f"days/{-day}.csv", index=False, date_format="%d/%m/%Y %H:%M")
    assert_is_the_record(path)


def test_netcdf_takes_the_nearest_grid_point():
    u = np.arange(4.0).reshape(2, 2) * np.ones((90, 1, 1))
    axes = {"valid_time": TIMES, "latitude": [56.0, 55.75], "longitude": [352.0, 352.25]}
    variables = {
        name: (list(axes), f * u, {"units": "m s**-1"}) for name, f in (("u100", 3), ("v100", 4))
    }
    xarray.Dataset(variables, axes).to_netcdf("era5.nc")
    summary = windlab.read("era5.nc", latitude=55.8, longitude=-8).summary()
    assert (summary["mean_speed"], summary["height"], summary["n_valid"]) == (10, 100, 90)
    for options, message in (({}, "site.latitude"), ({"latitude": 10, "longitude": -8}, "covers")):
        with pytest.raises(windlab.WindlabError, match=message):
            windlab.read("era5.nc", **options)


@pytest.mark.parametrize("header", ["", "speed\n", "Measured in 2021\n\nWindgeschwindigkeit\n"])
@pytest.mark.parametrize("mark", ".,")
def test_a_bare_column(header, mark):
    Path("bare.txt").write_text(header + "\n".join(f"{v:g}".replace(".", mark) for v in SPEEDS))
    record = windlab.read("bare.txt")
    assert list(record.to_frame().speed) == list(SPEEDS)
    assert "m/s is assumed" in record.warnings[0]


@pytest.mark.parametrize("seed", range(10))
def test_damage_ends_in_a_windlab_error_or_a_record_and_nothing_else(seed):
    rng = random.Random(seed)
    for original in [
        *(in_some_dialect(rng) for _ in range(12)),
        *map(in_container, ["xlsx", "parquet", "zip", "gzip"]),
    ]:
        data = bytearray(original)
        for _ in range(rng.choice([1, 3, 30])):
            start = rng.randrange(len(data) + 1)
            junk = rng.choice([b"", b'"', b"\0", b"\n", b"9" * 30, b",,", rng.randbytes(5)])
            data[start : start + rng.choice([0, 1, 20, len(data)])] = junk
        Path("damaged").write_bytes(data)
        with contextlib.suppress(windlab.WindlabError):
            record = windlab.read("damaged")
            assert 0 <= record.resource()["mean_speed"] <= 80
            assert "readings" in repr(record)


def test_limits_are_refused_by_name(monkeypatch):
    Path("bomb.gz").write_bytes(gzip.compress(b"5.0\n" * 2_000_000))
    monkeypatch.setattr(sources, "MAX_ROWS", 1000)
    with pytest.raises(windlab.WindlabError, match="1,000 rows"):
        windlab.read("bomb.gz")
    monkeypatch.setattr(sources, "_ALWAYS_UNPACKED_BYTES", 1000)
    with pytest.raises(windlab.WindlabError, match="times its packed size"):
        windlab.read("bomb.gz")
    monkeypatch.setattr(sources, "MAX_BYTES", 1000)
    with pytest.raises(windlab.WindlabError, match="over the limit"):
        windlab.read("bomb.gz")
