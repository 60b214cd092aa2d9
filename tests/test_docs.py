"""Runs what the README and the docs show."""

import re
import shlex
from dataclasses import fields
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import ROOT, wind, write

from windlab.config.schema import Config, TrackingOptions
from windlab.reading.power_curves import TurbineOptions
from windlab.sites.options import SiteOptions

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# The tests of tracking and of faults run these with real servers and launchers.
RUN_ELSEWHERE = ("windlab ui", "hydra/launcher=")
# Too long for a test as they stand.
SHORTENED = {
    "study=optimizers": ["optimizer.iterations=2", "distribution=weibull", "seed=0,1"],
    "study=compare": ["distribution=weibull,gamma", "resamples=20"],
    "study=five_distributions": ["optimizer.iterations=2"],
    "study=extremes": ["resamples=20"],
    "trials=25": ["trials=2"],
    "optimizer=gwo,woa": ["optimizer.iterations=5"],
    "optimizer=ga,pso,gwo": ["optimizer.iterations=5"],
}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_code_and_links_work(page, cli):
    speeds = wind(size=1500, correlation=0.7)
    columns = {"time": pd.date_range("2021", periods=1500, freq="6h"), "Wind Speed (m/s)": speeds}
    columns |= {"direction": np.arange(1500) * 7 % 360}
    pd.DataFrame(columns).to_csv("mast.csv", index=False)
    Path("curve.csv").write_text("speed (m/s),power (kW)\n3,0\n12,2000\n25,2000\n")
    text, names = page.read_text(encoding="utf-8"), {"__name__": __name__}
    for number, (language, code) in enumerate(re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL)):
        if named := re.search(r"`(\S+\.(yaml|py))`:\s+```\w+\n$", text[: text.index(code)]):
            write(named[1], code)
        elif language == "python":
            exec(compile(code, page.name, "exec"), names)
        else:
            assert language != "yaml", "name the file that this goes in"
        for index, line in enumerate(code.replace("\\\n", "").splitlines() * (language == "sh")):
            if line.startswith("windlab"):
                run_command(cli, line, f"out{number}_{index}")
    for target in re.findall(r"\]\((?!http|#)([^)#]+)", text):
        assert (page.parent / target).exists(), target


def run_command(cli, line, output):
    words = shlex.split(line, comments=True)[1:]
    if any(mark in line for mark in RUN_ELSEWHERE):
        words = [word for word in words if not word.startswith("seed=")]
        assert words == ["ui"] or "seed:" in cli(*words, "--cfg", "job", output=None).out
    elif words[0] in ("list", "inspect") or {"--cfg", "--info"} & set(words):
        assert cli(*words, output=None).out
    else:
        output = next((w.partition("=")[2] for w in words if w.startswith("output_dir=")), output)
        extra = [word for mark, more in SHORTENED.items() if mark in words for word in more]
        assert cli(*words, *extra, "workers=1", output=output).runs[0]["status"] == "ok"


def test_every_key_is_documented():
    page = (ROOT / "docs" / "configuration.md").read_text(encoding="utf-8")
    schemas = {
        "": Config,
        "site.": SiteOptions,
        "turbine.": TurbineOptions,
        "tracking.": TrackingOptions,
    }
    keys = [prefix + field.name for prefix, schema in schemas.items() for field in fields(schema)]
    assert [key for key in keys if f"`{key}" not in page] == []


def test_the_walk_through_quotes_todays_figures(cli):
    page = (ROOT / "docs" / "walkthrough.md").read_text(encoding="utf-8")
    keys = ("site.path=demo_mast", "turbine=iea_3_4mw")
    printed = cli(*keys).out + cli(*keys, "site.reference=demo_merra2", output="long").out
    quoted = re.findall(r"\d+[.,]\d+", page)
    assert len(quoted) == 7
    assert [figure for figure in quoted if figure not in printed] == []
