import json

import pytest
from hydra import compose
from hydra._internal.core_plugins.basic_sweeper import BasicSweeper
from hydra.core.override_parser.overrides_parser import OverridesParser
from omegaconf import OmegaConf
from support import write

from windlab.config.expansion import expand
from windlab.config.schema import CONF_DIR
from windlab.config.session import hydra_session
from windlab.config.sources import Sources, find_sources
from windlab.registry import registry

PAPERS = sorted(
    {file.stem for file in (CONF_DIR / "study").iterdir()} - {"compare", "optimizers", "extremes"}
)


def configs(*arguments, config_dir=None):
    with hydra_session(find_sources(config_dir), []) as composer:
        return expand(composer, list(arguments), True).configs


@pytest.mark.parametrize(
    "arguments",
    [
        ["site=sand_point,greensboro", "distribution=gev,weibull_gamma", "seed=range(2)"],
        ["optimizer=ga,de", "optimizer.crossover=0.2,1", "turbine=nrel_5mw", "site.shear=water"],
        ["distribution.bounds.shape=[1,3]", "distribution.fixed={scale:7}", "metric=glob(cdf_r*)"],
        ["+note=a,b", "site.name=${note}-${seed}", "seed=3", "bin_width=2"],
        ["study=five_distributions", "site.hub_height=30", "distribution=gev", "optimizer=gwo,pso"],
    ],
)
def test_configs_equal_stock_hydras(arguments):
    with hydra_session(Sources(), []) as composer:
        ours = expand(composer, arguments, True).configs
        parsed = OverridesParser.create(composer.loader).parse_overrides(arguments)
        jobs = BasicSweeper.split_arguments(parsed, None)[0]
        stock = [OmegaConf.to_container(compose("config", job), resolve=True) for job in jobs]
    # A glob follows the catalogue's order here, and the alphabet in Hydra.
    assert len(ours) == len(stock)
    assert all(config in ours for config in stock)


def test_a_whole_number_takes_the_type_of_its_key():
    (own,) = configs("optimizer=de", "optimizer.crossover=1", "distribution.bounds.shape=[1,3]")
    typed = own["optimizer"]["crossover"], own["distribution"]["bounds"]["shape"]
    assert json.dumps(typed) == "[1.0, [1.0, 3.0]]"


def test_every_option_composes():
    groups = {"site": 4, "turbine": 5} | {
        g: len(registry().components[g]) for g in ("distribution", "optimizer", "metric")
    }
    for group, count in groups.items():
        assert len(configs(f"{group}=glob(*)")) == count


def test_a_setting_goes_to_the_optimizers_that_have_it_without_repeating_the_others():
    found = [
        config["optimizer"]
        for config in configs("optimizer=auto,gwo", "optimizer.population=10,20")
    ]
    assert [(own["name"], own.get("population")) for own in found] == [
        ("auto", None),
        ("gwo", 10),
        ("gwo", 20),
    ]


def test_studies_follow_their_papers():
    def methods(study):
        return [(c["distribution"]["name"], c["optimizer"]) for c in configs(f"study={study}")]

    assert [len(methods(s)) for s in ("five_distributions", "ten_distributions", "compare")] == [
        30,
        40,
        31,
    ]
    assert {(("_" in name), own["name"]) for name, own in methods("mixtures")} == {
        (False, "mle"),
        (True, "em"),
    }
    four = {own["name"]: own for _, own in methods("four_optimizers")}
    assert (four["gwo"]["population"], four["de"]["population"], four["ga"]["selection"]) == (
        40,
        50,
        "roulette",
    )
    assert {own["name"] for _, own in methods("optimizers")} == set(
        registry().components["optimizer"]
    )


def test_the_command_line_wins_over_a_study():
    (config,) = configs(
        "study=four_optimizers", "distribution=rayleigh", "optimizer=gwo", "optimizer.population=7"
    )
    assert (config["optimizer"]["population"], config["optimizer"]["iterations"]) == (7, 100)
    assert config["distribution"]["bounds"] == {"scale": [0.1, 10]}


def test_a_users_folder_adds_options(cli):
    write("my conf/site/hill.yaml", "path: bundled:greensboro\nname: hill\ncalm_threshold: 1.6\n")
    write("my conf/optimizer/tiny.yaml", "defaults: [gwo, _self_]\npopulation: 5\niterations: 2\n")
    write(
        "my conf/study/mine.yaml",
        "# @package _global_\nrank_by: aic\n"
        "hydra: {sweeper: {params: {distribution: 'gamma,weibull_gev'}}}\n",
    )
    runs = cli("study=mine", "--config-dir", "my conf", "site=hill", "optimizer=tiny").runs
    assert {(r["site"]["name"], r["distribution"], r["evaluations"]) for r in runs} == {
        ("hill", "gamma", 15),
        ("hill", "weibull_gev", 15),
    }
    assert "hill" in cli("list", "site", "--config-dir", "my conf", output=None).out
    assert len(configs("site=glob(*)", config_dir="my conf")) == 5


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("site/greensboro.yaml", "path: a.csv", "Rename"),
        ("site/hill.yaml", "hieght: 3", "hieght"),
        ("site/hill.yaml", "path: [unclosed", "not valid"),
    ],
)
def test_a_users_faulty_file_is_named(cli, file, text, message):
    write(f"mine/{file}", text)
    assert message in cli("--config-dir", "mine", "site=hill", status=2).err


@pytest.mark.parametrize("study", PAPERS)
def test_a_papers_study_has_its_air_density_unless_the_command_gives_the_air(study):
    def densities(*given):
        return {config["site"]["air_density"] for config in configs(f"study={study}", *given)}

    assert densities() == {1.225}
    assert (densities("site.air_density=1.1"), densities("site.elevation=900")) == ({1.1}, {None})


@pytest.mark.parametrize("study", ["five_distributions", "optimizers"])
def test_the_studies_run_woa_as_its_inventors_coded_it(study):
    assert {c["optimizer"].get("variant") for c in configs(f"study={study}")} == {"code", None}
