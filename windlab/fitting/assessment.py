"""From a Task to its Run: solve it, then score the solution and say how far to trust it."""

import time
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from windlab.arrays import finite_or_none
from windlab.errors import NotApplicable, WindlabError, describe
from windlab.fitting.bootstrap import Bootstrap
from windlab.fitting.degeneracy import degeneracy
from windlab.fitting.run import Run
from windlab.fitting.solving import (
    bound_warnings,
    model_descriptors,
    precision_warnings,
    resource_figures,
    score,
    solve,
)
from windlab.fitting.task import HELD_OUT, Task
from windlab.fitting.validation import fold_scores, over_folds
from windlab.metrics.base import Metric
from windlab.metrics.cumulative import ks_critical_value
from windlab.optimizers.auto import Auto
from windlab.optimizers.base import Solution
from windlab.resource.descriptors import Figures

#: The best known objective of each problem that has been solved, by a key that identifies it.
Yardsticks = dict[str, float | None]

_CURVE_POINTS = 20


def attempt(task: Task, yardsticks: Yardsticks, problem_key: str) -> Run:
    """Whatever goes wrong becomes the run's status and reason."""
    try:
        try:
            _ = task.sample
        except WindlabError as error:  # one part of a split may be too small to fit
            raise NotApplicable(str(error)) from error
        solution, seconds = timed_solve(task)
        if task.optimizer.exact or problem_key not in yardsticks:
            yardsticks[problem_key] = best_known(task, solution)
        return assess(task, solution, seconds, yardsticks[problem_key])
    except (Exception, SystemExit) as error:
        skipped = isinstance(error, NotApplicable)
        return Run(task, "skipped" if skipped else "failed", describe(error))


def timed_solve(task: Task) -> tuple[Solution, float]:
    problem, started = task.problem, time.perf_counter()
    return solve(problem, task.optimizer, task.options.seed), time.perf_counter() - started


def best_known(task: Task, solution: Solution) -> float | None:
    """The optimum of the objective within the box that this optimizer was given."""
    with suppress(WindlabError):
        best = solution if task.optimizer.exact else solve(task.problem, Auto(), 0)
        return score(task.metric, best.predict())[0]
    return None


def gap_to(best: float | None, objective: float | None, metric: Metric) -> float | None:
    if objective is None or best is None:
        return None
    return max(0.0, float(metric.loss(np.array(objective - best))))


def assess(
    task: Task, solution: Solution, seconds: float, best: float | None, rivals: bool = True
) -> Run:
    """Without `rivals`, the work that serves only to compare runs is left out."""
    prediction, solved, options = solution.predict(), solution.problem.metric, task.options
    folds = fold_scores(task) if options.validation == "blocks" else {}
    resampled = options.uncertainty == "bootstrap" and not task.site.is_table
    bootstrap = Bootstrap(task, solution) if resampled else None
    metrics = {**task.metrics, task.metric.name: task.metric}
    scored = {name: score(metric, prediction) for name, metric in metrics.items()}
    for name, values in folds.items():
        total = over_folds(metrics[name], values)
        reason = scored[name][1] or f"in a held-out fold, {metrics[name].undefined}"
        scored[HELD_OUT + name] = total, reason if total is None else None

    objective, curve = scored[task.metric.name][0], convergence(solution)
    tolerance, reached = task.metric.tolerance(best or 0, task.sample.n), None
    gap = gap_to(best, objective, task.metric)
    if best is not None and gap is not None and gap <= tolerance:
        near = (n for n, value in curve if task.metric.loss(np.array(value - best)) <= tolerance)
        reached = next(near if solved is task.metric else iter(()), solution.evaluations)
    own = solution.warnings or list(bound_warnings(solution) if solution.searched else ())
    degenerate = degeneracy(solution.problem, solution.params, solution.searched)
    flag = degenerate and f"This fit is degenerate, and not to be used: {degenerate}."
    own = [*filter(None, [flag, *own, *precision_warnings(solution), solved.caveat])]
    picks = np.linspace(0, len(curve) - 1, min(_CURVE_POINTS, len(curve)))
    figures = resource_figures(prediction, task)
    return Run(
        task,
        "ok",
        params=solution.named,
        objective=objective,
        scores={name: value for name, (value, _) in scored.items()},
        evaluations=solution.evaluations,
        seconds=seconds,
        warnings=(*own, *task.site.warnings, *_advice(task, solution, bootstrap)),
        n_parameters=len(task.problem.free),
        missing_scores={name: reason for name, (_, reason) in scored.items() if reason},
        ks_critical_value=ks_critical_value(task.sample.n),
        fit_warnings=tuple(own),
        best_known=best,
        optimality_gap=gap,
        tolerance=tolerance,
        evaluations_to_optimum=reached,
        calms_in_curve=solved.includes_calms,
        resource=Figures(**{name: finite_or_none(value) for name, value in figures.items()}),
        descriptors=model_descriptors(prediction, task.site.air_density),
        convergence_metric=solved.name if curve else None,
        convergence=tuple(curve[round(pick)] for pick in picks),
        degenerate=degenerate,
        intervals=bootstrap.intervals() if bootstrap else {},
        block_length=bootstrap.resamples.block_length if bootstrap else 0,
        draws=bootstrap.ranking_scores() if bootstrap and rivals else (),
        trace=np.reshape(curve, (-1, 2)),
    )


def convergence(solution: Solution) -> list[tuple[int, float]]:
    """The best score of the searched metric at each improvement, by evaluations so far."""
    if not solution.trace:
        return []
    metric, (counts, losses) = solution.problem.metric, np.transpose(solution.trace)
    # The search may have seen an approximate score, so the curve is anchored to the exact one.
    values, exact = metric.loss(losses), score(metric, solution.predict())[0]
    values = values if exact is None else values - values[-1] + exact
    return list(zip(counts.astype(int).tolist(), values.tolist(), strict=True))


def _advice(task: Task, solution: Solution, bootstrap: Bootstrap | None) -> Iterator[str]:
    """How the readings suit the chosen methods."""
    site, options = task.site, task.options
    if site.maxima and task.distribution.law_of_maxima != site.maxima.kind:
        yield (
            "Such maxima do not tend to this family, so its 50-year speed may be far off. "
            "study=extremes fits those that they do tend to."
        )
    if site.rounding.coarse and not site.maxima and not solution.problem.metric.includes_calms:
        yield (
            f"The readings are coarse ({site.rounding.label}), which biases a fit that takes "
            "them as exact. metric=binned_nll allows for the rounding and the calms."
        )
    if (bootstrap or options.validation == "blocks") and site.time is None:
        yield "The readings have no usable times, so blocks follow the order of the file."
    if options.uncertainty == "bootstrap" and not bootstrap:
        yield "There are no intervals: they need a time series, and this is a frequency table."
    if bootstrap and not site.maxima and bootstrap.resamples.blocks < 15:
        yield (
            f"The record holds few independent spells of weather, so the "
            f"{options.confidence:.0%} intervals are likely too narrow."
        )
    yield from filter(
        None, [task.turbine_here[1], *(task.turbine.warnings if task.turbine else ())]
    )
