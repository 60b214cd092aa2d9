"""What was written against format version 1, or stored by it, works today.

v1/README.md says how the files beside it were made.
"""

import json
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest
from support import ROOT, in_subprocess, install_plugin, read_results, tracked_runs

V1 = ROOT / "tests" / "release" / "v1"
SWEEP = ["--config-dir", "lab", "study=mine", "site=ridge", "turbine=small", "workers=1"]
# These differ between any two executions.
PASSING = {"command", "versions", "seconds", "seconds_to_optimum", "mlflow_run_id"}
# Results that were wrong, and are corrected. Their keys must still be there.
# The bare speeds of the program hold a sensor's offset, and a note says that a sweep keeps it.
CORRECTED = {"recommendation", "sectors", "array", "series", "notes"}
# The stored verdict compared unequal budgets.
CORRECTED |= {"mean_ranks", "pairs", "conclusion"}
RESAMPLED = {"intervals", "block_length", "chance_first"}


@pytest.fixture(autouse=True)
def users_folder(tmp_path, monkeypatch):
    shutil.copytree(V1, tmp_path, dirs_exist_ok=True)
    with tarfile.open("stored.tar.xz") as archive:
        archive.extractall(filter="data")
    install_plugin(tmp_path / "site", "released", Path("plugin.py").read_text())
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"))


def departures(new, old, free=PASSING | CORRECTED, at=""):
    """Where `new` lacks a key of `old`, or has another value. `free` keys need only be there."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key not in new:
                yield f"{at}/{key} is gone"
            elif key not in free:
                yield from departures(new[key], value, free, f"{at}/{key}")
            elif isinstance(value, dict):
                yield from (f"{at}/{key}/{inner} is gone" for inner in value.keys() - new[key])
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(new, old, strict=True)):
            yield from departures(*pair, free, f"{at}/{index}")
    elif new != (pytest.approx(old, rel=1e-5, abs=1e-8) if isinstance(old, float) else old):
        yield f"{at} is {new!r}, not {old!r}"


def test_the_program_and_the_plugin_give_what_they_gave():
    found = json.loads(subprocess.check_output([sys.executable, "program.py"]))
    assert list(departures(found, json.loads(Path("program.json").read_text("utf-8")))) == []


def test_the_half_finished_sweep_resumes_to_the_same_results_with_no_duplicate():
    stored = {run.info.run_id for run in tracked_runs()[1]}
    in_subprocess(*SWEEP, "tracking.plots=best", "output_dir=half", "resume=true")
    resumed, finished = read_results("half"), read_results("finished")
    assert "site.calm_threshold=0.0" in resumed["notes"][0]
    assert list(departures(resumed, finished, PASSING | CORRECTED | RESAMPLED)) == []
    assert sum(len(p.read_text().splitlines()) for p in Path("half/.journal").glob("*.jsonl")) == 12

    logged = {run.info.run_id: run for run in tracked_runs()[1]}
    assert set(logged) == {run["mlflow_run_id"] for run in resumed["runs"] + finished["runs"]}
    assert (len(stored), len(logged), stored < set(logged)) == (22, 24, True)
    assert [run.info.status for run in tracked_runs(kind="sweep")[1]] == ["FINISHED"] * 2
    for new, old in zip(resumed["runs"], finished["runs"], strict=True):
        ours, theirs = (logged[run["mlflow_run_id"]].data for run in (new, old))
        for part in ("params", "metrics", "tags"):
            assert getattr(theirs, part).keys() <= getattr(ours, part).keys()
    for name in ("results.csv", "tables/leaderboard.csv", "tables/parameters.csv"):
        ours, theirs = (Path(f, name).read_text("utf-8").split()[0] for f in ("half", "finished"))
        assert set(theirs.split(",")) <= set(ours.split(","))


def test_the_finished_sweep_resumes_without_fitting_anything():
    before = read_results("finished")
    in_subprocess(*SWEEP, "tracking.enabled=false", "output_dir=finished", "resume=true")
    free = CORRECTED | {"command", "versions", "mlflow_run_id"}
    assert list(departures(read_results("finished"), before, free)) == []


def test_the_store_opens_whole_in_its_new_place():
    client, logged = tracked_runs()
    by_id = {run.info.run_id: run for run in logged}
    for run in read_results("finished")["runs"]:
        data = by_id[run["mlflow_run_id"]].data
        assert (data.params["optimizer"], data.tags["status"]) == (run["optimizer"], run["status"])
        assert data.metrics.get("quantile_rmse") == run["scores"].get("quantile_rmse")
        history = client.get_metric_history(run["mlflow_run_id"], "convergence")
        assert len(history) == len(run.get("convergence", ()))
        assert Path(client.download_artifacts(run["mlflow_run_id"], "config.yaml")).read_text()
    parent = client.download_artifacts(data.tags["mlflow.parentRunId"], "report.html")
    assert Path(parent).read_bytes() == Path("finished/report.html").read_bytes()


def test_the_kappa_plugin_keeps_its_name_now_that_kappa_is_built_in(tmp_path):
    install_plugin(tmp_path / "site", "kappa", Path("kappa_plugin.py").read_text())
    fit = ["site=sand_point", "distribution=kappa", "distribution.fixed.h=0.5", "output_dir=out"]
    done = in_subprocess(*fit, "metric=quantile_rmse", "tracking.enabled=false")
    assert list(read_results("out")["runs"][0]["params"]) == ["h", "k", "loc", "scale"]
    assert "plugin" not in done.stderr
