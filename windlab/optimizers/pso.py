"""Particle swarm optimization (Kennedy and Eberhart, 1995), with Shi and Eberhart's inertia."""

from dataclasses import dataclass

import numpy as np

from windlab.component import setting
from windlab.optimizers.base import Metaheuristic
from windlab.optimizers.search import Search


@dataclass(frozen=True)
class ParticleSwarm(Metaheuristic):
    """Particle swarm: each particle is drawn to its own best point and to the swarm's."""

    name = "pso"

    inertia: float = setting(0.7298, 0, 2)
    cognitive: float = setting(1.49618, 0, 10)
    social: float = setting(1.49618, 0, 10)
    #: The longest move in one iteration, in each parameter's own unit; the box's width if null.
    speed_limit: float | None = setting(None, 1e-9)

    def minimize(self, search: Search, rng: np.random.Generator) -> None:
        particles, best_losses = search.evaluate(search.uniform(rng, self.population))
        bests, velocities = particles.copy(), np.zeros_like(particles)
        limit = search.upper - search.lower if self.speed_limit is None else self.speed_limit
        for _ in search.iterations():
            r1, r2 = rng.random((2, *particles.shape))
            pull = self.cognitive * r1 * (bests - particles)
            pull += self.social * r2 * (search.best - particles)
            velocities = np.clip(self.inertia * velocities + pull, -limit, limit)
            particles, losses = search.evaluate(particles + velocities)
            improved = losses < best_losses
            bests[improved], best_losses[improved] = particles[improved], losses[improved]
