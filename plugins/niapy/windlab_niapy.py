"""niapy's algorithms as optimizers: its BatAlgorithm is `niapy_bat_algorithm`, and so on."""

import re
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from niapy.algorithms import basic
from niapy.problems import Problem
from niapy.task import Task

import windlab
from windlab.hooks import Metaheuristic, Search


@dataclass(frozen=True)
class Niapy(Metaheuristic):
    algorithm: ClassVar[Any]

    def minimize(self, search: Search, rng: np.random.Generator) -> None:
        scored = type("Scored", (Problem,), {"_evaluate": staticmethod(search.loss)})
        # Some algorithms plan by evaluations, and others by iterations.
        budget = self.budget or self.population * (self.iterations + 1)
        task = Task(
            scored(search.dimensions, search.lower, search.upper),
            max_evals=budget,
            max_iters=-(-budget // self.population),
        )
        method = self.algorithm(population_size=self.population, seed=rng)
        method.run(task)
        # Outside the main process niapy keeps an exception to itself.
        if method.bad_run():
            raise method.exception


@windlab.hookimpl
def register_optimizers() -> list[type[Niapy]]:
    def offered(algorithm: type) -> type[Niapy]:
        title = algorithm.__name__
        name = "niapy_" + re.sub(r"(?<=[a-z])(?=[A-Z])", "_", title).lower()
        own = {"name": name, "algorithm": algorithm, "__doc__": f"niapy's {title}."}
        return type(title, (Niapy,), own)

    exported = (getattr(basic, title) for title in basic.__all__)
    return [offered(kind) for kind in dict.fromkeys(exported) if isinstance(kind, type)]
