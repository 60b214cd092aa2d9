"""Which model to use: the simplest that is not clearly worse than the best."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from windlab.arrays import Array, finite_or_none, grouped
from windlab.comparing.ranking import as_losses, paired
from windlab.fitting.run import Run
from windlab.fitting.task import HELD_OUT
from windlab.metrics.base import Metric


@dataclass(frozen=True)
class Rival:
    """How far one model is `behind` the best, with an interval from `low` to `high`."""

    distribution: str
    optimizer: str
    n_parameters: int
    behind: float
    low: float | None
    high: float | None
    clearly_worse: bool


@dataclass(frozen=True)
class Recommendation:
    distribution: str
    best: str
    score: str
    method: str
    confidence: float
    reason: str
    models: list[Rival]


def recommend(ranked: list[Run]) -> Recommendation | None:
    """None without intervals or held-out scores."""
    resampled = paired(ranked)
    if resampled and not ranked[0].task.options.rank_by.startswith(HELD_OUT):
        rivals, method = resampled[0], "block bootstrap"
        name, metric = rivals[0].task.options.rank_by, rivals[0].task.ranking_metric
    elif rivals := [run for run in ranked if run.folds]:
        rivals = [run for run in rivals if len(run.folds) == len(rivals[0].folds)]
        metric, method = rivals[0].task.fold_metric, "held-out folds"
        name, resampled = HELD_OUT + metric.name, []
    else:
        return None
    scored = [run for run in rivals if run.scores.get(name) is not None]
    scored.sort(key=lambda run: float(as_losses(run.scores[name], metric)))
    models = [runs[0] for runs in grouped(scored, lambda run: run.distribution).values()]
    if len(models) < 2:
        return None
    losses = as_losses([run.scores[name] for run in models], metric)
    behind, confidence = losses - losses[0], models[0].task.options.confidence
    if resampled:
        margins = _bootstrap_margins(models, behind, metric, confidence)
    else:
        margins = _fold_margins(models, metric, confidence)
    rows = [
        Rival(
            run.distribution, run.optimizer, run.n_parameters, float(gap),
            finite_or_none(gap - margin), finite_or_none(gap + margin), not gap <= margin,
        )
        for run, gap, margin in zip(models, behind, margins, strict=True)
    ]  # fmt: skip
    choice = min((row for row in rows if not row.clearly_worse), key=lambda row: row.n_parameters)
    reason = _explain(choice, rows, name, f"{confidence:.0%} interval, {method}")
    best = rows[0].distribution
    return Recommendation(choice.distribution, best, name, method, confidence, reason, rows)


@np.errstate(invalid="ignore")
def _bootstrap_margins(
    models: list[Run], behind: Array, metric: Metric, confidence: float
) -> Array:
    """Half-widths that hold for all rivals at once, since the best was picked from among them."""
    draws = as_losses([run.draws for run in models], metric)
    deviations = draws - draws[0] - behind[:, None]
    usable = np.isfinite(deviations)
    deviations = np.where(usable, deviations, 0)
    spreads = np.sqrt((deviations**2).sum(axis=1) / usable.sum(axis=1))
    extremes = np.nan_to_num(np.abs(deviations) / spreads[:, None]).max(axis=0)
    return np.append(0, spreads[1:] * np.quantile(extremes, confidence))


def _fold_margins(models: list[Run], metric: Metric, confidence: float) -> Array:
    """Half-widths of a paired t interval over the folds."""
    scores = as_losses([run.folds for run in models], metric)
    folds = scores.shape[1]
    error = (scores - scores[0]).std(axis=1, ddof=1) / np.sqrt(folds)
    factor = special.stdtrit(folds - 1, (1 + confidence) / 2) * (folds if metric.likelihood else 1)
    return np.asarray(error * factor)


def _explain(choice: Rival, rows: list[Rival], name: str, basis: str) -> str:
    def deficit(row: Rival) -> str:
        interval = "" if row.low is None else f" ({row.low:.2g} to {row.high:.2g}; {basis})"
        return f"{row.behind:.2g}{interval}"

    best, count = rows[0], choice.n_parameters
    simpler = [row for row in rows if row.n_parameters < count]
    if choice is not best:
        return (
            f"{choice.distribution} is the simplest model that is not clearly worse than the "
            f"best. It has {count} parameter{'s' * (count != 1)} to the {best.n_parameters} of "
            f"{best.distribution}, and trails it on {name} by {deficit(choice)}, which may be "
            "chance."
        )
    if not simpler:
        return f"{best.distribution} has the best {name}, and no rival has fewer parameters."
    return (
        f"{best.distribution} has the best {name}, and every simpler model is clearly worse: "
        f"the nearest, {simpler[0].distribution}, trails by {deficit(simpler[0])}."
    )
