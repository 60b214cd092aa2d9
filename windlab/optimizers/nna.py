"""Neural network algorithm (Sadollah, Sayyaadi and Yadav, 2018)."""

import math
from dataclasses import dataclass

import numpy as np

from windlab.arrays import Array
from windlab.component import setting
from windlab.optimizers.base import Metaheuristic
from windlab.optimizers.search import Search


@dataclass(frozen=True)
class NeuralNetwork(Metaheuristic):
    """Neural network algorithm: mix the patterns by a weight matrix, then bias or transfer each."""

    name = "nna"

    population: int = setting(50, 4, 5000)
    #: The share of patterns that is biased starts at 1, and is multiplied by this each iteration.
    bias_decay: float = setting(0.99, 0, 1)

    def minimize(self, search: Search, rng: np.random.Generator) -> None:
        size = self.population
        patterns, losses = search.evaluate(search.uniform(rng, size))
        weights = (np.eye(size) + _normalised(rng.random((size, size)) * (1 - np.eye(size)))) / 2
        target_weights, bias = weights[losses.argmin()].copy(), 1.0
        for _ in search.iterations():
            patterns = patterns + weights.T @ patterns
            pull = 2 * rng.random((size, size)) * (target_weights - weights)
            weights = _normalised(np.abs(weights + pull))
            biased = rng.random((size, 1)) <= bias
            transferred = patterns + 2 * rng.random((size, 1)) * (search.best - patterns)
            redrawn = np.where(
                _some(rng, patterns.shape, bias), search.uniform(rng, size), patterns
            )
            weights = _biased(weights, rng, int(biased.sum()), bias)
            before = search.best_loss
            patterns, losses = search.evaluate(np.where(biased, redrawn, transferred))
            if search.best_loss < before:
                target_weights = weights[losses.argmin()].copy()
            else:
                # The target stays in the population, in place of the worst pattern.
                worst = losses.argmax()
                patterns[worst], weights[worst] = search.best, target_weights
            bias *= self.bias_decay
            bias = 0.05 if bias < 0.01 else bias


def _biased(weights: Array, rng: np.random.Generator, patterns: int, bias: float) -> Array:
    """Each biased pattern redraws the same entries in every weight vector."""
    size, redrawn = len(weights), math.ceil(bias * len(weights))
    # Nothing of an earlier round is left after this many.
    for _ in range(min(patterns, math.ceil(20 / bias))):
        weights[:, rng.permutation(size)[:redrawn]] = rng.random((size, redrawn))
        weights = _normalised(weights)
    return weights


def _normalised(weights: Array) -> Array:
    return weights / weights.sum(axis=1, keepdims=True)


def _some(rng: np.random.Generator, shape: tuple[int, ...], share: float) -> Array:
    """A mask that picks this share of each row, rounded up."""
    return rng.permuted(np.broadcast_to(np.arange(shape[1]) < share * shape[1], shape), axis=1)
