"""Ranks among runs on the same readings."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from windlab.arrays import Array, grouped
from windlab.fitting.run import Run
from windlab.metrics.base import Metric


def as_losses(scores: Any, metric: Metric) -> Array:
    """Scores with lower as better, and a missing one as infinite."""
    return np.fmin(metric.loss(np.array(scores, dtype=float)), np.inf)


def rank(runs: Iterable[Run], metric: Metric) -> list[Run]:
    """The finished runs, best first. A tie goes to the one with fewer parameters."""
    finished = [run for run in runs if run.status == "ok"]
    losses = as_losses([run.ranking_score for run in finished], metric)
    sizes = np.array([run.n_parameters for run in finished])
    return [finished[index] for index in np.lexsort((sizes, losses))]


def paired(ranked: list[Run]) -> list[list[Run]]:
    """The sets of runs that were refitted to the same resamples."""
    resampled = (run for run in ranked if run.draws)
    return list(grouped(resampled, lambda run: (run.seed, len(run.draws))).values())


def chances_of_first(ranked: list[Run], metric: Metric) -> dict[Run, float]:
    chances: dict[Run, float] = {}
    for rivals in paired(ranked):
        winners = as_losses([run.draws for run in rivals], metric).argmin(axis=0)
        chances |= {run: float(np.mean(winners == index)) for index, run in enumerate(rivals)}
    return chances
