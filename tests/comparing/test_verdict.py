from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

from windlab.comparing.budgets import anytime
from windlab.comparing.verdict import holm, verdict
from windlab.fitting.run import Run
from windlab.fitting.task import FitOptions, Task


def verdict_on(gaps):
    """`gaps` maps each optimizer to an array of (problems, seeds)."""

    def run(name, seed, gap):
        methods = (SimpleNamespace(name=n, allowance=int) for n in ("weibull", name, "nll"))
        return Run(
            Task(None, *methods, {}, None, FitOptions(seed)), "ok", optimality_gap=gap,
            tolerance=1.0, seconds=2.0, evaluations=1000,
            evaluations_to_optimum=250 if gap <= 1 else None,
        )  # fmt: skip

    return verdict(
        [run(name, *item) for name, row in zip(gaps, rows, strict=True) for item in enumerate(row)]
        for rows in zip(*gaps.values(), strict=True)
    )


def test_holm():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])


def test_a_clear_loser_is_shown_and_equals_are_not_told_apart():
    rng = np.random.default_rng(0)
    gaps = {
        "a": 2 * rng.random((12, 5)),
        "b": 2 * rng.random((12, 5)),
        "c": 5 + rng.random((12, 5)),
    }
    found = verdict_on(gaps)
    expected = stats.friedmanchisquare(*(np.median(table, axis=1) for table in gaps.values()))
    assert found.friedman.p == pytest.approx(expected.pvalue)
    assert {(p.better, p.worse) for p in found.pairs if p.shown} == {
        ("a", "c"),
        ("b", "c"),
    }
    assert found.mean_ranks[-1].mean_rank == 3
    first = found.problems[0, "weibull/nll", "a"]
    assert first.median_gap == np.median(gaps["a"][0])
    assert first.share_reached == np.mean(gaps["a"][0] <= 1)
    assert first.seconds_to_optimum == 0.5
    assert (found.shared_budget, found.alike()) == (None, [range(2)])


@pytest.mark.parametrize("problems", [1, 4])
def test_ties_are_said_plainly(problems):
    gaps = dict.fromkeys("abc", np.zeros((problems, 3)))
    assert "no difference" in verdict_on(gaps).conclusion[0]


def test_an_overall_difference_is_not_denied_for_want_of_a_pair():
    gaps = {name: np.full((5, 3), gap) for name, gap in {"a": 1.0, "b": 2.0, "c": 3.0}.items()}
    found = verdict_on(gaps)
    assert not any(pair.shown for pair in found.pairs)
    assert "the optimizers differ, and a has the best mean rank" in found.conclusion[0]


def test_one_seed_gives_no_verdict():
    assert verdict_on({"a": np.ones((3, 1)), "b": np.ones((3, 1))}) is None


def test_unequal_budgets_are_compared_at_the_one_that_all_share(cli):
    """DE's course does not depend on its budget, so cutting a run short equals a shorter run."""
    sweep = ("-m", "site=sand_point", "optimizer=de", "metric=quantile_mae", "seed=range(4)")
    done = cli(*sweep, "optimizer.budget=500,5000", figures=True)
    found = done.results["verdict"]
    assert found["shared_budget"] == 500
    assert "all are compared after 500" in " ".join(done.out.split())
    short = [r["optimality_gap"] / r["tolerance"] for r in done.runs if r["evaluations"] == 500]
    gaps = [row["relative_gap"] for row in found["mean_ranks"]]
    assert gaps == pytest.approx([np.median(short)] * 2, rel=1e-6)
    assert {"anytime", "mean_ranks"} <= {path.stem for path in Path("out/figures").iterdir()}


def test_the_study_of_optimizers_gives_each_search_the_same_budget(cli):
    study = ("study=optimizers", "site=sand_point", "distribution=weibull", "metric=nll")
    runs = cli(*study, "seed=0,1", "workers=1").runs
    assert {run["evaluations"] for run in runs if "budget" in run["optimizer_options"]} == {10_000}


def test_the_anytime_curve_is_the_share_of_targets_reached():
    task = Task(None, None, None, SimpleNamespace(name="nll"), {}, None, FitOptions())
    trace = np.array([[10, 1e6], [100, 11.0], [1000, 0.0]])
    run = Run(
        task, "ok", optimality_gap=0.0, tolerance=1.0, evaluations=1000, trace=trace,
        convergence_metric="nll",
    )  # fmt: skip
    curves = anytime(["a"], [{"a": [run]}])
    counts = curves.evaluations
    # Ten of the 26 targets, from 1000 down to 15.8, lie above a gap of 11.
    assert curves.shares["a"] == pytest.approx(
        np.select([counts < 100, counts < 1000], [0, 10 / 26], 1)
    )
