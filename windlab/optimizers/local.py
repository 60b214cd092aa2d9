"""Local search: Newton's method where it works, and an evolution strategy where it stalls."""

import numpy as np

from windlab.arrays import Array
from windlab.optimizers.box import Box, UnitCoordinates
from windlab.optimizers.evolution import evolve
from windlab.optimizers.newton import BatchLoss, newton
from windlab.optimizers.search import Search


def batch_loss(search: Search, coordinates: UnitCoordinates) -> BatchLoss:
    def loss(points: Array, owners: Array) -> Array:
        population = coordinates.decode(points.reshape(-1, points.shape[-1]))
        return search.evaluate(population)[1].reshape(points.shape[:-1])

    return loss


def descend(
    loss: BatchLoss, start: Array, box: Box, smooth: bool, spread: float, tolerance: float = 1e-8
) -> Array:
    """The local minimum near one start."""
    points = start[None]
    if smooth:
        points, _, settled = newton(loss, points, box)
        if settled[0]:
            return np.asarray(points[0])
    return np.asarray(evolve(loss, points, box, spread, tolerance=tolerance)[0][0])


def polish(search: Search, usual: Box, smooth: bool) -> None:
    """Improve on the best point of a search, within its box and on its count."""
    coordinates = UnitCoordinates(usual, Box(search.lower, search.upper))
    start = coordinates.encode(search.best)
    descend(batch_loss(search, coordinates), start, coordinates.box, smooth, spread=0.005)
