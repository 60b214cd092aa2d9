"""Frequency tables, wind roses and WAsP files are weighted samples."""

from pathlib import Path

import numpy as np
import pytest
import windkit
from scipy import optimize, stats

import windlab

EDGES = np.array([0, 2, 4, 6, 8, 11, 14, 18, 30.0])
COUNTS = np.round(10_000 * np.diff(stats.weibull_min.cdf(EDGES, 2, scale=7))).astype(int)
MIDDLES = (EDGES[1:] + EDGES[:-1]) / 2
ROWS = list(zip(EDGES[:-1], EDGES[1:], MIDDLES, COUNTS, strict=True))
CLASSES = ",".join(f"{low:g}-{high:g}" for low, high, _, _ in ROWS)


def read(text, **options):
    Path("table.csv").write_text(text, encoding="utf-8")
    return windlab.read("table.csv", **options)


def rows(form):
    return "".join(
        form.format(a=a, b=b, m=m, n=n, p=n / 100, q=n / 4) + "\n" for a, b, m, n in ROWS
    )


TABLES = {
    "ranges": "Speed (m/s),Hours\n" + rows("{a:g}-{b:g},{n}") + "Total,10000\n",
    "two edges": "From (m/s),To (m/s),Frequency (%),Cumulative (%)\n" + rows("{a},{b},{p},{b}"),
    "numbered": "bin,lower,upper,count\n" + rows("{n},{a},{b},{n}"),
    "middles": "Wind speed (m/s),Count\n" + rows("{m},{n}"),
    "another language": "Greitis (m/s);Dažnis\n" + rows("{m};{n}"),
    "a rose": "m/s,N,E,S,W,Total\n" + rows("{a:g} to {b:g},{q},{q},0,{n},{n}"),
    "a turned rose": f"Direction,{CLASSES}\n"
    + "".join(f"{90 * i},{','.join(map(str, i * COUNTS))}\n" for i in range(4)),
    "a long rose": "wd,ws,weight\n" + rows("0,{m},{p}\n90,{m},{p}\n180,{m},0\n270,{m},0"),
}


@pytest.mark.parametrize("name", TABLES)
def test_the_figures_are_weighted(name):
    found = read(TABLES[name]).resource("iea_3_4mw")
    repeated = windlab.fit(np.repeat(MIDDLES, COUNTS))
    assert found["mean_speed"] == pytest.approx(np.average(MIDDLES, weights=COUNTS))
    assert found["power_density"] == pytest.approx(0.6125 * np.average(MIDDLES**3, weights=COUNTS))
    assert windlab.fit(read(TABLES[name])).params == pytest.approx(repeated.params, rel=1e-5)


def test_open_classes_at_both_ends_count():
    summary = read("speed (m/s),Hours\n<0.5,200\n1,600\n2,600\n3,400\n>3.5,200\n").summary()
    assert (summary["n_valid"], summary["mean_speed"]) == (2000, pytest.approx(1.925))


def test_the_binned_likelihood_takes_the_true_edges():
    def loss(point):
        return -COUNTS @ np.log(np.diff(stats.weibull_min.cdf(EDGES, point[0], scale=point[1])))

    fit = windlab.fit(read(TABLES["ranges"]), metric="binned_nll")
    best = optimize.minimize(loss, [2, 7], method="Nelder-Mead")
    assert [*fit.params.values(), fit.objective] == pytest.approx([*best.x, best.fun], rel=1e-4)
    assert fit.params == pytest.approx({"shape": 2, "scale": 7}, rel=1e-3)


@pytest.mark.parametrize("site", ["demo_mast", "greensboro"])
def test_a_tab_file_reads_as_in_windkit_and_as_it_was_written(site):
    Path("site.tab").write_text(windlab.read(site).to_tab())
    ours, theirs = windlab.read("site.tab").resource(), windkit.read_bwc("site.tab")
    mean = windkit.mean_wind_speed(theirs, bysector=False).item()
    assert ours["mean_speed"] == pytest.approx(mean, rel=1e-3)
    assert ours["height"] == windlab.read(site).summary()["height"]
    assert windlab.fit(windlab.read("site.tab"), metric="binned_nll").objective > 0


def test_what_needs_a_time_series_says_so(cli):
    record = read(TABLES["a rose"])
    for needy in (lambda: record.split("month"), lambda: windlab.fit(record, validation="blocks")):
        with pytest.raises(windlab.WindlabError, match="time series"):
            needy()
    done = cli("study=compare", "site.path=table.csv", "distribution=weibull,gamma", figures=True)
    assert ("need a time series" in done.err, done.runs[0]["distribution"]) == (True, "weibull")
    assert "could not be drawn" not in Path("out/report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "speed (m/s),power (kW)\n" + "".join(f"{v},{min(v, 12) ** 3}\n" for v in range(25)),
            "even steps",
        ),
        (
            "direction,frequency,A (m/s),k\n"
            + "".join(f"{30 * i},8.3,{7 + i % 3},2\n" for i in range(12)),
            "each sector",
        ),
        ("speed (m/s),Hours\n" + rows("{m},{n}") + "gale,40\n", "'gale', '40' is no class"),
        ("speed (m/s),Hours 2019,Hours 2020\n" + rows("{m},{n},{b}"), "Hours 2019, Hours 2020"),
    ],
)
def test_other_tables_of_speeds_are_refused(text, message):
    with pytest.raises(windlab.WindlabError, match=message):
        read(text)
