# ruff: noqa: E501
"""One turbine, saved in many ways, gives one energy."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import wind

import windlab

SPEEDS = np.arange(3, 26)
POWERS = np.minimum((SPEEDS - 3) ** 2 * 20, 2000)
WIND = wind(scale=9)
ENERGY = 8.76 * np.interp(WIND, SPEEDS, POWERS, 0, 0).mean()
ACROSS = ",".join(map(str, SPEEDS))


def rows(form):
    pairs = zip(SPEEDS, POWERS, strict=True)
    return "".join(
        form.format(v=v, kw=p, w=1000 * p, mw=p / 1000, share=p / 2000) + "\n" for v, p in pairs
    )


def table(density, factor):
    points = (
        f'<DataPoint WindSpeed="{v}" PowerOutput="{p * factor}"/>'
        for v, p in zip(SPEEDS, POWERS, strict=True)
    )
    return f'<PerformanceTable AirDensity="{density}"><DataTable>{"".join(points)}</DataTable></PerformanceTable>'


def energy(text, air_density=1.225, **keys):
    Path("curve").write_text(text, encoding="utf-8")
    record = windlab.read(pd.Series(WIND), unit="m/s", air_density=air_density)
    return record.resource({"path": "curve", **keys})["energy"]["annual_energy"]


WTG = f"<WindTurbineGenerator>{table(1.0, 800)}{table(1.225, 1000)}</WindTurbineGenerator>"
WIDE = (
    f"type,{ACROSS}\nA 1,{','.join(map(str, POWERS * 500))}\nB "
    f"2,{','.join(map(str, POWERS * 1000))}\n"
)
CURVES = {
    "words": ("wind speed,power in megawatts\n" + rows("{v},{mw}"), {}),
    "commas": ("speed\tPower (kW)\n" + rows("{v}\t{kw:,}"), {}),
    "dots": ("Wind (m/s);Leistung (W)\n" + rows("{v};{w:,}").replace(",", "."), {}),
    "others first": ("speed,Thrust (kN),Sound power (dB),Cp,Power (kW)\n" + rows("{v},9,104,0.4,{kw}"), {}),
    "cut-out twice": ("speed,power (kW)\n" + rows("{v},{kw}") + "25,0\n30,0\n", {}),
    "shares": ("speed,power [-]\n" + rows("{v},{share}"), {"rated_power": 2000}),
    "unit by the rating": (rows("{v} {mw}"), {"rated_power": 2000}),
    "turbines down": (WIDE, {"name": "B 2"}),
    "turbines across": ("speed,A 1,B 2\n" + rows("{v},{share},{kw}"), {"name": "b 2"}),
    "densities across": ("speed (m/s),1.100,1.225\n" + rows("{v},{v}00,{kw}"), {}),
    "wtg": (WTG, {}),
    "wasp pow": ("A name\n80 90\n1.0 1000.0\n" + rows("{v} {kw} 0.8"), {}),
    "listed pow": ('"A name"\n"90"\n"0"\n"25"\n"3"\n"0"\n"0"\n' + rows('"{kw}"') + '"0"\n"Note"\n', {}),
}  # fmt: skip


@pytest.mark.parametrize("name", CURVES)
def test_the_energy_is_the_same(name):
    text, keys = CURVES[name]
    assert energy(text, **keys) == pytest.approx(ENERGY)


def test_the_table_nearest_the_air_density_is_taken():
    assert energy(WTG, air_density=1.0) == pytest.approx(0.8 * ENERGY)


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        (WIDE, {}, r"A 1, B 2.*turbine\.name"),
        (WIDE, {"name": "B 3"}, "Did you mean 'B 2'"),
        (CURVES["shares"][0], {}, r"turbine\.rated_power"),
        (CURVES["commas"][0], {"rated_power": 2}, "rated power is given as 2 kW"),
        (CURVES["commas"][0], {"rated_power": 3000}, "rated power"),
        ("speed,power (kW)\n" + rows("{v},{w}"), {}, "Correct the unit"),
        ("speed,sound power (dB)\n" + rows("{v},104"), {}, "Name two of them"),
    ],
)
def test_a_doubtful_curve_is_refused(text, keys, message):
    with pytest.raises(windlab.WindlabError, match=message):
        energy(text, **keys)
