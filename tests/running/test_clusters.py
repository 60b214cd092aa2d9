"""submitit's local executor and joblib, with the signals that Slurm would send."""

import json
import os
import signal
import subprocess
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import pytest
from support import WINDLAB, findings, read_results, wait_until, write

PLUGIN = """
import os, time
from dataclasses import dataclass
from pathlib import Path
import windlab
from windlab.hooks import Metaheuristic

@dataclass(frozen=True)
class Guess(Metaheuristic):
    name = "guess"

    def minimize(self, search, rng):
        hold = Path(f"hold{rng.bit_generator.seed_seq.entropy}")
        if hold.exists():
            with hold.open("r+") as file:
                file.write(str(os.getpid()))
        while hold.exists():
            time.sleep(0.05)
        search.evaluate(search.uniform(rng, self.population))

@windlab.hookimpl
def register_optimizers():
    return [Guess()]
"""
SWEEP = ["-m", "--plugin", "guess.py", "site=sand_point", "optimizer=guess", "seed=range(4)"]
CLUSTER = ["hydra/launcher=submitit_local", "workers=2", "tracking.enabled=false", "output_dir=out"]


@pytest.fixture(autouse=True)
def plugin(empty_folder):
    write("guess.py", PLUGIN)


def journalled():
    files = Path("out/.journal").glob("*.jsonl")
    runs = (json.loads(line)["run"] for file in files for line in file.read_text().splitlines())
    return sorted((run["seed"], run["status"]) for run in runs)


@contextmanager
def held_sweep():
    """Two jobs, each waiting in its second run. Gives the command and those runs' processes."""
    holds = [Path("hold1"), Path("hold3")]
    for hold in holds:
        hold.touch()
    with psutil.Popen([*WINDLAB, *SWEEP, *CLUSTER], stderr=subprocess.PIPE, text=True) as sweep:
        try:
            wait_until(lambda: all(hold.read_text() for hold in holds))
            yield sweep, *(psutil.Process(int(hold.read_text())) for hold in holds)
        finally:
            for hold in holds:
                hold.unlink(missing_ok=True)


def is_gone(process):
    return not process.is_running() or process.status() == "zombie"


def test_a_preempted_job_is_requeued_and_goes_on_where_it_was():
    with held_sweep() as (sweep, first, _):
        # Slurm signals every process of the job. submitit takes USR2 for a preemption or a timeout.
        for process in (first, job := first.parent()):
            process.send_signal(signal.SIGTERM)
            process.send_signal(signal.SIGUSR2)
        wait_until(lambda: is_gone(job) and is_gone(first))
        for seed in (1, 3):
            Path(f"hold{seed}").unlink()
        sweep.communicate(timeout=120)
    assert sweep.returncode == 0
    assert journalled() == [(seed, "ok") for seed in range(4)]


def test_a_lost_job_leaves_the_others_to_finish_and_a_resume_makes_its_runs(cli):
    with held_sweep() as (sweep, first, second):
        first.parent().send_signal(signal.SIGINT)
        wait_until(lambda: is_gone(first))
        with pytest.raises(psutil.TimeoutExpired):
            sweep.wait(3)
        assert not is_gone(second)
        Path("hold3").unlink()
        message = " ".join(sweep.communicate(timeout=120)[1].split())
    assert (sweep.returncode, read_results("out")["missing_runs"]) == (1, 1)
    assert "3 of 4 runs are kept" in message and "resume=true" in message
    assert "Traceback" not in message
    cli(*SWEEP, "resume=true")
    cli(*SWEEP, output="serial")
    assert (findings("out"), len(journalled())) == (findings("serial"), 4)


def test_stopping_the_command_cancels_its_jobs():
    with held_sweep() as (sweep, *_):
        family = sweep.children(recursive=True)
        sweep.terminate()
        assert "2 of 4 runs are kept" in " ".join(sweep.communicate(timeout=60)[1].split())
        wait_until(lambda: all(map(is_gone, family)), 5)
    assert journalled() == [(0, "ok"), (2, "ok")]


@pytest.mark.parametrize("raised", [RuntimeError("not requeued"), SystemExit(-1)])
def test_what_a_signal_handler_raises_inside_a_fit_is_no_failure_of_it(cli, monkeypatch, raised):
    """These are submitit's two ways to end a job. joblib with one job runs it in this process."""

    def handler(number, frame):
        raise raised

    monkeypatch.setattr(
        "windlab.optimizers.gwo.GreyWolf.minimize", lambda *_: os.kill(os.getpid(), signal.SIGUSR2)
    )
    earlier = signal.signal(signal.SIGUSR2, handler)
    sweep = ["-m", "site=sand_point", "optimizer=auto,gwo", "hydra/launcher=joblib"]
    try:
        with suppress(SystemExit):
            cli(*sweep, "hydra.launcher.n_jobs=1", status=1)
    finally:
        signal.signal(signal.SIGUSR2, earlier)
    assert journalled() == [(0, "ok")]


@pytest.mark.parametrize("launcher", ["joblib", "submitit_local"])
def test_plugins_declarations_limits_and_tuning_give_the_serial_results(cli, launcher):
    write("lab/metric/blend.yaml", "weights: {quantile_rmse: 1, ks: 10}\n")
    write("lab/distribution/maxwell.yaml", "scipy: maxwell\nparameters: {scale: [0.5, 20]}\n")
    search = [*SWEEP[:-1], "--config-dir", "lab", "metric=blend", "distribution=maxwell"]
    search += ["optimizer.population=int(interval(4,40))", "trials=3", "time_limit=60", "workers=1"]
    serial = cli(*search, output="serial").results["tuning"]
    assert cli(*search, f"hydra/launcher={launcher}").results["tuning"] == serial
    assert findings("out") == findings("serial")
