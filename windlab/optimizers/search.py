"""Bounds, budget and bookkeeping, handled once for every algorithm."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from windlab.arrays import Array
from windlab.errors import WindlabError
from windlab.optimizers.box import Box, Loss

# Other libraries take differences of losses, which infinity would turn into NaN.
_HUGE = 1e100


class Ended(BaseException):
    """Leaves a loop that does not ask `Search.iterations`. No `except Exception` can swallow it."""


class Search:
    """A box and a loss. It counts evaluations, and remembers the best point that it has seen."""

    def __init__(
        self,
        loss: Loss,
        box: Box,
        iterations: int = 0,
        target: float | None = None,
        patience: int | None = None,
        budget: int | None = None,
        population: int = 1,
    ) -> None:
        """A `budget` is spent exactly. It replaces `iterations`, each of `population` points."""
        self._budget, self._population = budget, population
        self._loss, self._box = loss, box
        self._iterations, self._target, self._patience = iterations, target, patience
        self.lower, self.upper, self.dimensions = box.lower, box.upper, box.lower.size
        self.best: Array = (box.lower + box.upper) / 2
        self.best_loss = np.inf
        self.evaluations = 0
        #: Whether the target or the patience has ended the search.
        self.satisfied = False
        #: The evaluation count and the loss at each improvement.
        self.trace: list[tuple[int, float]] = []

    def uniform(self, rng: np.random.Generator, count: int) -> Array:
        """Points drawn evenly from the box."""
        return self.lower + rng.random((count, self.dimensions)) * self._box.width

    def evaluate(self, candidates: Array) -> tuple[Array, Array]:
        """The candidates `(m, d)` clipped to the box, and their losses. NaN counts as infinite."""
        if np.ndim(candidates) != 2 or np.shape(candidates)[1] != self.dimensions:
            raise WindlabError(
                f"The optimizer proposed an array of shape {np.shape(candidates)}, "
                f"not rows of {self.dimensions} parameters."
            )
        points = self._box.clip(candidates)
        if not len(points):
            return points, np.empty(0)
        affordable = points if self._budget is None else points[: self._budget - self.evaluations]
        if not len(affordable):
            raise Ended
        losses = np.fmin(self._loss(affordable), np.inf)
        self.evaluations += len(affordable)
        leader = losses.argmin()
        if losses[leader] < self.best_loss:
            self.best, self.best_loss = points[leader].copy(), float(losses[leader])
            self.trace.append((self.evaluations, self.best_loss))
        if len(affordable) < len(points):
            raise Ended
        return points, losses

    def loss(self, point: ArrayLike) -> float:
        """One point's loss, for another library's loop. Any loss that is not finite is huge."""
        allowance = self._population * (self._iterations + 1)
        spent = self._budget is None and self.evaluations >= allowance
        idle = (self.evaluations - self.trace[-1][0]) // self._population if self.trace else 0
        if spent or self._is_satisfied(idle):
            raise Ended
        return min(float(self.evaluate(np.asarray(point, dtype=float)[None])[1][0]), _HUGE)

    def _is_satisfied(self, idle: int) -> bool:
        reached = self._target is not None and self.best_loss <= self._target
        self.satisfied = reached or (self._patience is not None and idle >= self._patience)
        return self.satisfied

    def iterations(self) -> Iterator[float]:
        """Yields the progress from 0 towards 1, until the budget, target or patience ends it."""
        idle = 0
        for iteration in range(self._budget or self._iterations):
            if self._is_satisfied(idle) or self.evaluations == self._budget:
                return
            before = self.best_loss
            yield self.evaluations / self._budget if self._budget else iteration / self._iterations
            idle = 0 if self.best_loss < before else idle + 1
