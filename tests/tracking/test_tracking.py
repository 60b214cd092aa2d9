import re
import shutil
import socket
import subprocess
from pathlib import Path

import psutil
import pytest
import yaml
from support import WINDLAB, tracked_runs

SWEEP = ("-m", "site=sand_point", "distribution=gamma,weibull", "optimizer=gwo,wasp")


def test_a_sweep_is_logged_whole_and_survives_a_move(cli, monkeypatch):
    Path("a b%").mkdir()
    monkeypatch.chdir("a b%")
    runs = cli(*SWEEP, tracked=True, figures=True).runs
    client, logged = tracked_runs()
    assert {run.info.run_id for run in logged} == {run["mlflow_run_id"] for run in runs}
    ours = next(run for run in runs if (run["distribution"], run["optimizer"]) == ("gamma", "gwo"))
    theirs, (parent,) = client.get_run(ours["mlflow_run_id"]), tracked_runs(kind="sweep")[1]
    assert theirs.info.run_name == "gamma/gwo nll @ sand_point 10 m"
    assert theirs.data.params["optimizer.population"] == "50"
    expected = {
        "aic": ours["scores"]["aic"],
        "fitted.shape": ours["params"]["shape"],
        "evaluations": 10050,
    }
    expected |= {key: ours[key] for key in ("seconds", "rank", "optimality_gap")}
    assert {key: theirs.data.metrics[key] for key in expected} == pytest.approx(expected)
    assert len(client.get_metric_history(theirs.info.run_id, "convergence")) == len(
        ours["convergence"]
    )
    assert theirs.data.tags["mlflow.parentRunId"] == parent.info.run_id
    assert theirs.data.tags["data_digest"] == ours["site"]["digest"]
    assert "scipy" in theirs.data.tags["versions"]
    assert parent.info.status == "FINISHED"

    monkeypatch.chdir("..")
    shutil.copytree("a b%", "moved")
    shutil.rmtree("a b%/mlruns/artifacts")
    client, _ = tracked_runs("moved/mlruns")
    folder = Path(client.download_artifacts(theirs.info.run_id, ""))
    assert (folder / "fit.png").read_bytes().startswith(b"\x89PNG")
    assert yaml.safe_load((folder / "config.yaml").read_text())["distribution"]["name"] == "gamma"
    folder = Path(client.download_artifacts(parent.info.run_id, ""))
    for name in ("report.html", "tables/leaderboard.csv", "figures/comparison.png"):
        assert (folder / name).exists()


def test_a_large_sweep_plots_only_the_best_of_each_group(cli, monkeypatch, ready_store):
    Path("mlruns").rename("elsewhere")
    monkeypatch.setattr("windlab.tracking.tracker._SMALL_SWEEP", 3)
    monkeypatch.setenv("MLFLOW_TRACKING_URI", "sqlite:///elsewhere/mlflow.db")
    runs = cli(*SWEEP, tracked=True).runs
    assert [path.parts[2] for path in Path("elsewhere").glob("**/fit.png")] == [
        runs[0]["mlflow_run_id"]
    ]


@pytest.mark.parametrize("fault", ["server down", "no folder", "no database"])
def test_a_broken_store_is_reported_and_the_results_can_be_logged_later(cli, fault, ready_store):
    Path("file.db").write_text("not a database, nor a folder" * 10)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        server = f"http://user:secret@secret@127.0.0.1:{closed.getsockname()[1]}"
        uri = {"server down": server, "no folder": "file.db/store", "no database": "file.db"}[fault]
        done = cli("site=sand_point", f"tracking.uri={uri}", tracked=True)
    assert "Cannot log to MLflow" in done.err
    assert (done.runs[0]["status"], done.runs[0]["mlflow_run_id"]) == ("ok", None)
    assert (
        "secret" not in Path("out/report.html").read_text() + Path("out/results.json").read_text()
    )
    if fault == "server down":
        (later,) = cli("site=sand_point", "resume=true", tracked=True).runs
        assert later["seconds"] == done.runs[0]["seconds"]
        assert [run.info.run_id for run in tracked_runs()[1]] == [later["mlflow_run_id"]]


def test_the_ui_says_when_there_is_no_store(cli):
    assert "no MLflow store" in cli("ui", status=2, output=None).err


def test_the_uis_link_lands_on_the_latest_sweep_best_first(cli, page, ready_store):
    cli("site=greensboro", "distribution=gev", tracked=True, output="earlier")
    runs = cli("-m", "site=sand_point", "distribution=gumbel_min,weibull,gamma", tracked=True).runs
    with subprocess.Popen(
        [*WINDLAB, "ui", "--port", "0"], stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            links = (
                found[0] for line in server.stdout if (found := re.search(r"http://127\S+", line))
            )
            page.goto(next(links))
            names = page.get_by_role("link", name=re.compile("auto nll @"))
            names.nth(2).wait_for(timeout=90_000)
            shown = sorted(names.all(), key=lambda link: link.bounding_box()["y"])
            assert [link.inner_text().partition("/")[0] for link in shown] == [
                run["distribution"] for run in runs
            ]
            page.goto(next(links))
            answer = page.frame_locator("iframe").locator("#answer")
            assert "The best model" in answer.inner_text(timeout=60_000)
            children = psutil.Process(server.pid).children(recursive=True)
        finally:
            page.goto("about:blank")
            server.terminate()
    assert not [child for child in children if child.is_running() and child.status() != "zombie"]
