"""Ranks among runs on the same readings, and which differences between them are real."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, TypeVar

import numpy as np
from scipy import special

from windlab.arrays import Array, finite_or_none
from windlab.fitting.outcome import Run
from windlab.fitting.task import HELD_OUT, FitOptions
from windlab.metrics.base import Metric

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def as_losses(scores: Any, metric: Metric) -> Array:
    """Scores with lower as better, and a missing one as infinite."""
    return np.fmin(metric.loss(np.array(scores, dtype=float)), np.inf)


def rank(runs: list[Run], rank_by: str, metrics: Mapping[str, Metric]) -> list[Run]:
    """Sets each finished run's rank and chance of ranking first. Returns those runs, best first."""
    metric = metrics[rank_by.removeprefix(HELD_OUT)]
    finished = [run for run in runs if run["status"] == "ok"]
    losses = as_losses([run["scores"].get(rank_by) for run in finished], metric)
    order = np.lexsort(([run["n_parameters"] for run in finished], losses))
    ranked = [finished[index] for index in order]
    for place, run in enumerate(ranked, 1):
        run["rank"] = place
    for rivals in grouped((run for run in ranked if "_draws" in run), _resamples_of).values():
        winners = as_losses([run["_draws"] for run in rivals], metric).argmin(axis=0)
        for index, run in enumerate(rivals):
            run["chance_first"] = float(np.mean(winners == index))
    return ranked


def _resamples_of(run: Run) -> tuple[int, int]:
    return run["seed"], len(run.get("_draws", ()))


def recommend(
    ranked: list[Run], options: FitOptions, metrics: Mapping[str, Metric]
) -> dict[str, Any] | None:
    """The simplest model that is not clearly worse than the best; None without evidence."""
    resampled = [
        run for run in ranked if "_draws" in run and not options.rank_by.startswith(HELD_OUT)
    ]
    if resampled:
        name = options.rank_by
        rivals = [run for run in resampled if _resamples_of(run) == _resamples_of(resampled[0])]
    elif rivals := [run for run in ranked if "_folds" in run]:
        name, folds = HELD_OUT + rivals[0]["_folds"]["metric"], len(rivals[0]["_folds"]["scores"])
        rivals = [run for run in rivals if len(run["_folds"]["scores"]) == folds]
    else:
        return None
    metric = metrics[name.removeprefix(HELD_OUT)]
    scored = [run for run in rivals if run["scores"].get(name) is not None]
    scored.sort(key=lambda run: float(as_losses(run["scores"][name], metric)))
    models = [runs[0] for runs in grouped(scored, lambda run: run["distribution"]).values()]
    if len(models) < 2:
        return None
    losses = as_losses([run["scores"][name] for run in models], metric)
    behind = losses - losses[0]
    if resampled:
        margins = _bootstrap_margins(models, behind, metric, options.confidence)
    else:
        margins = _fold_margins(models, metric, options.confidence)
    rows = [
        {
            "distribution": run["distribution"],
            "optimizer": run["optimizer"],
            "n_parameters": run["n_parameters"],
            "behind": float(gap),
            "low": finite_or_none(gap - margin),
            "high": finite_or_none(gap + margin),
            "clearly_worse": not gap <= margin,
        }
        for run, gap, margin in zip(models, behind, margins, strict=True)
    ]
    choice = min((row for row in rows if not row["clearly_worse"]), key=lambda r: r["n_parameters"])
    method = "block bootstrap" if resampled else "held-out folds"
    return {
        "distribution": choice["distribution"],
        "best": rows[0]["distribution"],
        "score": name,
        "method": method,
        "confidence": options.confidence,
        "reason": _explain(choice, rows, name, f"{options.confidence:.0%} interval, {method}"),
        "models": rows,
    }


@np.errstate(invalid="ignore")
def _bootstrap_margins(
    models: list[Run], behind: Array, metric: Metric, confidence: float
) -> Array:
    """Half-widths that hold for all rivals at once, since the best was picked from among them."""
    draws = as_losses([run["_draws"] for run in models], metric)
    deviations = draws - draws[0] - behind[:, None]
    usable = np.isfinite(deviations)
    deviations = np.where(usable, deviations, 0)
    spreads = np.sqrt((deviations**2).sum(axis=1) / usable.sum(axis=1))
    extremes = np.nan_to_num(np.abs(deviations) / spreads[:, None]).max(axis=0)
    return np.append(0, spreads[1:] * np.quantile(extremes, confidence))


def _fold_margins(models: list[Run], metric: Metric, confidence: float) -> Array:
    """Half-widths of a paired t interval over the folds."""
    scores = as_losses([run["_folds"]["scores"] for run in models], metric)
    folds = scores.shape[1]
    error = (scores - scores[0]).std(axis=1, ddof=1) / np.sqrt(folds)
    factor = special.stdtrit(folds - 1, (1 + confidence) / 2) * (folds if metric.likelihood else 1)
    return np.asarray(error * factor)


def _explain(choice: dict[str, Any], rows: list[dict[str, Any]], name: str, basis: str) -> str:
    def deficit(row: dict[str, Any]) -> str:
        interval = (
            "" if row["low"] is None else f" ({row['low']:.2g} to {row['high']:.2g}; {basis})"
        )
        return f"{row['behind']:.2g}{interval}"

    best, count = rows[0], choice["n_parameters"]
    simpler = [row for row in rows if row["n_parameters"] < count]
    if choice is not best:
        return (
            f"{choice['distribution']} is the simplest model that is not clearly worse than the "
            f"best. It has {count} parameter{'s' * (count != 1)} to the {best['n_parameters']} of "
            f"{best['distribution']}, and trails it on {name} by {deficit(choice)}, which may be "
            "chance."
        )
    if not simpler:
        return f"{best['distribution']} has the best {name}, and no rival has fewer parameters."
    return (
        f"{best['distribution']} has the best {name}, and every simpler model is clearly worse: "
        f"the nearest, {simpler[0]['distribution']}, trails by {deficit(simpler[0])}."
    )
