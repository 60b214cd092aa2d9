"""What a Hydra user tries does what Hydra's docs say, or is refused with a reason."""

import json
import sys
from pathlib import Path

import hydra
import pytest
import yaml
from omegaconf import OmegaConf
from support import findings, read_results, tracked_runs, write

import windlab
import windlab.config
from windlab.config.schema import COMPONENT_GROUPS, CONF_DIR, component_schema
from windlab.registry import registry

SITE, OFF = "site=sand_point", "tracking.enabled=false"
QUICK = ["optimizer=gwo", "optimizer.iterations=3"]


@pytest.mark.parametrize(
    "arguments",
    [
        [
            *QUICK,
            "distribution=gamma",
            "distribution.bounds.shape=[1,9]",
            "site.name=a ${b}",
            "+x=1",
        ],
        [
            "-m",
            "optimizer=gwo,wasp",
            "optimizer.iterations=2,3",
            "distribution=weibull,weibull_gev",
        ],
        [
            "study=four_optimizers",
            "optimizer.iterations=2",
            "turbine=nps_95kw",
            "site.shear=0.1,0.2",
        ],
    ],
)
def test_the_saved_config_repeats_the_command(cli, arguments):
    first = cli(SITE, *arguments)
    assert SITE in yaml.safe_load(Path("out/.hydra/overrides.yaml").read_text())
    saved = yaml.safe_load(Path("out/.hydra/hydra.yaml").read_text())
    assert saved["hydra"]["runtime"]["choices"]["site"] == "sand_point"
    again = cli("--config-path", "out/.hydra", "--config-name", "config", output="again")
    assert findings("again") == findings("out")
    assert again.runs[0]["site"] == first.runs[0]["site"]
    other = cli("-cp", "out/.hydra", "optimizer=mle", "seed=7", output="other").runs
    assert {(run["optimizer"], run["seed"]) for run in other} == {("mle", 7)}


def test_the_config_in_mlflow_repeats_its_run(cli, ready_store):
    runs = cli("-m", SITE, *QUICK, "seed=1,2", "tracking.plots=none", tracked=True).runs
    folder = tracked_runs()[0].download_artifacts(runs[1]["mlflow_run_id"], "")
    cli("--config-path", folder, OFF, output=None)
    assert read_results(next(Path("outputs").iterdir()))["runs"][0]["params"] == runs[1]["params"]


def test_hydras_folders(cli):
    named = "hydra.run.dir=a/${hydra.runtime.choices.distribution} (${seed})"
    cli(SITE, OFF, named, "distribution=gamma", "hydra.output_subdir=.cfg", output=None)
    assert Path("a/gamma (0)/.cfg/config.yaml").exists()
    swept = "hydra.sweep.dir=b/${hydra.job.override_dirname}"
    cli("-m", SITE, OFF, swept, "hydra.run.dir=c", "hydra.output_subdir=null", output=None)
    assert not Path(f"b/{SITE},{OFF}/.hydra").exists()
    assert read_results(f"b/{SITE},{OFF}")["runs"]


def test_an_overlay_sweeps_and_a_root_config_builds_on_windlabs(cli):
    write(
        "lab/experiment/three.yaml",
        "# @package _global_\ndefaults: [{override /optimizer: mle}]\n"
        "hydra: {sweeper: {params: {distribution: 'weibull,gamma,gev'}}}\n",
    )
    write(
        "lab/mine.yaml",
        "defaults: [config, {override site: greensboro}, {override metric: ks}, _self_]\nseed: 4\n"
        "site:\n  name: ${hydra:runtime.choices.site}-${hydra:runtime.choices.distribution}\n",
    )
    runs = cli("--config-dir", "lab", "--config-name", "mine", "+experiment=three").runs
    assert [
        (run["site"]["name"], run["optimizer"], run["metric"], run["seed"]) for run in runs
    ] == [(f"greensboro-{name}", "mle", "ks", 4) for name in ("weibull", "gamma", "gev")]


def test_callbacks_hear_of_the_command_and_of_each_run(cli, monkeypatch, tmp_path):
    write(
        "listener.py",
        "from hydra.experimental.callback import Callback\nheard = []\n"
        "class Own(Callback):\n"
        "    def on_run_start(self, config, **_): heard.append('run')\n"
        "    def on_multirun_start(self, config, **_): heard.append('multirun')\n"
        "    def on_multirun_end(self, config, **_): raise KeyError('deaf')\n"
        "    def on_job_start(self, config, **_):\n"
        "        heard.append(config.hydra.runtime.choices.metric)\n"
        "    def on_job_end(self, config, job_return, **_): heard.append(job_return.status.name)\n",
    )
    monkeypatch.syspath_prepend(tmp_path)
    listening = [SITE, "+hydra.callbacks.own._target_=listener.Own"]
    cli(*listening)
    assert "KeyError: 'deaf'" in cli("-m", *listening, "metric=ks,aic", output="swept").err
    heard = sys.modules.pop("listener").heard
    assert heard == ["run", "nll", "COMPLETED", "multirun", "ks", "COMPLETED", "aic", "COMPLETED"]


