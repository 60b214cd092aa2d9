"""A real-coded genetic algorithm, with the operators that the papers use among its choices."""

from dataclasses import dataclass

import numpy as np

from windlab.arrays import Array
from windlab.component import setting
from windlab.optimizers.base import Metaheuristic
from windlab.optimizers.search import Search


@dataclass(frozen=True)
class GeneticAlgorithm(Metaheuristic):
    """Genetic algorithm: select parents, cross them, mutate the children, keep an elite."""

    name = "ga"

    selection: str = setting("tournament", choices=("tournament", "roulette"))
    #: `blend` is Eshelman and Schaffer's BLX-0.5.
    recombination: str = setting("blend", choices=("blend", "one_point"))
    #: The chance that a pair of parents is crossed.
    crossover: float = setting(0.9, 0, 1)
    #: The chance that a gene is drawn anew from its range.
    mutation: float = setting(0.05, 0, 1)
    #: The share of the population that survives unchanged.
    elitism: float = setting(0.1, 0, 0.9)

    def minimize(self, search: Search, rng: np.random.Generator) -> None:
        members, losses = search.evaluate(search.uniform(rng, self.population))
        births = max(1, self.population - round(self.elitism * self.population))
        for _ in search.iterations():
            mothers, fathers = members[self._select(losses, (births + 1) // 2, rng)]
            children = self._cross(mothers, fathers, rng)[:births]
            mutated = rng.random(children.shape) < self.mutation
            children, child_losses = search.evaluate(
                np.where(mutated, search.uniform(rng, births), children)
            )
            elite = losses.argsort(kind="stable")[: self.population - births]
            members = np.concatenate([members[elite], children])
            losses = np.concatenate([losses[elite], child_losses])

    def _select(self, losses: Array, pairs: int, rng: np.random.Generator) -> Array:
        if self.selection == "tournament":
            one, other = rng.integers(losses.size, size=(2, 2, pairs))
            return np.where(losses[one] <= losses[other], one, other)
        # A slot is as wide as the member's lead over the worst, which suits losses of any sign.
        finite = np.isfinite(losses)
        slots = np.where(finite, losses[finite].max() - losses, 0) if finite.any() else finite
        slots = slots if slots.any() else np.ones(losses.size)
        return rng.choice(losses.size, size=(2, pairs), p=slots / slots.sum())

    def _cross(self, mothers: Array, fathers: Array, rng: np.random.Generator) -> Array:
        pairs, genes = mothers.shape
        exchanged: Array
        if self.recombination == "blend":
            exchanged = rng.uniform(-0.5, 1.5, mothers.shape)
        else:
            exchanged = 1.0 * (np.arange(genes) >= rng.integers(1, max(genes, 2), (pairs, 1)))
        shift = exchanged * (rng.random((pairs, 1)) < self.crossover) * (fathers - mothers)
        return np.concatenate([mothers + shift, fathers - shift])
