import csv
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from support import wind

import windlab


def write_speeds(path, speeds, column="speed (m/s)"):
    Path(path).parent.mkdir(exist_ok=True)
    pd.DataFrame({column: speeds}).to_csv(path, index=False)


@pytest.mark.parametrize("arguments", [[], ["--help"]])
def test_help_needs_no_heavy_import(arguments):
    program = (
        f"import sys; from windlab.cli import main; assert main({arguments}) == 0\n"
        "assert not {'mlflow', 'hydra', 'numpy'} & set(sys.modules)"
    )
    assert "study=compare" in subprocess.check_output([sys.executable, "-c", program], text=True)


def test_list_shows_components_with_their_settings(cli):
    shown = cli("list", output=None).out
    for word in (
        "sand_point",
        "weibull_gamma",
        "population=50",
        "binned_nll",
        "four_optimizers",
        "KNMI",
    ):
        assert word in shown


def test_one_fit_writes_the_documented_results(cli):
    done = cli("site=sand_point", "optimizer=gwo", "metric=quantile_mae", "seed=1")
    fit = windlab.fit(windlab.read("sand_point"), optimizer="gwo", metric="quantile_mae", seed=1)
    (run,) = done.runs
    assert done.results["format_version"] == 1
    expected = {
        "status": "ok", "reason": None, "rank": 1, "distribution": "weibull", "optimizer": "gwo",
        "metric": "quantile_mae", "seed": 1, "params": fit.params, "objective": fit.objective,
        "scores": fit.scores, "evaluations": 10050, "warnings": [], "mlflow_run_id": None,
    }  # fmt: skip
    assert {key: run[key] for key in expected} == expected
    assert [run["site"][key] for key in ("name", "height", "n_valid", "n_calm")] == [
        "sand_point",
        10,
        8760,
        669,
    ]
    assert pd.read_csv("out/results.csv").param_shape[0] == pytest.approx(fit.params["shape"])
    assert "report.html" in done.out
    assert not Path("mlruns").exists()


def test_runs_are_ranked_only_against_the_same_readings_and_misfits_are_skipped(cli):
    runs = cli(
        "site=sand_point,greensboro", "-m", "distribution=gamma,weibull", "optimizer=mle,wasp"
    ).runs
    assert [run["rank"] for run in runs] == [1, 2, 3, None] * 2
    assert (runs[3]["status"], runs[3]["reason"]) == ("skipped", "wasp applies only to weibull.")


def test_a_sweep_reads_its_file_once(cli, monkeypatch):
    from windlab.reading import reader

    opened, load = [], reader.load_sources
    monkeypatch.setattr(reader, "load_sources", lambda path: opened.append(path) or load(path))
    runs = cli("-m", "site=demo_mast", "site.height=40,80", "site.calm_threshold=0,0.3").runs
    assert (len(opened), [run["rank"] for run in runs]) == (1, [1] * 4)


@pytest.mark.parametrize("sweep", [[], ["-m"]])
@pytest.mark.parametrize("path", ["Çatalca (2008).csv", "a,b [1] #2.csv", "data\\it's ${x}.csv"])
def test_paths_and_columns_work_as_typed(cli, sweep, path):
    write_speeds(path.replace("\\", "/"), wind(size=50), "Wind, mean (m/s) = Hız")
    (run,) = cli(*sweep, f"site.path={path}", "site.speed=Wind, mean (m/s) = Hız").runs
    assert run["site"]["n_valid"] == 50


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("site.path=absent.csv", "No file found"),
        ("site.path=few.csv", "Too few"),
        ("site.path=calm.csv", "are calms"),
        ("site.path=stuck.csv", "constant sensor"),
        ("site.path=good.csv split=month", "needs times"),
        ("site.path=good.csv split=sector", "site.direction"),
        ("site.path=good.csv split=station", "station column"),
        ("site.path=good.csv split=week", "month"),
        ("seed=1", "No data given"),
        ("good.csv", "site.path=good.csv"),
        ("lsit", "Did you mean 'list'"),
        ("--frobnicate", "--help"),
        ("site=sandpoint", "Did you mean 'sand_point'"),
        ("study=compar", "Did you mean 'compare'"),
        ("-m site.path=good.csv distribution=gamma,weibul", "Did you mean 'weibull'"),
        ("site.path=good.csv hub_height=80", "Did you mean 'site.hub_height'"),
        ("site.path=good.csv site.hieght=80", "Did you mean 'site.height'"),
        ("site.path=good.csv optimizer=gwo optimizer.populaton=8", "'optimizer.population'"),
        ("site.path=good.csv optimizer.population=8", "setting of auto"),
        ("-m site.path=good.csv optimizer=gwo optimizer.population=20,2", "from 4"),
        ("-m site.path=good.csv seed=1,x", "seed=x"),
        ("site.path=good.csv max_runs=many", "max_runs=many"),
        ("site.path=good.csv split_optional=perhaps", "split_optional=perhaps"),
        ("site.path=good.csv seed=1,2", "Add -m"),
        ("site.path=good.csv seed=(", "Cannot understand"),
        ("site.path=good.csv rank_by=aicc", "Did you mean 'aic'"),
        ("site.path=good.csv rank_by=energy_error", "needs a turbine"),
        ("site.path=good.csv site.unit=furlongs", "knots"),
        ("site.path=good.csv tracking.plots=some", "best"),
        ("site.path=good.csv hydra/launcher=jobib", "joblib"),
        ("-m site.path=good.csv seed=range(30) max_runs=20", "max_runs=30"),
        ("-m site.path=good.csv seed=range(1000) optimizer=glob(*) metric=glob(*)", "limit"),
    ],
)
def test_bad_input_gets_one_line_and_starts_nothing(cli, arguments, message):
    for name, speeds in {
        "few": [1, 2],
        "calm": [0] * 50,
        "stuck": [3.3] * 50,
        "good": wind(size=50),
    }.items():
        write_speeds(f"{name}.csv", speeds)
    error = cli(*arguments.split(), status=2).err
    assert message in error
    assert error.count("\n") == 1
    assert not Path("out").exists()