def test_the_flags_that_show(cli, monkeypatch):
    def shown(*arguments):
        return cli(*arguments, output=None).out

    linked = "tracking.experiment=${seed}"
    assert "experiment: ${seed}" in shown(linked, "--cfg", "job")
    assert "experiment: '0'" in shown(linked, "--cfg", "job", "--resolve")
    assert yaml.safe_load(shown("optimizer=gwo", "-c", "job", "-p", "optimizer"))["name"] == "gwo"
    section = yaml.safe_load(shown("optimizer=de", "--cfg", "hydra", "--resolve"))["hydra"]
    assert (section["runtime"]["choices"]["optimizer"], section["run"]["dir"][:10]) == (
        "de",
        "outputs/20",
    )
    assert {"hydra", "site"} <= yaml.safe_load(shown("--cfg", "all")).keys()
    # These three go through Hydra's own object, and fail here if a new Hydra changes it.
    assert "optimizer/gwo" in shown("optimizer=gwo", "--info", "defaults")
    assert "hydra_bash_completion" in shown("-sc", "install=bash")
    monkeypatch.setenv("COMP_LINE", "windlab optimizer=gwo optimizer.pop")
    assert shown("-sc", "query=bash").strip() == "optimizer.population="


def test_numbers_come_from_the_environment(cli, monkeypatch):
    for name, value in {"MAST": "40", "ALPHA": "0.2", "SIZE": "5"}.items():
        monkeypatch.setenv(name, value)
    typed = ["site.height=${oc.env:MAST}", "site.shear=${oc.env:ALPHA}", "seed=${oc.env:SIZE}"]
    done = cli("site=demo_mast", *QUICK, *typed, "optimizer.population=${oc.env:SIZE}")
    assert [done.results["sites"][0][key] for key in ("height", "shear")] == [40, 0.2]
    assert json.dumps([done.runs[0][key] for key in ("seed", "evaluations")]) == "[5, 20]"


def test_a_config_is_composed_and_run_in_a_notebook(cli):
    overrides = [SITE, *QUICK, "distribution=gamma", "distribution.fixed.shape=3", "seed=2"]
    with windlab.config.initialize():
        config = hydra.compose("config", overrides)
    assert windlab.fit(config).params == cli(*overrides).runs[0]["params"]
    with pytest.raises(windlab.WindlabError, match="Give it alone"):
        windlab.fit(config, seed=3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("~seed", "every run needs"),
        ("~optimizer", "every run needs"),
        ("-m seed=shuffle(range(1000000000))", "shorter range"),
        ("hydra.job.chdir=true", "hydra.job.chdir cannot be honoured"),
        ("hydra.sweep.subdir=x", "one output folder"),
        ("hydra/job_logging=default", "hydra/job_logging cannot"),
        ("hydra/sweeper=basic", "its own sweeper"),
        ("hydra.run.dir=other", "Give one"),
        ("+hydra.callbacks.own._target_=absent.Own", "absent.Own"),
        ("site.height=${oc.env:NO_SUCH_MAST}", "NO_SUCH_MAST"),
        ("--resolve", "Add --cfg"),
        ("--config-name mine", "no mine.yaml"),
        ("--plugin absent.py", "absent.py"),
        ("time_limit=0", "time_limit"),
    ],
)
def test_what_cannot_be_honoured_is_refused(cli, arguments, message):
    error = cli(SITE, *arguments.split(), status=2).err
    assert (message in error, error.count("\n"), Path("out").exists()) == (True, 1, False), error


@pytest.mark.parametrize("group", COMPONENT_GROUPS)
def test_conf_shows_every_choice_as_the_code_has_it(group):
    files = {file.stem: file for file in (CONF_DIR / group).glob("*.yaml")}
    assert files.keys() == registry().components[group].keys()
    for name, component in registry().components[group].items():
        assert OmegaConf.load(files[name]) == OmegaConf.to_container(component_schema(component))
        assert files[name].read_text("utf-8").startswith(f"# {component.description}\n")


def test_a_copy_of_an_option_is_ones_own_and_a_foreign_key_in_it_is_named(cli):
    text = (CONF_DIR / "optimizer" / "gwo.yaml").read_text()
    write("lab/optimizer/mine.yaml", text.replace("200", "2").replace("50", "6"))
    assert cli("--config-dir", "lab", SITE, "optimizer=mine").runs[0]["evaluations"] == 18
    write("lab/optimizer/mine.yaml", text + "crossover: 0.5\n")
    assert "mine.yaml: 'crossover'" in cli("-cd", "lab", SITE, "optimizer=mine", status=2).err
