"""Bounds, budget and bookkeeping, handled once for every algorithm."""

from collections.abc import Iterator

import numpy as np

from windlab.arrays import Array
from windlab.errors import WindlabError
from windlab.optimizers.box import Box, Loss


class Search:
    """A box and a loss. It counts evaluations, and remembers the best point that it has seen."""

    def __init__(
        self,
        loss: Loss,
        box: Box,
        iterations: int = 0,
        target: float | None = None,
        patience: int | None = None,
    ) -> None:
        self._loss, self._box = loss, box
        self._iterations, self._target, self._patience = iterations, target, patience
        self.lower, self.upper, self.dimensions = box.lower, box.upper, box.lower.size
        self.best: Array = (box.lower + box.upper) / 2
        self.best_loss = np.inf
        self.evaluations = 0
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
        losses = np.fmin(self._loss(points), np.inf)
        self.evaluations += len(points)
        leader = losses.argmin()
        if losses[leader] < self.best_loss:
            self.best, self.best_loss = points[leader].copy(), float(losses[leader])
            self.trace.append((self.evaluations, self.best_loss))
        return points, losses

    def iterations(self) -> Iterator[float]:
        """Yields the progress from 0 towards 1, until the budget, target or patience ends it."""
        idle = 0
        for iteration in range(self._iterations):
            if self._target is not None and self.best_loss <= self._target:
                return
            if self._patience is not None and idle >= self._patience:
                return
            before = self.best_loss
            yield iteration / self._iterations
            idle = 0 if self.best_loss < before else idle + 1
