import shutil
import socket
from getpass import getuser
from pathlib import Path

import pandas as pd
import pytest
import yaml
from scipy import stats
from support import tracked_runs, write

SWEEP = ("-m", "site=sand_point", "distribution=gamma,weibull", "optimizer=gwo,wasp")


def test_a_sweep_is_logged_whole_and_survives_a_move(cli, monkeypatch):
    Path("a b%").mkdir()
    monkeypatch.chdir("a b%")
    runs = cli(*SWEEP, tracked=True, figures=True).runs
    client, logged = tracked_runs()
    assert {run.info.run_id for run in logged} == {run["mlflow_run_id"] for run in runs}
    ours = next(run for run in runs if (run["distribution"], run["optimizer"]) == ("gamma", "gwo"))
    theirs, (parent,) = client.get_run(ours["mlflow_run_id"]), tracked_runs(kind="sweep")[1]
    assert theirs.info.run_name == "gamma gwo"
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
    (dataset,) = (own.dataset for own in theirs.inputs.dataset_inputs)
    assert (dataset.name, dataset.digest) == ("sand_point 10 m", ours["site"]["digest"])
    assert (theirs.info.user_id, theirs.data.tags["mlflow.source.name"]) == (getuser(), "windlab")
    assert "gamma by gwo on nll" in theirs.data.tags["mlflow.note.content"]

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


MAXWELL = """
import windlab
from scipy import stats
from windlab.hooks import Parameter, ScipyDistribution

@windlab.hookimpl
def register_distributions():
    return [ScipyDistribution("mine", stats.maxwell, [Parameter("scale", 0.1, 3, speed=True)])]
"""


@pytest.mark.parametrize(
    ("arguments", "peer"),
    [
        (("-m", "distribution=gumbel_min,weibull"), lambda k, c: stats.weibull_min(k, 0, c)),
        (("--plugin", "mine.py", "distribution=mine"), lambda c: stats.maxwell(0, c)),
    ],
)
def test_the_headline_is_a_model_that_opens_elsewhere(
    cli, ready_store, monkeypatch, arguments, peer
):
    import mlflow

    write("mine.py", MAXWELL)
    results = cli(*arguments, "site=sand_point", "tracking.plots=none", tracked=True).results
    Path("mine.py").unlink()
    Path("mlruns").rename("moved")
    client, _ = tracked_runs("moved")
    monkeypatch.setenv("MLFLOW_TRACKING_URI", client.tracking_uri)
    model = mlflow.pyfunc.load_model(f"runs:/{results['runs'][0]['mlflow_run_id']}/model")
    assert model.metadata.signature.inputs.input_names() == ["speed"]
    found = model.predict(pd.DataFrame({"speed": [2.0, 9.0]}))
    expected = peer(*results["headline"]["params"].values())
    assert list(found.pdf) == pytest.approx(expected.pdf([2, 9]))
    assert list(found.exceedance) == pytest.approx(expected.sf([2, 9]) * (1 - 669 / 8760))
    assert not list(Path("moved").rglob("*.pkl"))


def test_mlflows_variable_names_the_experiment_unless_the_key_does(cli, ready_store, monkeypatch):
    monkeypatch.setenv("MLFLOW_EXPERIMENT_NAME", "coast, 2021")
    for output, extra in (("one", []), ("two", ["tracking.experiment=mine"])):
        cli("site=sand_point", "tracking.plots=none", *extra, tracked=True, output=output)
    client, runs = tracked_runs()
    names = {client.get_experiment(run.info.experiment_id).name for run in runs}
    assert names == {"coast, 2021", "mine"}
