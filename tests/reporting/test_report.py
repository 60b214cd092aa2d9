from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import KNOT, wind

from windlab.reading.reader import site_from_values
from windlab.reporting.plots.fits import aligned_histogram
from windlab.reporting.tables.table import Table

NASTY = r"<img src=x onerror=alert(1)> & $\bad_{%}"


def open_report(page):
    requests = []
    page.on("request", listener := lambda request: requests.append(request.url))
    page.goto(Path("out/report.html").absolute().as_uri())
    page.remove_listener("request", listener)
    assert [url for url in requests if not url.startswith("data:")] == [page.url]
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    page.evaluate("document.querySelectorAll('details').forEach(part => part.open = true)")
    boxes = "[document.documentElement, ...document.querySelectorAll('.scroll')]"
    assert page.evaluate(f"{boxes}.filter(box => box.scrollWidth > box.clientWidth).length") == 0
    assert "could not be drawn" not in page.content()
    page.reload()


def check_the_reader_can_use_it(page):
    def seen(selector):
        box, size = page.locator(selector).bounding_box(), page.viewport_size
        return box["y"] > -1 and box["y"] + box["height"] <= size["height"]

    assert seen("#answer") and page.evaluate("document.body.scrollHeight") < 3000
    page.get_by_role("link", name="Wind resource").click()
    assert page.locator("#sectors").is_visible() and seen("nav")
    page.locator("#leaderboard th", has_text="aic").click()
    column = page.locator("#leaderboard td:nth-child(4)").all_inner_texts()
    assert column == sorted(column, key=float)

    phone = {"viewport": {"width": 390, "height": 844}, "java_script_enabled": False}
    with page.context.browser.new_context(**phone) as context:
        plain = context.new_page()
        plain.goto(page.url)
        assert plain.locator("html").bounding_box()["width"] == 390
        assert plain.locator("#warnings").bounding_box()["y"] < 700
        plain.locator("figure label").first.click()
        assert [plain.locator(f"#curve{n}d").is_visible() for n in (0, 1)] == [False, True]
        assert not plain.locator("#parameters").is_visible()
        plain.emulate_media(media="print")
        assert plain.locator("#parameters").is_visible()


def test_the_report_of_every_distribution(cli, page):
    done = cli(
        "study=compare",
        "site=greensboro",
        "site.shear=0.2",
        "turbine=iea_3_4mw",
        "resamples=20",
        "workers=1",
        figures=True,
    )
    open_report(page)
    answer, lead = page.inner_text("#answer"), done.results["headline"]
    assert f"The recommended model for greensboro 10 m is {lead['distribution']}:" in answer
    assert lead["reason"] == done.results["groups"][0]["recommendation"]["reason"]
    low, high = lead["intervals"]["annual_energy"]
    for fact in (
        lead["reason"],
        "3.05 m/s",
        "power class",
        "At 10 m",
        f"{low:,.0f} to {high:,.0f}",
    ):
        assert fact in answer
    assert "binned_nll" in page.inner_text("#warnings")
    check_the_reader_can_use_it(page)
    assert page.locator("#leaderboard tbody tr").count() == 31
    figures = {"answer", "fits", "intervals", "comparison", "convergence", "wind_rose", "profiles"}
    for kind in ("png", "svg"):
        assert {path.stem for path in Path("out/figures").glob(f"*.{kind}")} == figures
    assert len(list(Path("out/exports").iterdir())) == 2
    assert pd.read_csv("out/tables/sectors.csv").Count.iloc[:-1].sum() == 8760


def test_the_report_of_a_large_sweep_stays_readable(cli, page):
    sweep = [
        "site=sand_point",
        "split=season",
        "optimizer=de,pso",
        "optimizer.iterations=2,4",
        "seed=range(10)",
    ]
    cli("-m", *sweep, "workers=1", figures=True)
    open_report(page)
    assert page.locator("#leaderboard tbody tr").count() == 16
    assert page.locator("#parameters tbody tr").count() == 100
    assert len(pd.read_csv("out/tables/parameters.csv")) == 160
    assert page.locator("#settings tbody tr").count() == 4
    assert page.locator("#rank_counts_optimizer").count() == 0


def test_names_stay_text_and_missing_sections_get_a_word(cli, page):
    pd.DataFrame({"station": [NASTY, "B"] * 40, "speed <b>": wind(size=80)}).to_csv(
        "long.csv", index=False
    )
    cli("site.path=long.csv", "split=station", figures=True)
    open_report(page)
    text = page.inner_text("body")
    assert page.locator("b, img[onerror]").count() == 0
    for words in (
        NASTY,
        "speed <b>",
        "no directions",
        "no usable times",
        "windlab site.path=long.csv",
    ):
        assert words in text
    assert r"\& \$\textbackslash{}bad\_\{\%\}" in Path("out/tables/leaderboard.tex").read_text(
        encoding="utf-8"
    )


def test_formulas_are_defused_and_negative_numbers_are_not():
    table = Table("t", "T", ["=name", "value"], [["@A1", -1.5], ["-x", None]])
    assert table.csv().splitlines() == ["'=name,value", "'@A1,-1.5", "'-x,"]


def test_knots_show_no_comb():
    knots = np.round(wind(size=200_000, decimals=None) / KNOT)
    heights, edges = aligned_histogram(site_from_values((knots * KNOT).round(1)).sample)
    assert heights @ np.diff(edges) == pytest.approx(1)
    assert heights[1:] == pytest.approx(
        np.diff(stats.weibull_min.cdf(edges, 2, scale=7))[1:] / np.diff(edges)[1:], abs=0.003
    )


def test_an_export_with_no_height_is_warned_of(cli):
    pd.DataFrame({"speed (m/s)": wind(size=80), "dir": range(0, 320, 4)}).to_csv(
        "a.csv", index=False
    )
    assert "export says 0 m. Set site.height" in cli("site.path=a.csv").err
