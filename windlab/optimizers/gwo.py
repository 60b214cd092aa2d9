"""Grey wolf optimizer (Mirjalili, Mirjalili and Lewis, 2014)."""

from dataclasses import dataclass

import numpy as np

from windlab.component import setting
from windlab.optimizers.base import Metaheuristic
from windlab.optimizers.search import Search


@dataclass(frozen=True)
class GreyWolf(Metaheuristic):
    """Grey wolf optimizer: each wolf moves to the mean of three points around the three leaders."""

    name = "gwo"

    #: The coefficient `a` falls from this value to 0.
    exploration: float = setting(2.0, 0)

    def minimize(self, search: Search, rng: np.random.Generator) -> None:
        wolves, losses = search.evaluate(search.uniform(rng, self.population))
        leaders, leader_losses = wolves[:0], losses[:0]
        for progress in search.iterations():
            pool_losses = np.concatenate([leader_losses, losses])
            best = pool_losses.argsort(kind="stable")[:3]
            leaders, leader_losses = np.concatenate([leaders, wolves])[best], pool_losses[best]
            a = self.exploration * (1 - progress)
            r1, r2 = 2 * rng.random((2, 3, *wolves.shape))
            prey = leaders[:, None].repeat(self.population, axis=1)
            targets = prey - a * (r1 - 1) * np.abs(r2 * prey - wolves)
            wolves, losses = search.evaluate((targets[0] + targets[1] + targets[2]) / 3)
