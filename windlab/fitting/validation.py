"""Scores on readings that the fit has not seen."""

from dataclasses import replace

import numpy as np

from windlab.errors import NotApplicable
from windlab.fitting.resampling import Blocks
from windlab.fitting.solving import score, solve
from windlab.fitting.task import Task
from windlab.metrics.base import Metric


def fold_scores(task: Task) -> dict[str, list[float | None]]:
    """Each metric's score on each fold, from a fit to the other folds that starts afresh."""
    metrics = [metric for metric in task.metrics.values() if not metric.penalised]
    scores: dict[str, list[float | None]] = {metric.name: [] for metric in metrics}
    for training, held_out in Blocks(task.site, task.sample).folds(task.options.folds):
        if training.speeds.size < 3 or held_out.speeds.size < 2:
            raise NotApplicable(
                f"There are too few readings for {task.options.folds} folds. "
                "Lower folds, or set validation=none."
            )
        fitted = solve(replace(task.problem, sample=training), task.optimizer, task.options.seed)
        prediction = fitted.predict(held_out)
        for metric in metrics:
            scores[metric.name].append(score(metric, prediction)[0])
    return scores


def over_folds(metric: Metric, scores: list[float | None]) -> float | None:
    """Likelihoods add up, so that they compare with the in-sample ones; the rest are averaged."""
    known = [value for value in scores if value is not None]
    if len(known) < len(scores):
        return None
    return float(np.sum(known) if metric.likelihood else np.mean(known))
