"""Moments of a distribution from its upper quantiles."""

from collections.abc import Callable
from functools import cache

import numpy as np

from windlab.arrays import Array

# Panels in -ln(probability). They crowd near zero, where a quantile function is steepest.
_PANEL_EDGES = (0, 1e-7, 1e-5, 1e-4, 1e-3, 0.01, 0.05, 0.2, 0.6, 1.5, 3, 6, 12, 20, 36, 60)


def gauss_legendre(edges: Array, points: int) -> tuple[Array, Array]:
    """Nodes and weights, one row for each panel between the edges."""
    nodes, weights = np.polynomial.legendre.leggauss(points)
    half_widths = np.diff(edges)[:, None] / 2
    return edges[:-1, None] + half_widths * (nodes + 1), half_widths * weights


@cache
def _rule(deepest: float) -> tuple[Array, Array]:
    depth = -np.log(deepest)
    edges = np.array([*(edge for edge in _PANEL_EDGES if edge < depth), depth])
    nodes, weights = (array.ravel() for array in gauss_legendre(edges, 8))
    return np.exp(-np.append(nodes, [depth - 3, depth])), weights * np.exp(-nodes)


@np.errstate(all="ignore")
def moment_from_quantiles(
    isf: Callable[[Array], Array], share_positive: Array, order: int, deepest: float
) -> Array:
    """`E[max(V, 0)^order]`, the integral of `isf^order` from 0 to `P(V > 0)`.

    Past the deepest probability the integrand is continued as a power law, whose exponent also
    tells when the moment is infinite.
    """
    probabilities, weights = _rule(deepest)
    values = np.maximum(isf(share_positive * probabilities), 0) ** order
    exponent = np.log(values[..., -1] / values[..., -2]) / 3
    tail = np.where(exponent < 1 - 1e-9, values[..., -1] * deepest / (1 - exponent), np.inf)
    share = share_positive[..., 0]
    total = share * (values[..., :-2] @ weights + tail)
    return np.where((share == 0) | (values[..., -1] == 0), 0.0, total)
