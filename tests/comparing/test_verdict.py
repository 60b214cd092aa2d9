from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

from windlab.comparing.verdict import holm, verdict
from windlab.fitting.run import Run
from windlab.fitting.task import FitOptions, Task


def verdict_on(gaps, evaluations=lambda name: 1000):
    """`gaps` maps each optimizer to an array of (problems, seeds)."""

    def run(name, seed, gap):
        methods = (SimpleNamespace(name=n) for n in ("weibull", name, "nll"))
        return Run(
            Task(None, *methods, {}, None, FitOptions(seed)), "ok", optimality_gap=gap,
            tolerance=1.0, seconds=2.0, evaluations=evaluations(name),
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
    assert "unequal" not in " ".join(found.conclusion)


@pytest.mark.parametrize("problems", [1, 4])
def test_ties_and_unequal_budgets_are_said_plainly(problems):
    gaps = dict.fromkeys("abc", np.zeros((problems, 3)))
    conclusion = " ".join(verdict_on(gaps, lambda name: 1000 * (1 + (name == "a"))).conclusion)
    assert "no difference" in conclusion
    assert "budgets were unequal" in conclusion


def test_an_overall_difference_is_not_denied_for_want_of_a_pair():
    gaps = {name: np.full((5, 3), gap) for name, gap in {"a": 1.0, "b": 2.0, "c": 3.0}.items()}
    found = verdict_on(gaps)
    assert not any(pair.shown for pair in found.pairs)
    assert "the optimizers differ, and a has the best mean rank" in found.conclusion[0]


def test_one_seed_gives_no_verdict():
    assert verdict_on({"a": np.ones((3, 1)), "b": np.ones((3, 1))}) is None
