"""One record, written in random layouts, units and encodings, reads the same or is refused."""

import json
import random
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import KNOT, wind

import windlab

TIMES = pd.date_range("2021-03-13", periods=96, freq="h")
SPEEDS = wind(size=96, correlation=0.7)
DIRECTIONS = np.arange(96) * 7 % 16 * 22.5
POINTS = np.array("N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split())  # noqa: SIM905
UNITS = {
    1: ["m/s", "m s-1", "metres per second", "mps"],
    KNOT: ["kt", "knots", "Knoten"],
    1 / 3.6: ["km/h", "kph", "kilometres-per-hour"],
    0.44704: ["mph", "miles per hour"],
    0.1: ["0.1 m/s", "tenths of m/s", "m/s * 10"],
    0.7: ["Bft", "furlongs/min"],
}
NAMES = [
    ("Wind speed", "Gust", "Wind direction"),
    ("WS_avg", "WS_max", "WD_avg"),
    ("AvgWindSpeed", "HiWindSpeed", "WindBearing"),
    ("Windgeschwindigkeit", "Windböe", "Windrichtung"),
    ("Velocidad del viento", "Racha máxima", "Dirección del viento"),
]


def write_in_some_layout(rng):
    """Returns whether the unit is one that can be understood."""
    factor = rng.choice(list(UNITS))
    unit, (speed, gust, vane) = rng.choice(UNITS[factor]), rng.choice(NAMES)
    turns = rng.choice(
        [
            ("deg", DIRECTIONS),
            ("rad", np.radians(DIRECTIONS)),
            ("", POINTS[(DIRECTIONS / 22.5).astype(int)]),
        ]
    )
    columns = [(speed, unit, SPEEDS / factor), (gust, unit, 1.5 * SPEEDS / factor), (vane, *turns)]
    columns += rng.sample(
        [("Humidity", "%", 70), ("Rotor speed", "rpm", 12), ("Note", "", "ok")], 2
    )
    rng.shuffle(columns)
    shape = rng.choice(["name", "row", "notes", "beside", "long", "json"])
    stamp = rng.choice(
        [
            {"time": TIMES.strftime(rng.choice(["%Y-%m-%d %H:%M", "%d.%m.%Y %H:%M", "%Y%m%d%H"]))},
            {"Date": TIMES.strftime("%m/%d/%Y"), "Time": TIMES.strftime("%I:%M %p")},
            {"Metai": TIMES.year, "Menuo": TIMES.month, "Diena": TIMES.day, "Val": TIMES.hour},
        ]
    )
    frame = pd.DataFrame(stamp | {name: values for name, _, values in columns}).round(6)
    units, above, below = {name: own for name, own, _ in columns}, [], []
    if shape == "json":
        data = frame.to_dict(rng.choice(["list", "records"]))
        Path("data").write_text(json.dumps({"site": "A", "units": units, "hourly": data}))
        return factor != 0.7
    if shape == "name":
        form = rng.choice(["{} ({})", "{} [{}]", "{} in {}"])
        frame = frame.rename(columns={n: form.format(n, u) for n, u in units.items() if u})
    elif shape == "row":
        frame = pd.concat([pd.DataFrame([units], columns=frame.columns), frame.astype(object)])
    elif shape == "notes":
        rng.choice([above, below]).extend(
            f"# {name}: in {own}" for name, own in units.items() if own
        )
    elif shape == "beside":
        frame.insert(list(frame).index(speed) + 1, "unit", unit)
    else:
        frame = frame.melt(list(stamp), var_name="parameter")
        frame["unit"] = frame.parameter.map(units)
    separator = rng.choice(",;\t|")
    lines = frame.to_csv(index=False, sep=separator, decimal=rng.choice(".,")).splitlines()
    lines = [line + separator for line in lines] if rng.random() < 0.2 else lines
    title = rng.choice([[], ["Mast 7, west ridge", ""], ["Export", "Station;12", ""]])
    text = rng.choice(["\n", "\r\n"]).join([*title, *above, *lines, *[""] * bool(below), *below])
    Path("data").write_bytes(text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))
    return factor != 0.7


@pytest.mark.parametrize("seed", range(150))
def test_any_layout_gives_the_record_and_an_unknown_unit_a_refusal(seed):
    if not write_in_some_layout(random.Random(seed)):
        with pytest.raises(windlab.WindlabError, match=r"site\.unit"):
            windlab.read("data")
        return
    frame = windlab.read("data").to_frame()
    assert list(frame.speed) == pytest.approx(list(SPEEDS), abs=1e-5)
    assert list(frame.direction) == pytest.approx(list(DIRECTIONS), abs=1e-3)
    assert list(frame.index) == list(TIMES)
