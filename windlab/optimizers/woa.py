"""Whale optimization algorithm (Mirjalili and Lewis, 2016)."""

from dataclasses import dataclass

import numpy as np

from windlab.component import setting
from windlab.optimizers.base import Metaheuristic
from windlab.optimizers.search import Search


@dataclass(frozen=True)
class Whale(Metaheuristic):
    """Whale optimization: encircle the best or a random whale, or spiral towards the best."""

    name = "woa"

    #: The coefficient `a` falls from this value to 0.
    exploration: float = setting(2.0, 0)
    #: The constant `b` of the logarithmic spiral.
    spiral: float = setting(1.0, 0, 20)
    spiral_probability: float = setting(0.5, 0, 1)
    #: The inventors' paper and their code differ.
    variant: str = setting("paper", choices=("paper", "code"))

    def minimize(self, search: Search, rng: np.random.Generator) -> None:
        whales, _ = search.evaluate(search.uniform(rng, self.population))
        size, dimensions = whales.shape
        as_coded = self.variant == "code"
        for progress in search.iterations():
            a = self.exploration * (1 - progress)
            # The paper's A and C are vectors. The code draws one of each for a whale, but a
            # random whale for each coordinate.
            r1, r2 = rng.random((2, size, 1 if as_coded else dimensions))
            others = rng.integers(size, size=(size, dimensions if as_coded else 1))
            reach = a * (2 * r1 - 1)
            prey = np.where(np.abs(reach) < 1, search.best, whales[others, np.arange(dimensions)])
            encircling = prey - reach * np.abs(2 * r2 * prey - whales)
            turn = rng.uniform(-1 - as_coded * progress, 1, (size, 1))
            helix = np.exp(self.spiral * turn) * np.cos(2 * np.pi * turn)
            spiralling = np.abs(search.best - whales) * helix + search.best
            spirals = rng.random((size, 1)) < self.spiral_probability
            whales, _ = search.evaluate(np.where(spirals, spiralling, encircling))
