"""Against a real MLflow server on this machine."""

import re
import subprocess
import threading
import time
from contextlib import contextmanager
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import takewhile
from urllib.parse import urlsplit

import psutil
import pytest
from support import WINDLAB, tracked_runs

WIDTH = 1600
CUT_SHORT = """cell => [cell, ...cell.querySelectorAll("*")].some(
    part => getComputedStyle(part).textOverflow == "ellipsis" && part.scrollWidth > part.clientWidth
)"""


@contextmanager
def ui():
    """The links that `windlab ui` prints."""
    command = [*WINDLAB, "ui", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            printed = "".join(takewhile(lambda line: "Ctrl-C" not in line, server.stdout))
            children = psutil.Process(server.pid).children(recursive=True)
            yield re.findall(r"http://127\S+", printed)
        finally:
            server.terminate()
    assert not [child for child in children if child.is_running() and child.status() != "zombie"]


def column(page, name, whole=True):
    """Its cells from top to bottom. Each must be in sight and, if `whole`, not cut short."""
    cells = page.locator(f'.ag-cell[col-id="{name}"]').all()
    sight = page.locator(".ag-root").bounding_box()
    for cell in cells:
        box = cell.bounding_box()
        assert box["x"] + box["width"] <= min(sight["x"] + sight["width"], WIDTH), name
        assert not (whole and cell.evaluate(CUT_SHORT)), name
    return [cell.inner_text() for cell in sorted(cells, key=lambda c: c.bounding_box()["y"])]


def test_the_ui_says_when_there_is_no_store(cli):
    assert "no MLflow store" in cli("ui", status=2, output=None).err


def test_each_link_shows_what_it_says(cli, page, ready_store):
    cli("site=greensboro", "distribution=gev", "tracking.plots=none", tracked=True, output="old")
    sweep = ("-m", "site=sand_point", "optimizer=gwo,woa", "optimizer.population=10,20", "seed=1,2")
    runs = cli(*sweep, "metric=quantile_mae", "tracking.plots=none", tracked=True).runs
    page.set_viewport_size({"width": WIDTH, "height": 1000})
    try:
        with ui() as (table, curves, report, _):
            page.goto(table)
            page.locator('.ag-cell[col-id="params.`seed`"]').nth(7).wait_for(timeout=90_000)
            swept = [(r["optimizer"], r["varied"]["optimizer.population"], r["seed"]) for r in runs]
            names = [text.splitlines()[-1] for text in column(page, "attributes.`Run Name`")]
            assert names == [f"{name} {size} #{seed}" for name, size, seed in swept]
            keys = ("optimizer", "optimizer.population", "seed")
            shown = zip(*(column(page, f"params.`{key}`") for key in keys), strict=True)
            assert list(shown) == [tuple(map(str, own)) for own in swept]
            gaps = [float(text) for text in column(page, "metrics.`gap`")]
            assert gaps == pytest.approx([run["optimality_gap"] for run in runs], rel=0.06)
            for key in ("objective", "seconds"):
                values = [float(text) for text in column(page, f"metrics.`{key}`", whole=False)]
                assert values == pytest.approx([run[key] for run in runs], abs=1e-3)

            page.goto("about:blank")
            page.goto(curves)
            lines = page.locator(".js-plotly-plot").first.locator(".scatterlayer .trace")
            lines.nth(7).wait_for(state="attached", timeout=60_000)
            assert page.locator(".js-plotly-plot").first.bounding_box()["y"] < 500

            page.goto(report)
            answer = page.frame_locator("iframe").locator("#answer")
            assert "weibull" in answer.inner_text(timeout=60_000)
            page.goto("about:blank")
    finally:
        page.set_viewport_size({"width": 1100, "height": 900})


@contextmanager
def slow_gate(address, delays):
    """A proxy to the server, which delays the first request that names each key of `delays`."""

    class Gate(BaseHTTPRequestHandler):
        def forward(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            time.sleep(delays.pop(next((k for k in list(delays) if k in self.path), None), 0))
            connection = HTTPConnection(address)
            connection.request(self.command, self.path, body, {"Content-Type": "application/json"})
            reply = connection.getresponse()
            content = reply.read()
            self.send_response(reply.status)
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(content)

        do_GET = do_POST = do_PATCH = forward

    with ThreadingHTTPServer(("127.0.0.1", 0), Gate) as gate:
        threading.Thread(target=gate.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{gate.server_port}"
        gate.shutdown()


def test_slow_replies_are_ridden_out_unless_mlflows_timeout_is_set(cli, ready_store, monkeypatch):
    delays = {"experiments/get-by-name": 7, "runs/log-batch": 7}
    with ui() as (link,), slow_gate(urlsplit(link).netloc, delays) as uri:
        fit = ("site=sand_point", "tracking.plots=none", f"tracking.uri={uri}")
        done = cli(*fit, tracked=True)
        assert (delays, "Cannot log" in done.err) == ({}, False)
        delays["experiments/get-by-name"] = 3
        monkeypatch.setenv("MLFLOW_HTTP_REQUEST_TIMEOUT", "1")
        assert "Cannot log" in cli(*fit, tracked=True, output="impatient").err
    assert [run.info.status for run in tracked_runs()[1]] == ["FINISHED"]