def test_inspect_shows_the_columns_even_when_the_choice_is_open(cli):
    pd.DataFrame({"Spd80mN": wind(size=20), "Spd80mS": wind(1, 20)}).to_csv("mast.csv", index=False)
    refused = cli("inspect", "mast.csv", status=2, output=None)
    assert ("Spd80mS" in refused.out, "site.speed" in refused.err) == (True, True)
    assert (
        "Spd80mS in knots at 80 m"
        in cli("inspect", "mast.csv", "site.speed=Spd80mS", "unit=kt", output=None).out
    )


@pytest.mark.parametrize(
    ("study", "groups", "runs"),
    [
        ("five_distributions", 3, 30),
        ("ten_distributions", 2, 40),
        ("weibull_estimators", 13, 78),
        ("four_optimizers", 1, 12),
    ],
)
def test_studies_run_on_a_typical_year(cli, study, groups, runs):
    done = cli(f"study={study}", "site=greensboro", "optimizer.iterations=5", "workers=1")
    assert (len(done.results["groups"]), len(done.runs)) == (groups, runs)
    assert {run["status"] for run in done.runs} == {"ok"}
    assert list(Path("out/tables").glob("rank_counts_*.tex"))


def test_stations_are_fitted_apart_and_a_dead_one_is_skipped(cli):
    stations = ["=SUM(A1)"] * 50 + ["B"] * 50 + ["dead"] * 50
    pd.DataFrame({"station": stations, "speed": [*wind(size=100), *[0] * 50]}).to_csv(
        "long.csv", index=False
    )
    runs = cli("site.path=long.csv", "split=station").runs
    assert [(run["site"]["part"], run["status"]) for run in runs] == [
        ("=SUM(A1)", "ok"),
        ("B", "ok"),
        ("dead", "skipped"),
    ]
    with Path("out/results.csv").open(encoding="utf-8") as file:
        assert next(csv.DictReader(file))["part"] == "'=SUM(A1)"
    assert "split=station" in cli("site.path=long.csv", status=2, output="other").err


def test_seeds_and_settings_end_in_a_verdict(cli):
    done = cli(
        "-m", "site=sand_point", "optimizer=de", "optimizer.iterations=1,40", "seed=range(6)"
    )
    assert [effect["share_reached"] for effect in done.results["verdict"]["effects"]] == [0, 1]
    assert "no difference" in done.out
    assert "all are compared after 100" in " ".join(done.out.split())


def test_earlier_results_are_neither_replaced_nor_mixed_with_others(cli):
    write_speeds("mast.csv", wind(size=50))
    first = cli("site.path=mast.csv").runs
    assert "resume=true" in cli("site.path=mast.csv", status=2).err
    assert "command lacks" in cli("site.path=mast.csv", "seed=5", "resume=true", status=2).err
    grown = cli("-m", "site.path=mast.csv", "distribution=weibull,gumbel_min", "resume=true").runs
    assert grown[0]["seconds"] == first[0]["seconds"]
    write_speeds("mast.csv", wind(1, size=50))
    assert "has changed" in cli("site.path=mast.csv", "resume=true", status=2).err
