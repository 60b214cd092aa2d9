"""Real processes, real signals and misbehaving plugins."""

import os
import signal
import socket
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from support import (
    WINDLAB,
    findings,
    in_subprocess,
    install_plugin,
    read_results,
    tracked_runs,
    wait_until,
)

from windlab.tracking.ui import _answers, _end

PLUGIN = '''
import multiprocessing, os, sys, time
from dataclasses import dataclass
import numpy as np
import windlab
from windlab.hooks import Estimator, Metaheuristic, Metric

@dataclass(frozen=True)
class Guess(Metaheuristic):
    """Random search that waits at one seed while a file says so."""
    name = "guess"
    def minimize(self, search, rng):
        while rng.bit_generator.seed_seq.entropy >= 3 and os.path.exists("hold"):
            time.sleep(0.05)
        search.evaluate(search.uniform(rng, self.population))

class Raises(Guess):
    name = "raises"
    def minimize(self, search, rng):
        raise ZeroDivisionError("the true reason")

class Dies(Guess):
    name = "dies"
    def minimize(self, search, rng):
        os._exit(9)

class Nonsense(Estimator):
    name, distributions = "nonsense", ("weibull",)
    def estimate(self, sample):
        return np.nan, 3

class Negative(Nonsense):
    name = "negative"
    def estimate(self, sample):
        return -2, 3

class Odd(Metric):
    name = "odd"
    def score(self, model):
        raise KeyError("no such thing")

# Figures would take most of each command's time, and are tested elsewhere.
if "-m" in sys.argv and not multiprocessing.parent_process():
    from windlab.reporting.report import _Report
    _Report.picture = lambda *arguments: None

@windlab.hookimpl
def register_optimizers():
    return [Guess(), Raises(), Dies(), Nonsense(), Negative()]

@windlab.hookimpl
def register_metrics():
    return [Odd()]
'''
SWEEP = ["-m", "site.path=mast.csv", "optimizer=guess", "seed=range(6)"]


@pytest.fixture(autouse=True)
def plugin(tmp_path, monkeypatch):
    install_plugin(tmp_path / "site", "unruly", PLUGIN)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"))
    Path("mast.csv").write_text("\n".join(f"{1 + i * 7 % 90 / 10}" for i in range(200)))


@pytest.fixture(scope="module")
def unbroken():
    """The findings of the sweep when it runs serially, computed on first use."""
    found = []

    def get():
        if not found:
            in_subprocess(*SWEEP, "workers=1", "tracking.enabled=false", "output_dir=serial")
            found.append(findings("serial"))
        return found[0]

    return get


def test_failed_runs_keep_their_true_reason_and_the_others_finish(ready_store):
    done = in_subprocess(
        "-m", "site.path=mast.csv", "optimizer=raises,dies,nonsense,negative,auto", "workers=2",
        "tracking.plots=none", "output_dir=out", status=1,
    )  # fmt: skip
    runs = {run["optimizer"]: run for run in read_results("out")["runs"]}
    reasons = {
        "raises": "ZeroDivisionError: the true reason",
        "dies": "died",
        "nonsense": "nan",
        "negative": "CDF",
    }
    logged = {run.data.params["optimizer"]: run for run in tracked_runs()[1]}
    for name, reason in reasons.items():
        assert (runs[name]["status"], logged[name].info.status) == ("failed", "FAILED")
        assert reason in runs[name]["reason"] == logged[name].data.tags["reason"]
    assert (runs["auto"]["rank"], runs["auto"]["scores"]["odd"]) == (1, None)
    assert "net_fitness" in done.stdout


@pytest.mark.parametrize(("name", "workers"), [("SIGINT", 2), ("SIGTERM", 1), ("SIGKILL", 2)])
def test_a_stopped_sweep_resumes_to_the_same_results(name, workers, unbroken, ready_store):
    Path("hold").touch()
    command, number = [*SWEEP, f"workers={workers}", "output_dir=out"], getattr(signal, name)
    with subprocess.Popen(
        [*WINDLAB, *command], stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as sweep:
        try:
            wait_until(lambda: len(list(Path("mlruns").glob("**/config.yaml"))) == 3)
            children = psutil.Process(sweep.pid).children(recursive=True)
        finally:
            # Ctrl-C reaches every process of the terminal's group.
            (os.killpg if name == "SIGINT" else os.kill)(sweep.pid, number)
        assert "Traceback" not in sweep.communicate(timeout=60)[1]
    wait_until(lambda: not any(c.is_running() and c.status() != "zombie" for c in children), 20)
    client, before = tracked_runs()
    if name == "SIGKILL":
        client.update_run(before[0].info.run_id, "RUNNING")  # as if the kill had caught it
    else:
        assert sweep.returncode == 128 + number
        assert (len(read_results("out")["runs"]), read_results("out")["missing_runs"]) == (3, 3)

    Path("hold").unlink()
    in_subprocess(*command[:-2], "output_dir=out", "resume=true", "tracking.plots=none")
    assert findings("out") == unbroken()
    assert (
        sum(len(path.read_text().splitlines()) for path in Path("out/.journal").glob("*.jsonl"))
        == 6
    )
    after = tracked_runs()[1] + tracked_runs(kind="sweep")[1]
    assert [run.info.status for run in after] == ["FINISHED"] * 7
    assert {run.info.run_id for run in before} < {run.info.run_id for run in after}


def test_two_sweeps_can_create_one_store_at_once():
    sweeps = [subprocess.Popen([*WINDLAB, *SWEEP, "tracking.plots=none"]) for _ in range(2)]
    assert [sweep.wait(200) for sweep in sweeps] == [0, 0]
    assert (len(tracked_runs()[1]), len(list(Path("outputs").iterdir()))) == (12, 2)


def test_joblib_gives_the_serial_results(unbroken):
    in_subprocess(
        *SWEEP,
        "hydra/launcher=joblib",
        "hydra.launcher.n_jobs=2",
        "tracking.enabled=false",
        "output_dir=out",
    )
    assert findings("out") == unbroken()


def test_submitit_gives_the_serial_results_and_logs_to_a_server(unbroken, ready_store):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "mlflow", "server", "--host", "127.0.0.1", "--port", str(port)]
    quiet = {"MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false", "MLFLOW_MODEL_CATALOG_URI": ""}
    server = psutil.Popen(
        [*command, "--workers", "1", "--backend-store-uri", "sqlite:///mlruns/mlflow.db"],
        env=os.environ | quiet,
    )
    try:
        expected, uri = unbroken(), f"http://127.0.0.1:{port}"
        wait_until(lambda: _answers(port))
        in_subprocess(
            *SWEEP,
            "hydra/launcher=submitit_local",
            "workers=2",
            f"tracking.uri={uri}",
            "tracking.plots=best",
            "output_dir=out",
        )
        assert findings("out") == expected
        client, logged = tracked_runs(uri)
        assert [run.info.status for run in logged] == ["FINISHED"] * 6
        best = read_results("out")["runs"][0]["mlflow_run_id"]
        assert {file.path for file in client.list_artifacts(best)} == {"config.yaml", "fit.png"}
    finally:
        _end(server)
