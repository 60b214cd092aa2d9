# ruff: noqa: E501
"""Long tables, matrices, several tables in a file, and headers of many forms."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import wind

import windlab

TIMES = pd.date_range("2021-03-13", periods=72, freq="h")
V = wind(size=72)
ROWS = "".join(f"{time:%Y-%m-%d %H:%M},{v}\n" for time, v in zip(TIMES, V, strict=True))


def read(text, **options):
    Path("data").write_text(text, encoding="utf-8")
    return windlab.read("data", **options)


def rows(form):
    return "".join(
        form.format(t=t, v=v, g=v + 3, n=n) + "\n"
        for n, (t, v) in enumerate(zip(TIMES, V, strict=True), 1)
    )


def by_day(form, separator=","):
    days = zip(TIMES[::24], V.reshape(3, 24), strict=True)
    return "".join(form.format(t=t, v=separator.join(map(str, row))) + "\n" for t, row in days)


def hours(form, first=0):
    return ",".join(form.format(hour) for hour in range(first, first + 24))


LAYOUTS = {
    "names over two lines": ",Hi,Wind\nTime,Speed,Speed\n" + rows("{t},{g},{v}"),
    "merged cells": ",40 m,,80 m,\nTime,speed,gust,speed,gust\n" + rows("{t},1,2,{v},{g}"),
    "statistics below": "Time,Wind speed,,Dir,\n,Max,Avg,Max,Avg\n" + rows("{t},{g},{v},9,90"),
    "heights below": "name,speed,speed\nheight,80,10\n" + rows("{t},{v},1"),
    "row numbers of R": "time;speed\n" + rows("{n};{t};{v}"),
    "fixed width": "Date       Time   Wind max   Wind speed\n" + rows("{t:%Y-%m-%d %H:%M} {g:9.1f} {v:12.1f}"),
    "side notes": "time,speed\n" + ROWS.replace("\n", ",iced\n", 3),
    "a trailer": "time,speed\n" + ROWS + "\n[System]\n" + "serial=12\nunit=m/s\n" * 30,
    "a table after": "time,wind_speed\n" + ROWS + "\ntime,wind_speed_max\n" + "2021-03-13,19\n" * 12,
    "a table before": "time,rain,snow\n" + "2021-03-13,1,2\n" * 99 + "\ntime,speed\n" + ROWS,
    "a longer table after": "time,speed\n" + ROWS + "\nday,rain,snow\n" + "2021-03-13,1,2\n" * 199,
    "numbered fields": "## COLUMN2.name Gust\n## COLUMN3.name Speed\n## COLUMN3.units ms-1\n" + rows("{t},{g},{v}"),
    "units over the names": "id;gust;mean_wind_speed\n104;m/s;m/s\nZeit;Böe;Wind\n" + rows("{t};{g};{v}"),
    "a weekday": "Hour of Day,Day,Month,Day Of Month,Year,wind.sp\n" + rows("{t:%H,%a,%m,%d,%Y},{v}"),
    "named by the title": "Wind speed\n\nTime,10m,80m\n" + rows("{t},1,{v}"),
    "named by the gust": "Time,Avg,Gust\n" + rows("{t},{v},{g}"),
    "the date of the export": "created,observed,speed\n" + rows("2024-01-01 10:00,{t},{v}"),
    "settings over the names": "Source,Temperature,Wind speed\nA,1,m/s\ntime,x,Wind speed\n" + rows("{t},{g},{v}"),
    "a day of the year": "year,doy,hhmm,speed\n" + rows("{t:%Y,%j,%H%M},{v}"),
    "months as words": "year,month,day,hour,speed\n" + rows("{t:%Y,%b,%d,%H},{v}"),
    "long by element": "time,what,reading\n" + rows("{t},wind_gust,{g}\n{t},wind_speed,{v}"),
    "long by height": "time,height,speed\n" + rows("{t},10,1\n{t},80,{v}"),
    "days by clock times": f"Wind speed\nDate,{hours('{:02}:00')},Mean\n" + by_day("{t:%Y-%m-%d},{v},6"),
    "days by numbers": f"Date,{hours('{}')}\n" + by_day("{t:%Y-%m-%d},{v}") + f"Mean,{hours('5')}\n",
    "elements by hours": f"Date,Parameter,{hours('H{:02}')}\n"
    + by_day("{t:%Y-%m-%d},TEMP," + hours("20") + "\n{t:%Y-%m-%d},WIND_SPEED,{v}"),
    "hours by dates": "Hour," + ",".join(f"2021-03-{d}" for d in (13, 14, 15, 16)) + "\n"
    + "".join(f"{h:02}:00,{a},{b},{c},\n" for h, (a, b, c) in enumerate(V.reshape(3, 24).T)),
}  # fmt: skip


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_reading_is_found_with_its_time(name):
    frame = read(LAYOUTS[name]).to_frame()
    assert (list(frame.speed), list(frame.index)) == (list(V), list(TIMES))


def test_days_by_months_take_their_year_from_the_title():
    days = pd.Series(wind(size=365), pd.date_range("2019", periods=365))
    matrix = days.groupby([days.index.day, days.index.month]).first().unstack()
    matrix.columns = pd.date_range("2019", periods=12, freq="MS").strftime("%b")
    record = read("Mean wind (knots), 2019\n" + matrix.rename_axis("Day").to_csv())
    assert list(record.to_frame().index) == list(days.index)
    assert np.allclose(record.to_frame().speed, days * 1852 / 3600)
    assert "a day or more apart" in " ".join(record.warnings)
    with pytest.raises(windlab.WindlabError, match="gust or a maximum"):
        read("Maximum gust (knots), 2019\n" + matrix.rename_axis("Day").to_csv())


def test_two_tables_of_wind_are_not_pooled():
    text = f"At 10 m\ntime,speed\n{ROWS}\nWind at 50 m\ntime,speed\n" + rows("{t},{g}")
    with pytest.raises(windlab.WindlabError, match=r"site\.sheet"):
        read(text)
    summary = read(text, sheet="2").summary()
    assert (summary["height"], summary["mean_speed"]) == (50, pytest.approx(V.mean() + 3))


@pytest.mark.parametrize("cells", [("A", "B"), ("55.0", "55.5")])
def test_whatever_explains_repeated_times_is_the_station(cells):
    name = "lat" if cells[0][0].isdigit() else "miejsce"
    record = read(f"time,{name},speed\n" + rows(f"{{t}},{cells[0]},{{v}}\n{{t}},{cells[1]},{{g}}"))
    with pytest.raises(windlab.WindlabError, match="2 stations"):
        windlab.fit(record)
    assert record.split("station")[cells[0]].summary()["mean_speed"] == pytest.approx(V.mean())


def test_a_source_code_that_varies_is_no_station():
    assert not read("time,source,speed\n" + rows("{t},{t:%d},{v}")).warnings[-1].count("station")


def test_the_hour_of_a_days_extreme_is_not_the_rows():
    text = "".join(f"2021;3;{day};{day + 9};1{day % 9}:10;{day % 7 + 1}\n" for day in range(1, 21))
    assert (
        read(f"Año;Mes;Dia;Racha;Hora;Vel.media\n{text}").summary()["end"].endswith("20T00:00:00")
    )
