"""Cuckoo search (Yang and Deb, 2009)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

import windlab
from windlab.hooks import Metaheuristic, Search, setting


@dataclass(frozen=True)
class CuckooSearch(Metaheuristic):
    """Cuckoo search: Lévy flights from each nest, and some eggs are found and laid anew."""

    name = "cuckoo"

    #: The inventors' `pa`. In their code a coordinate moves where a random number is above it.
    discovery: float = setting(0.25, 0, 1)
    step: float = setting(0.01, 0)
    levy_exponent: float = setting(1.5, 0.3, 1.99)

    def minimize(self, search: Search, rng: np.random.Generator) -> None:
        nests, losses = search.evaluate(search.uniform(rng, self.population))

        def keep_better(candidates: NDArray[np.float64]) -> None:
            points, new_losses = search.evaluate(candidates)
            better = new_losses < losses
            nests[better], losses[better] = points[better], new_losses[better]

        for _ in search.iterations():
            flight = self._levy(rng, nests.shape) * rng.standard_normal(nests.shape)
            keep_better(nests + self.step * flight * (nests - search.best))
            found = rng.random(nests.shape) > self.discovery
            walk = rng.random((len(nests), 1)) * (rng.permutation(nests) - rng.permutation(nests))
            keep_better(nests + found * walk)

    def _levy(self, rng: np.random.Generator, shape: tuple[int, ...]) -> NDArray[np.float64]:
        """Heavy-tailed steps by Mantegna's method."""
        beta = self.levy_exponent
        ratio = math.gamma(1 + beta) * math.sin(math.pi * beta / 2)
        ratio /= math.gamma((1 + beta) / 2) * beta * 2 ** ((beta - 1) / 2)
        spread = math.pow(ratio, 1 / beta)
        return rng.normal(0, spread, shape) / np.abs(rng.standard_normal(shape)) ** (1 / beta)


@windlab.hookimpl
def register_optimizers() -> list[CuckooSearch]:
    return [CuckooSearch()]
