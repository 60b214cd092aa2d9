"""Differential evolution, DE/rand/1/bin (Storn and Price, 1997)."""

from dataclasses import dataclass

import numpy as np

from windlab.arrays import Array
from windlab.component import setting
from windlab.optimizers.base import Metaheuristic
from windlab.optimizers.search import Search


@dataclass(frozen=True)
class DifferentialEvolution(Metaheuristic):
    """Differential evolution: add the difference of two members to a third, and keep the better."""

    name = "de"

    crossover: float = setting(0.7, 0, 1)
    factor: float = setting(0.5, 0, 2)

    def minimize(self, search: Search, rng: np.random.Generator) -> None:
        members, losses = search.evaluate(search.uniform(rng, self.population))
        everyone = np.arange(self.population)
        for _ in search.iterations():
            base, plus, minus = members[three_others(rng, self.population)]
            crossed = rng.random(members.shape) < self.crossover
            crossed[everyone, rng.integers(search.dimensions, size=self.population)] = True
            mutants = base + self.factor * (plus - minus)
            trials, trial_losses = search.evaluate(np.where(crossed, mutants, members))
            kept = trial_losses <= losses
            members[kept], losses[kept] = trials[kept], trial_losses[kept]


def three_others(rng: np.random.Generator, size: int) -> Array:
    """For each member, three different members that are not itself: shape `(3, size)`."""
    taken = np.arange(size)[None]
    for count in (1, 2, 3):
        pick = rng.integers(size - count, size=size)
        for used in np.sort(taken, axis=0):
            pick += pick >= used
        taken = np.vstack([taken, pick])
    return taken[1:]
