"""Quantiles of families that have no closed form for them: exact, and quick for searches."""

from collections.abc import Callable

import numpy as np
from scipy import special

from windlab.arrays import Array
from windlab.distributions.base import Distribution, Quantiles


@np.errstate(all="ignore")
def solve_quantiles(
    family: Distribution, probability: Array, params: tuple[Array, ...], low: Array, high: Array
) -> Array:
    """Invert the CDF inside a bracket, by Newton steps on the log of the nearer tail."""
    arrays = np.broadcast_arrays(probability, low, high, *params)
    target, low, high, *flat_params = (np.array(array, dtype=float).ravel() for array in arrays)
    speed = np.where(target == 0, low, np.where(target == 1, high, _middle(low, high)))
    speed[~((target >= 0) & (target <= 1))] = np.nan
    todo = np.flatnonzero((target > 0) & (target < 1) & (low < high))
    last_move = high - low
    for _ in range(200):
        if not todo.size:
            break
        at, upper = speed[todo], target[todo] > 0.5
        own = [param[todo] for param in flat_params]
        tail = np.empty(todo.size)
        tail[upper] = family.sf(at[upper], *(param[upper] for param in own))
        tail[~upper] = family.cdf(at[~upper], *(param[~upper] for param in own))
        excess = np.where(upper, np.log((1 - target[todo]) / tail), np.log(tail / target[todo]))
        low[todo] = np.where(excess < 0, at, low[todo])
        high[todo] = np.where(excess > 0, at, high[todo])
        move = np.where(excess == 0, 0, excess * tail / family.pdf(at, *own))
        inside = (at - move >= low[todo]) & (at - move <= high[todo])
        newton = inside & (np.abs(move) < 0.7 * last_move[todo])
        speed[todo] = np.where(newton, at - move, _middle(low[todo], high[todo]))
        last_move[todo] = np.abs(speed[todo] - at)
        # Newton's method squares the error, so a small step is the last one needed.
        todo = todo[last_move[todo] > np.where(newton, 1e-9, 1e-15) * np.abs(at)]
    return speed.reshape(arrays[0].shape)


def _middle(low: Array, high: Array) -> Array:
    return np.where(low > 0, np.sqrt(low * high), (low + high) / 2)


def chebyshev_quantiles(
    smooth: Callable[[Array, Array], Array], probability: Array, hardest: Array, fine: bool
) -> Callable[[Array], Array]:
    """Interpolate `smooth(probability, shape)` from a few Chebyshev nodes in probit(p).

    Nodes are added until the interpolation is accurate for each of the `hardest` shapes.
    """
    probit = special.ndtri(probability)
    centre, radius = (probit.max() + probit.min()) / 2, np.ptp(probit) / 2
    checked = slice(None, None, 1 + probability.size // 200)
    shapes = hardest[:, None]
    for count in (16, 20, 24, 32, 48, 64):
        if count >= probability.size:
            break
        nodes = np.polynomial.chebyshev.chebpts1(count)
        at_nodes = special.ndtr(centre + radius * nodes)
        vander = np.polynomial.chebyshev.chebvander
        spread = np.linalg.solve(
            vander(nodes, count - 1).T, vander((probit - centre) / radius, count - 1).T
        )
        error = smooth(at_nodes, shapes) @ spread[:, checked] - smooth(probability[checked], shapes)
        if np.abs(error).max() < (1e-9 if fine else 1e-5):
            return lambda shape: smooth(at_nodes, shape) @ spread
    return lambda shape: smooth(probability, shape)


def tabulated_quantiles(
    family: Distribution, probability: Array, speeds: Array, fine: bool
) -> Quantiles:
    """Invert a table of each candidate's CDF by cubic interpolation in logit(p).

    The table is dense across the readings and sparse beyond them, where only poor candidates go.
    """
    top = speeds[-1]
    lowest = max(speeds[speeds > 0][0], top / 2000)
    count = 600 if fine else 72
    # Steps are even in the square root at high speeds, and in the logarithm at low ones.
    roots = np.linspace(np.sqrt(top / 30), np.sqrt(1.5 * top), count)
    ratio = (roots[1] / roots[0]) ** 4
    low_end = top / 30 / ratio ** np.arange(np.log(max(top / 30 / lowest, 1) * 4) / np.log(ratio))
    grid = np.unique([*low_end[1:], *roots**2, *(top * np.array([2, 3, 5, 10, 30]))])
    grid = np.concatenate([grid[0] * np.array([1e-6, 1e-3, 0.03, 0.3]), grid])
    if family.positive:
        axis, stretch = np.log(grid), grid
    else:
        grid = np.concatenate([-grid[:3:-2], grid])
        axis, stretch = grid, np.ones_like(grid)
    target = special.logit(probability)

    @np.errstate(all="ignore")
    def quantiles(*params: Array) -> Array:
        cdf = np.clip(family.cdf(grid, *params), 1e-100, 1 - 1e-15)
        slope = cdf * (1 - cdf) / (family.pdf(grid, *params) * stretch)
        logit = np.nan_to_num(np.log(cdf / (1 - cdf)))
        position = _invert_rows(logit, axis, slope, target)
        return np.exp(position) if family.positive else position

    return quantiles


def _invert_rows(rows: Array, axis: Array, slopes: Array, target: Array) -> Array:
    """Where along `axis` each rising row reaches each target, by monotone Hermite interpolation."""
    index = np.arange(len(rows))[:, None]
    # Lifting each row above the one before lets a single search serve them all.
    found = np.searchsorted((rows + 1000 * index).ravel(), target + 1000 * index)
    column = np.clip(found - index * axis.size - 1, 0, axis.size - 2)
    left = column + index * axis.size
    rise = rows.take(left + 1) - rows.take(left)
    run = np.diff(axis)[column]
    t = np.fmin(np.fmax((target - rows.take(left)) / rise, 0), 1)
    first = np.fmin(slopes.take(left) * rise, 3 * run) - run
    second = np.fmin(slopes.take(left + 1) * rise, 3 * run) - run
    position: Array = axis[column] + t * (run + (1 - t) * (first * (1 - t) - second * t))
    return position
