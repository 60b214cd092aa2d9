"""A Run: one finished fit, with all that is reported of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from windlab.arrays import Array
from windlab.fitting.task import Task
from windlab.metrics.base import Prediction
from windlab.resource.descriptors import Descriptors, Figures

Scores = Sequence[float | None]


@dataclass(frozen=True, eq=False, slots=True)
class Run:
    """docs/results.md describes the fields. Those after `warnings` are set only if it is `ok`."""

    task: Task
    status: Literal["ok", "skipped", "failed"]
    reason: str | None = None
    params: Mapping[str, float] = field(default_factory=dict)
    objective: float | None = None
    scores: Mapping[str, float | None] = field(default_factory=dict)
    evaluations: int = 0
    seconds: float = 0.0
    warnings: Sequence[str] = ()
    n_parameters: int = 0
    missing_scores: Mapping[str, str] = field(default_factory=dict)
    ks_critical_value: float = 0.0
    #: Those of the warnings that are about this fit alone, and not about the data.
    fit_warnings: Sequence[str] = ()
    best_known: float | None = None
    optimality_gap: float | None = None
    tolerance: float = 0.0
    evaluations_to_optimum: int | None = None
    calms_in_curve: bool = False
    resource: Figures = field(default_factory=Figures)
    descriptors: Descriptors = field(default_factory=Descriptors)
    convergence_metric: str | None = None
    convergence: Sequence[tuple[int, float]] = ()
    #: Why the fit is degenerate, if it is. It is then never recommended.
    degenerate: str | None = None
    intervals: Mapping[str, Scores] = field(default_factory=dict)
    block_length: int = 0
    #: The ranking score on each resample.
    draws: Scores = ()
    #: All of the curve that `convergence` is picked from, as rows.
    trace: Array = field(default_factory=lambda: np.empty((0, 2)))

    @property
    def distribution(self) -> str:
        return self.task.distribution.name

    @property
    def optimizer(self) -> str:
        return self.task.optimizer.name

    @property
    def metric(self) -> str:
        return self.task.metric.name

    @property
    def seed(self) -> int:
        return int(self.task.options.seed)

    @property
    def ranking_score(self) -> float | None:
        return self.scores.get(self.task.options.rank_by)

    @property
    def searched(self) -> bool:
        """Whether its trace shows how it came near the optimum of its own objective."""
        return self.convergence_metric == self.metric and self.optimality_gap is not None

    def gaps_after(self, evaluations: Array) -> Array:
        """The gap at each of these counts; infinite before there was a result."""
        final = np.inf if self.optimality_gap is None else self.optimality_gap
        if not self.searched:
            return np.where(evaluations >= self.evaluations, final, np.inf)
        counts, values = self.trace.T
        gaps = np.append(np.inf, np.abs(values - values[-1]) + final)
        return gaps[np.searchsorted(counts, evaluations, side="right")]

    def predict(self) -> Prediction:
        params, task = list(np.array(list(self.params.values()))[:, None, None]), self.task
        return Prediction(
            task.distribution, params, task.sample, self.n_parameters, self.calms_in_curve
        )
