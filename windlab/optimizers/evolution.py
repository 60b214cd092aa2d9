"""CMA-ES (Hansen's evolution strategy) in a box, from many starts at once.

It needs no derivatives, so it serves losses with kinks, jumps and walls. Its random numbers are
fixed, which makes it deterministic.
"""

import numpy as np

from windlab.arrays import Array
from windlab.optimizers.box import Box
from windlab.optimizers.newton import BatchLoss


@np.errstate(all="ignore")
def evolve(
    loss: BatchLoss,
    starts: Array,
    box: Box,
    spread: float,
    generations: int = 400,
    tolerance: float = 1e-8,
) -> tuple[Array, Array]:
    """Search around each start, at first within about `spread`. Returns points and losses."""
    count, dimensions = starts.shape
    rng = np.random.default_rng(0)
    size = 12 + 6 * dimensions
    weights = np.log(size // 2 + 0.5) - np.log(np.arange(1, size // 2 + 1))
    weights /= weights.sum()
    effective = 1 / (weights @ weights)
    path_rate = (effective + 2) / (dimensions + effective + 5)
    learning_rate = min(0.6, 2 * effective / ((dimensions + 2) ** 2 + effective))
    expected_length = np.sqrt(dimensions) * (1 - 1 / (4 * dimensions) + 1 / (21 * dimensions**2))

    active = np.arange(count)
    points, losses = starts.copy(), loss(starts[:, None], active)[:, 0]
    means, paths = starts.copy(), np.zeros_like(starts)
    # Each search's covariance is `factor.T @ factor`, step size included.
    factors = np.tile(spread * np.eye(dimensions), (count, 1, 1))
    for _ in range(generations):
        rows = np.arange(active.size)
        normal = rng.standard_normal((active.size, size, dimensions))
        steps = normal @ factors
        proposed = means[:, None] + steps
        trials = box.clip(proposed)
        values = loss(trials, active)

        ascending, leader = np.sort(values, axis=1), values.argmin(axis=1)
        better = ascending[:, 0] < losses[active]
        points[active[better]] = trials[rows, leader][better]
        losses[active[better]] = ascending[better, 0]

        # A penalty in step with the losses' own scatter draws a search back into the box.
        scatter = ascending[:, size // 2] - ascending[:, 0]
        outside = ((proposed - trials) ** 2 / (factors**2).sum(axis=1)[:, None]).sum(axis=2)
        penalty = np.nan_to_num(scatter, posinf=0)[:, None] * outside / 4
        chosen = normal[rows[:, None], np.argsort(values + penalty, axis=1)[:, : weights.size]]
        drift = weights @ chosen
        means = means + (drift[:, None] @ factors)[:, 0]
        paths = (1 - path_rate) * paths + np.sqrt(path_rate * (2 - path_rate) * effective) * drift
        growth = np.exp(0.4 * (np.linalg.norm(paths, axis=1) / expected_length - 1).clip(max=1))
        observed = (chosen * weights[:, None]).transpose(0, 2, 1) @ chosen
        update = (1 - learning_rate) * np.eye(dimensions) + learning_rate * observed
        factors = growth[:, None, None] * np.linalg.cholesky(update).transpose(0, 2, 1) @ factors

        reach = np.abs(factors).max(axis=(1, 2))
        flat = scatter <= tolerance * np.abs(losses[active]) + 1e-13
        going = ~flat & (reach > 1e-11) & (reach < 1e3)
        active, means, paths, factors = active[going], means[going], paths[going], factors[going]
        if not active.size:
            break
    return points, losses
