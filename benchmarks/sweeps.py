"""Whole commands against a user's script and stock Hydra. `quick` leaves out the long sweeps."""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import astuple, dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
from common import report, report_cost, tenths, weibull_series

HERE = Path(__file__).absolute().parent
WINDLAB = [sys.executable, "-m", "windlab"]
SCRIPT = [sys.executable, str(HERE / "script_peer.py"), "mast.csv"]
STOCK = [sys.executable, str(HERE / "stock_hydra_peer.py"), "-m", "hydra/sweeper=basic"]
STOCK += ["hydra/launcher=basic"]
QUIET = {"MLFLOW_DISABLE_TELEMETRY": "true", "MPLBACKEND": "agg"}
YEAR = pd.DataFrame(
    {"speed": tenths(weibull_series(0, correlation=0.9))},
    pd.date_range("2021", periods=8760, freq="h", name="time"),
)


@dataclass
class Measured:
    seconds: float
    answer: float
    first_run: float
    megabytes: float


def measure(command: list[str], folder: Path) -> Measured:
    YEAR.to_csv(folder / "mast.csv")
    started, peak, answers = time.time(), 0, []
    process = psutil.Popen(
        command,
        cwd=folder,
        env=os.environ | QUIET,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    )

    def listen() -> None:
        answers.extend(time.time() for line in process.stdout if line.startswith(b"The "))

    (listener := threading.Thread(target=listen)).start()
    while listener.is_alive():
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        listener.join(0.25)
    if process.wait():
        raise SystemExit(f"{command} ended with status {process.returncode}")
    ended, journals = time.time(), folder.glob("outputs/*/.journal/*.jsonl")
    starts = [json.loads(path.read_text().partition("\n")[0])["started"] for path in journals]
    firsts = (min(times, default=ended) - started for times in (answers, starts))
    return Measured(ended - started, *firsts, peak / 2**20)


def afresh(command: list[str]) -> Measured:
    """In an empty folder, so that the time includes creating the MLflow store."""
    with tempfile.TemporaryDirectory() as folder:
        return measure(command, Path(folder))


def again(command: list[str]) -> Measured:
    """Where the store exists already."""
    with tempfile.TemporaryDirectory() as folder:
        measure(command[:4], Path(folder))
        return measure(command, Path(folder))


def commands() -> float:
    """Medians of five turns. Returns the script's time to its answer."""
    fit = [*WINDLAB, "site.path=mast.csv"]
    for how, label in ((afresh, "new store"), (again, "store exists")):
        turns = [
            [astuple(how(c)) for c in (SCRIPT, fit, [*fit, "study=compare"])] for _ in range(5)
        ]
        script, single, compare = (Measured(*own) for own in np.median(turns, axis=0))
        report_cost(f"Until the answer, {label}", single.answer, script.answer, "1.5")
        report_cost(f"A whole tracked fit, {label}", single.seconds, script.seconds, "1.1")
        report_cost(f"A whole study=compare, {label}", compare.seconds, script.seconds, "2.5")
    return script.answer


def sweep(runs: int) -> list[str]:
    fits = ["site=sand_point", "metric=quantile_mae", "distribution=weibull,rayleigh"]
    return [*fits, "optimizer=gwo,woa", f"seed=range({runs // 4})"]


def ours(runs: int, answer: float) -> Measured:
    found = afresh([*WINDLAB, "-m", *sweep(runs)])
    report_cost(
        f"The first of {runs:,} runs starts, over the script's answer", found.first_run, answer, "3"
    )
    print(f"  {1000 * found.seconds / runs:.0f} ms a run, and {found.megabytes:.0f} MB, target 700")
    return found


if __name__ == "__main__":
    answer = commands()
    thousand = ours(1000, answer)
    if "quick" not in sys.argv:
        stock = afresh(STOCK + sweep(1000))
        report("1,000 tracked runs, against stock Hydra", thousand.seconds, stock.seconds, "10×")
        report_cost("10,000 runs, over 1,000", ours(10_000, answer).seconds, thousand.seconds, "11")
