"""One finished fit, with all that is reported of it."""

import time
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from windlab.arrays import finite_or_none
from windlab.errors import NotApplicable, WindlabError, describe
from windlab.fitting.bootstrap import Bootstrap
from windlab.fitting.model import model_descriptors, resource_figures, score, solve
from windlab.fitting.task import HELD_OUT, Task
from windlab.fitting.validation import fold_scores, over_folds
from windlab.metrics.cumulative import ks_critical_value
from windlab.optimizers.auto import Auto

#: A run as results.json holds it. Keys that start with `_` are for ranking, and are not written.
Run = dict[str, Any]
#: The best known objective of each problem that has been solved, by a key that identifies it.
Yardsticks = dict[str, float | None]

_CURVE_POINTS = 20


class Outcome:
    """Fits on creation. Whatever takes further work is computed when first asked for."""

    def __init__(
        self, task: Task, yardsticks: Yardsticks | None = None, problem_key: str = ""
    ) -> None:
        self.task, self._problem_key = task, problem_key
        self._yardsticks = {} if yardsticks is None else yardsticks
        problem = task.problem
        started = time.perf_counter()
        self.model = solve(problem, task.optimizer, task.options.seed)
        self.seconds = time.perf_counter() - started
        self.objective = score(task.metric, self.model.prediction)[0]
        self.fold_scores = fold_scores(task) if task.options.validation == "blocks" else {}
        resampled = task.options.uncertainty == "bootstrap"
        self.bootstrap = Bootstrap(task, self.model) if resampled else None

    @cached_property
    def _scored(self) -> dict[str, tuple[float | None, str | None]]:
        metrics = {**self.task.metrics, self.task.metric.name: self.task.metric}
        scored = {name: score(metric, self.model.prediction) for name, metric in metrics.items()}
        for name, values in self.fold_scores.items():
            total = over_folds(metrics[name], values)
            reason = scored[name][1] or f"in a held-out fold, {metrics[name].undefined}"
            scored[HELD_OUT + name] = total, reason if total is None else None
        return scored

    @property
    def scores(self) -> dict[str, float | None]:
        return {name: value for name, (value, _) in self._scored.items()}

    @property
    def missing_scores(self) -> dict[str, str]:
        return {name: reason for name, (_, reason) in self._scored.items() if reason}

    @cached_property
    def resource(self) -> dict[str, float | None]:
        density, turbine = self.task.site.air_density[0], self.task.turbine_here[0]
        figures = resource_figures(self.model.prediction, density, turbine)
        return {name: finite_or_none(values) for name, values in figures.items()}

    @cached_property
    def descriptors(self) -> dict[str, float | None]:
        return model_descriptors(self.model.prediction, self.task.site.air_density[0])

    @cached_property
    def best_known(self) -> float | None:
        """The optimum of the objective within the box that this optimizer was given."""
        task = self.task
        if task.optimizer.exact:
            self._yardsticks[self._problem_key] = self.objective
        elif self._problem_key not in self._yardsticks:
            try:
                best = score(task.metric, solve(task.problem, Auto(), 0).prediction)[0]
            except WindlabError:
                best = None
            self._yardsticks[self._problem_key] = best
        return self._yardsticks[self._problem_key]

    @property
    def optimality_gap(self) -> float | None:
        if self.objective is None or self.best_known is None:
            return None
        return max(0.0, float(self.task.metric.loss(np.array(self.objective - self.best_known))))

    @cached_property
    def convergence(self) -> list[tuple[int, float]]:
        """The best score of the searched metric at each improvement, by evaluations so far."""
        trace, metric = self.model.solution.trace, self.model.searched.metric
        if not trace:
            return []
        counts, losses = np.transpose(trace)
        values = metric.loss(losses)
        # The search may have seen an approximate score, so the curve is anchored to the exact one.
        exact = (
            self.objective
            if metric is self.task.metric
            else score(metric, self.model.prediction)[0]
        )
        values = values if exact is None else values - values[-1] + exact
        return list(zip(counts.astype(int).tolist(), values.tolist(), strict=True))

    @property
    def _tolerance(self) -> float:
        return self.task.metric.tolerance(self.best_known or 0, self.task.sample.n)

    def _evaluations_to_optimum(self) -> int | None:
        gap, best, metric = self.optimality_gap, self.best_known, self.task.metric
        if gap is None or best is None or gap > (tolerance := self._tolerance):
            return None
        curve = self.convergence if self.model.searched.metric is metric else []
        reached = (
            count for count, value in curve if metric.loss(np.array(value - best)) <= tolerance
        )
        return next(reached, self.model.solution.evaluations)

    @cached_property
    def fit_warnings(self) -> list[str]:
        """About this fit alone."""
        caveat = self.model.searched.metric.caveat
        own = self.model.solution.warnings or list(self.model.bound_warnings())
        return [*own, *([caveat] if caveat else [])]

    @property
    def data_warnings(self) -> list[str]:
        """About the readings, and how they suit the chosen methods."""
        return [*self.task.site.warnings, *self._advice()]

    def _advice(self) -> Iterator[str]:
        site, options = self.task.site, self.task.options
        if site.rounding.coarse and not self.model.calms_in_curve:
            yield (
                f"The readings are coarse ({site.rounding.label}), which biases a fit that takes "
                "them as exact. metric=binned_nll allows for the rounding and the calms."
            )
        if (self.bootstrap or self.fold_scores) and site.readings.time is None:
            yield "The readings have no usable times, so blocks follow the order of the file."
        if self.bootstrap and site.speed.size < 15 * self.bootstrap.resamples.block_length:
            yield (
                f"The record holds few independent spells of weather, so the "
                f"{options.confidence:.0%} intervals are likely too narrow."
            )
        if warning := self.task.turbine_here[1]:
            yield warning

    def as_run(self) -> Run:
        evaluations, to_optimum = self.model.solution.evaluations, self._evaluations_to_optimum()
        picks = np.linspace(0, len(self.convergence) - 1, min(_CURVE_POINTS, len(self.convergence)))
        run = blank_run(self.task) | {
            "status": "ok",
            "params": self.model.params,
            "n_parameters": len(self.task.problem.free),
            "objective": self.objective,
            "scores": self.scores,
            "missing_scores": self.missing_scores,
            "ks_critical_value": ks_critical_value(self.task.sample.n),
            "evaluations": evaluations,
            "seconds": self.seconds,
            "warnings": [*self.fit_warnings, *self.data_warnings],
            "fit_warnings": self.fit_warnings,
            "best_known": self.best_known,
            "optimality_gap": self.optimality_gap,
            "tolerance": self._tolerance,
            "evaluations_to_optimum": to_optimum,
            "calms_in_curve": self.model.calms_in_curve,
            "resource": self.resource,
            "descriptors": self.descriptors,
            "convergence_metric": self.model.searched.metric.name if self.convergence else None,
            "convergence": [list(self.convergence[round(pick)]) for pick in picks],
        }
        if self.fold_scores:
            judged = "nll" if self.task.ranking_metric.penalised else self.task.ranking_metric.name
            run["_folds"] = {"metric": judged, "scores": self.fold_scores[judged]}
        if self.bootstrap:
            run["intervals"] = self.bootstrap.intervals
            run["confidence"] = self.task.options.confidence
            run["block_length"] = self.bootstrap.resamples.block_length
            run["_draws"] = self.bootstrap.ranking_scores()
        return run


def blank_run(task: Task) -> Run:
    return {
        "status": "failed",
        "reason": None,
        "rank": None,
        "distribution": task.distribution.name,
        "optimizer": task.optimizer.name,
        "metric": task.metric.name,
        "seed": int(task.options.seed),
        "params": {},
        "objective": None,
        "scores": {},
        "evaluations": 0,
        "seconds": 0.0,
        "warnings": [],
    }


def attempt(task: Task, yardsticks: Yardsticks | None = None, problem_key: str = "") -> Run:
    """The run of a task. Whatever goes wrong becomes its status and reason."""
    try:
        try:
            _ = task.sample
        except WindlabError as error:  # one part of a split may be too small to fit
            raise NotApplicable(str(error)) from error
        return Outcome(task, yardsticks, problem_key).as_run()
    except (Exception, SystemExit) as error:
        status = "skipped" if isinstance(error, NotApplicable) else "failed"
        return blank_run(task) | {"status": status, "reason": describe(error)}
