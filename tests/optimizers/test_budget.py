"""Any search ends at exactly its budget, also one that another library drives."""

from dataclasses import dataclass

import pytest
from scipy import optimize
from support import wind

import windlab
from windlab.hooks import Metaheuristic, setting
from windlab.testing import check_optimizer


@dataclass(frozen=True)
class Annealing(Metaheuristic):
    """scipy's own loop."""

    name = "annealing"
    steps: list[int] = setting([3, 1000], 1)  # noqa: RUF009

    def minimize(self, search, rng):
        for most in self.steps:
            optimize.dual_annealing(
                search.loss, [*zip(search.lower, search.upper, strict=True)], maxiter=most, seed=rng
            )


@pytest.mark.parametrize("optimizer", ["ga", "pso", "de", "gwo", "woa", "nna", Annealing])
@pytest.mark.parametrize("budget", [7, 437])
def test_the_budget_is_spent_exactly(optimizer, budget):
    settings = {"budget": budget, "population": 12, "iterations": 2}
    assert (
        windlab.fit(wind(), optimizer=optimizer, optimizer_options=settings).evaluations == budget
    )


def test_another_librarys_loop_reaches_the_optimum_and_heeds_the_shared_settings():
    def fit(**settings):
        return windlab.fit(wind(), optimizer=Annealing(), optimizer_options=settings)

    check_optimizer(Annealing(population=10))
    assert fit(budget=2000).optimality_gap < 1e-3
    assert fit(budget=900, steps=[1]).evaluations == 900
    assert fit(population=10, iterations=9).evaluations == 100
    assert fit(budget=5000, target=1e9).evaluations == 1
    assert fit(budget=5000, patience=2).evaluations < 1000
    for wrong, message in (
        ({"steps": 3}, "a list"),
        ({"steps": [0]}, "Each item"),
        ({"budget": 9, "polish": True}, "overspend"),
    ):
        with pytest.raises(windlab.WindlabError, match=message):
            fit(**wrong)
