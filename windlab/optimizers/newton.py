"""Newton's method in a box, from many starts at once."""

from collections.abc import Callable
from functools import cache
from itertools import combinations

import numpy as np

from windlab.arrays import Array
from windlab.optimizers.box import Box

#: From points `(k, m, d)`, and the index `(k,)` of the start that each batch belongs to, to
#: losses `(k, m)`.
BatchLoss = Callable[[Array, Array], Array]

_DELTA = 2e-5
# Each iteration tries these pairs of step length and damping, and keeps the best.
_LENGTHS = np.array([1, 2.5, 0.4, 0.1, 1, 1, 1, 0.1])
_DAMPINGS = np.array([0, 0, 0, 0, 1e-5, 1e-3, 0.1, 3])
_LONGEST_STEP = 0.5


@cache
def _stencil(dimensions: int) -> tuple[Array, Array]:
    """Offsets for central differences, and the matrix that turns their losses into derivatives."""
    axes = np.eye(dimensions)
    pairs = list(combinations(range(dimensions), 2))
    forward = np.array([*axes, *(axes[i] + axes[j] for i, j in pairs)])
    count = len(forward)
    gradient, hessian = np.zeros((count, dimensions)), np.zeros((count, dimensions, dimensions))
    for i in range(dimensions):
        gradient[i, i], hessian[i, i, i] = 0.5, 1
    for row, (i, j) in enumerate(pairs, dimensions):
        for source, weight in ((row, 0.5), (i, -0.5), (j, -0.5)):
            hessian[source, i, j] = hessian[source, j, i] = weight
    hessian = hessian.reshape(count, -1) / _DELTA**2
    weights = np.block([[gradient / _DELTA, hessian], [-gradient / _DELTA, hessian]])
    return _DELTA * np.vstack([np.zeros(dimensions), forward, -forward]), weights


@np.errstate(all="ignore")
def newton(
    loss: BatchLoss, starts: Array, box: Box, iterations: int = 100, tolerance: float = 1e-11
) -> tuple[Array, Array, Array]:
    """Descend from each start. Returns the points, their losses, and which are true minima.

    No step raises a loss. A start that stalls at a kink or a wall is not a true minimum.
    """
    points = starts.copy()
    active = np.arange(len(points))
    losses = loss(points[:, None], active)[:, 0]
    settled = np.zeros(len(points), dtype=bool)
    active = active[np.isfinite(losses)]
    for _ in range(iterations):
        if not active.size:
            break
        steps, promised = _steps(loss, points[active], active, box)
        trials = box.clip(points[active, None] + steps)
        trial_losses = loss(trials, active)
        rows, best = np.arange(active.size), trial_losses.argmin(axis=1)
        gain = losses[active] - trial_losses[rows, best]
        better = gain > 0
        points[active[better]] = trials[rows, best][better]
        losses[active[better]] = trial_losses[rows, best][better]
        negligible = tolerance * np.abs(losses[active])
        settled[active] = promised <= 1e4 * negligible
        active = active[gain > negligible]
    return points, losses, settled


def _steps(loss: BatchLoss, points: Array, owners: Array, box: Box) -> tuple[Array, Array]:
    """Trial steps `(k, trials, d)`, and the gain that a quadratic model promises."""
    count, dimensions = points.shape
    offsets, weights = _stencil(dimensions)
    centres = Box(box.lower + _DELTA, box.upper - _DELTA).clip(points)
    values = loss(centres[:, None] + offsets, owners)
    derivatives = (values[:, 1:] - values[:, :1]) @ weights
    blocked = ~np.isfinite(derivatives).all(axis=1)
    derivatives[blocked] = 0
    hessian = derivatives[:, dimensions:].reshape(count, dimensions, dimensions)
    gradient = derivatives[:, :dimensions] + np.vecdot(hessian, (points - centres)[:, None])
    at_lower, at_upper = points <= box.lower + 1e-12, points >= box.upper - 1e-12
    free = ~((at_lower & (gradient > 0)) | (at_upper & (gradient < 0)))
    curvatures, axes = np.linalg.eigh(hessian * free[:, None] * free[:, :, None])
    # Taking the size of each curvature turns a saddle into a way down.
    curvatures = np.abs(curvatures)
    steepest = curvatures.max(axis=1)[:, None, None] + 1e-300
    slopes = (gradient * free)[:, None] @ axes
    along = -slopes / (curvatures[:, None] + (_DAMPINGS[:, None] + 1e-13) * steepest)
    promised = -np.vecdot(along[:, 4], slopes[:, 0]) / 2
    steps = along @ axes.transpose(0, 2, 1) * free[:, None]
    shrink = np.minimum(1, _LONGEST_STEP / np.abs(steps).max(axis=2, keepdims=True))
    return np.nan_to_num(steps * shrink * _LENGTHS[:, None]), np.where(blocked, np.inf, promised)
