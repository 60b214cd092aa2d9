"""CMA-ES (Hansen and Ostermeier, 2001), from Shibata and Nomura's cmaes package."""

from dataclasses import dataclass
from itertools import chain

import numpy as np

from windlab.component import setting
from windlab.optimizers.base import Metaheuristic
from windlab.optimizers.search import Search


@dataclass(frozen=True)
class CovarianceAdaptation(Metaheuristic):
    """CMA-ES: sample a normal cloud, and move and reshape it towards its better half."""

    name = "cmaes"

    #: The cloud's first standard deviation, as a share of each range.
    sigma: float = setting(0.3, 1e-6, 1)

    def minimize(self, search: Search, rng: np.random.Generator) -> None:
        from cmaes import CMA

        strategy, cube = None, np.tile([0.0, 1.0], (search.dimensions, 1))
        for _progress in chain([0.0], search.iterations()):
            # Once the cloud has collapsed, what is left to spend goes to a new start.
            if strategy is None or strategy.should_stop():
                start, seed = rng.random(search.dimensions), int(rng.integers(2**32))
                strategy = CMA(start, self.sigma, cube, seed=seed, population_size=self.population)
            shares = np.array([strategy.ask() for _ in range(self.population)])
            _, losses = search.evaluate(search.lower + shares * (search.upper - search.lower))
            strategy.tell(list(zip(shares, losses, strict=True)))
