import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats
from support import findings

FIT = ("-m", "site=sand_point", "optimizer=de", "metric=quantile_mae", "optimizer.budget=400")
POPULATION = "optimizer.population=int(interval(5,100))"
BRIEF = (*FIT, POPULATION, "seed=0,1", "workers=1")


def test_the_winner_holds_on_fresh_seeds_and_can_be_reused(cli):
    done = cli(*FIT, POPULATION, "seed=range(5)", "trials=25", "workers=1", figures=True)
    tuning = done.results["tuning"]
    best = tuning["best"]["optimizer.population"]

    def gaps(population, seeds):
        return [
            run["optimality_gap"] / run["tolerance"]
            for run in done.runs
            if run["optimizer_options"]["population"] == population and run["seed"] in seeds
        ]

    tuned, default = gaps(best, range(5, 25)), gaps(50, range(5, 25))
    assert (len(tuned), len(default), len(tuning["trials"])) == (20, 20, 25)
    assert np.median(tuned) < np.median(default) / 3
    assert tuning["check"]["default"]["median_gap"] == pytest.approx(np.median(default))
    assert tuning["check"]["p"] == pytest.approx(stats.mannwhitneyu(tuned, default).pvalue, rel=0.1)
    scores = [trial["score"] for trial in tuning["trials"]]
    assert min(scores) == pytest.approx(stats.gmean(np.maximum(gaps(best, range(5)), 1e-3)))
    assert "the gain is real" in " ".join(done.out.split())
    assert f"Tuned settings: optimizer.population={best}" in done.out
    assert {"tuning", "tuning_effects"} <= {path.stem for path in Path("out/figures").iterdir()}

    (again,) = cli("--config-dir", "out", "--config-name", "tuned", *FIT[1:], output="again").runs
    assert again["optimizer_options"]["population"] == best


def test_a_search_repeats_and_goes_on_where_it_ended(cli):
    whole = cli(*BRIEF, "trials=12").results["tuning"]
    saved = ("--config-path", str(Path("out/.hydra").absolute()), "--config-name", "config")
    assert cli(*saved, output="repeated").results["tuning"] == whole
    assert findings("repeated") == findings("out")

    early = cli(*BRIEF, "trials=8", output="resumed").runs
    resumed = cli(*BRIEF, "trials=12", "resume=true", output="resumed")
    assert resumed.results["tuning"] == whole
    seconds = {run["seconds"] for run in resumed.runs}
    assert all(run["seconds"] in seconds for run in early if run["seed"] < 2)
    other = [word.replace("100", "90") for word in BRIEF]
    assert "output_dir" in cli(*other, "trials=12", "resume=true", status=2, output="resumed").err


def test_sites_share_one_score_and_a_log_scale_is_honoured(cli):
    factor = "optimizer.factor=tag(log,interval(0.0001,1))"
    done = cli(*FIT, "site=sand_point,greensboro", factor, "trials=8", "workers=1")
    trials = done.results["tuning"]["trials"]
    assert np.median([trial["settings"]["optimizer.factor"] for trial in trials]) < 0.2
    first = trials[0]["settings"]["optimizer.factor"]
    own = [r for r in done.runs if (r["optimizer_options"]["factor"], r["seed"]) == (first, 0)]
    gaps = [run["optimality_gap"] / run["tolerance"] for run in own]
    assert (len(own), trials[0]["score"]) == (2, pytest.approx(stats.gmean(gaps)))


def test_a_setting_without_effect_shows_no_gain(cli):
    done = cli(*FIT, "optimizer.patience=int(interval(500,900))", "trials=2", "workers=1")
    assert not done.results["tuning"]["check"]["real_gain"]
    assert "no gain is shown" in json.dumps(done.results["tuning"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((POPULATION,), "trials=25"),
        (("trials=5",), "nothing to search"),
        (("optimizer.population=int(interval(9,5))", "trials=5"), "empty"),
        (("optimizer.population=int(interval(5.2,5.8))", "trials=5"), "optimizer.population"),
        (("optimizer.population=interval(5,100)", "trials=5"), "int(interval(5,100))"),
        (("optimizer.population=int(interval(1,100))", "trials=5"), "from 4 to"),
        (("optimizer.factor=tag(log,interval(0,1))", "trials=5"), "log"),
        (("optimizer.inertia=interval(0,1)", "trials=5"), "inertia"),
        (("site.hub_height=interval(30,90)", "trials=5"), "site.hub_height"),
        ((POPULATION, "trials=0"), "trials"),
    ],
)
def test_a_search_that_cannot_be_made_is_refused(cli, arguments, message):
    assert message in cli(*FIT, *arguments, status=2).err
