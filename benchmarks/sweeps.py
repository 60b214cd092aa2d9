"""Tracked sweeps against stock Hydra, and as they grow. Add `quick` to leave out the long ones."""

import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
from common import report, report_cost

WINDLAB = [sys.executable, "-m", "windlab", "--multirun", "output_dir=out"]
STOCK = [sys.executable, str(Path(__file__).with_name("stock_hydra_peer.py").absolute()), "-m"]
STOCK += ["hydra/sweeper=basic", "hydra/launcher=basic"]


@dataclass
class Measured:
    seconds: float
    first_run: float
    megabytes: float


def measure(command: list[str]) -> Measured:
    """In an empty folder, so that the time includes creating the MLflow store."""
    with tempfile.TemporaryDirectory() as folder:
        started, peak = time.time(), 0
        process = psutil.Popen(
            command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(0.25)
        ended = time.time()
        if process.returncode:
            raise SystemExit(f"{command} ended with status {process.returncode}")
        journals = Path(folder).glob("out/.journal/*.jsonl")
        starts = [json.loads(path.read_text().partition("\n")[0])["started"] for path in journals]
        return Measured(ended - started, min(starts, default=ended) - started, peak / 2**20)


def sweep(runs: int) -> list[str]:
    fits = ["site=sand_point", "metric=quantile_mae", "distribution=weibull,rayleigh"]
    return [*fits, "optimizer=gwo,woa", f"seed=range({runs // 4})"]


def ours(runs: int) -> Measured:
    found = measure(WINDLAB + sweep(runs))
    print(
        f"{runs:,} runs: {1000 * found.seconds / runs:.0f} ms a run, the first started after "
        f"{found.first_run:.1f} s, {found.megabytes:.0f} MB in all processes",
        flush=True,
    )
    return found


if __name__ == "__main__":
    thousand = ours(1000)
    for site in ("site=sand_point", "site=demo_mast"):
        compare, single = measure([*WINDLAB, site, "study=compare"]), measure([*WINDLAB, site])
        report_cost(
            f"study=compare against one tracked fit, {site}", compare.seconds, single.seconds, "4"
        )
    if "quick" not in sys.argv:
        stock = measure(STOCK + sweep(1000))
        report("1,000 tracked runs, against stock Hydra", thousand.seconds, stock.seconds, "4×")
        ours(10_000)
