"""The formulas that a family lacks, from the one that it has. All of them broadcast."""

from collections.abc import Callable
from functools import cache, wraps
from typing import Any

import numpy as np
from scipy import special

from windlab.arrays import Array

#: One of a family's formulas, with its parameters filled in.
Formula = Callable[[Array], Array]

_LOGITS = np.linspace(-34, 34, 69)


@cache
def _speeds(positive: bool) -> Array:
    """Nodes in m/s: even where wind blows, and geometric towards zero and far beyond."""
    low = np.geomspace(1e-9, 0.01, 24), np.geomspace(0.014, 0.48, 16), np.geomspace(0.5, 7, 90)
    nodes = np.concatenate([*low, np.arange(7.2, 29.9, 0.25), np.geomspace(30, 3000, 36)])
    return nodes if positive else np.concatenate([-nodes[:30:-2], nodes])


def _rows(table: Array, values: Array) -> tuple[Array, Array]:
    """A table for each candidate as a matrix, and the row of it that belongs to each value."""
    rows = np.arange(table[..., 0].size).reshape(table.shape[:-1])
    return table.reshape(-1, table.shape[-1]), np.broadcast_arrays(rows, values)[0]


@np.errstate(all="ignore")
def slope(rising: Formula, at: Array, step: Array | float) -> Array:
    return (rising(at + step) - rising(at - step)) / (2 * step)


@np.errstate(all="ignore")
def integral(density: Formula, positive: bool) -> Formula:
    """The CDF, by Simpson's rule between nodes. `density` gives a row for each candidate."""
    nodes = _speeds(positive)
    widths = np.diff(nodes)
    ends, middles = (np.fmax(density(at), 0) for at in (nodes, nodes[:-1] + widths / 2))
    masses = widths * (ends[..., :-1] + 4 * middles + ends[..., 1:]) / 6
    below = np.cumsum(masses, axis=-1) - masses
    total = below[..., -1:] + masses[..., -1:]
    # The quadratic through each panel's three densities, integrated from its left end.
    curve = 2 * (ends[..., :-1] - 2 * middles + ends[..., 1:])
    terms = below, widths * ends[..., :-1], widths * (np.diff(ends) - curve) / 2, widths * curve / 3
    shares = [(term / total).ravel() for term in terms]

    def cdf(speed: Array) -> Array:
        panel = (np.searchsorted(nodes, speed) - 1).clip(0, widths.size - 1)
        place = _rows(below, speed)[1] * widths.size + panel
        t = ((speed - nodes[panel]) / widths[panel]).clip(0, 1)
        a, b, c, d = (share[place] for share in shares)
        return np.clip(a + t * (b + t * (c + t * d)), 0, 1)

    return cdf


@np.errstate(all="ignore")
def _inverse(rising: Formula, nodes: Array, table: Array, target: Array, steps: int) -> Array:
    """Where `rising` reaches the target: between two nodes of its table, then by secants."""
    matrix, rows = _rows(np.maximum.accumulate(np.nan_to_num(table).clip(-4e3, 4e3), -1), target)
    # Lifting each row above the one before lets a single search serve them all.
    lifted = (matrix + 1e4 * np.arange(len(matrix))[:, None]).ravel()
    found = np.searchsorted(lifted, np.clip(target, -4e3, 4e3) + 1e4 * rows) - rows * nodes.size
    right = found.clip(1, nodes.size - 1)
    low, high = nodes[right - 1], nodes[right]
    one, miss_one = low, matrix[rows, right - 1] - target
    two, miss_two = high, matrix[rows, right] - target
    for step in range(steps + 1):
        guess = two - miss_two * (two - one) / (miss_two - miss_one)
        guess = np.where(np.isfinite(guess), guess, two)
        guess = np.where((guess >= low) & (guess <= high), guess, (low + high) / 2)
        if step < steps:
            one, miss_one, two, miss_two = two, miss_two, guess, rising(guess) - target
            low, high = np.where(miss_two < 0, two, low), np.where(miss_two > 0, two, high)
    return np.where(np.isnan(target), np.nan, guess)


def quantiles(cdf: Formula, table: Formula, positive: bool, probability: Array) -> Array:
    """`table` is the CDF too, with a row for each candidate. In logits it is nearly straight."""

    def logit(shares: Array) -> Array:
        return special.logit(np.clip(shares, 1e-100, 1 - 1e-16))

    nodes = _speeds(positive)
    return _inverse(lambda at: logit(cdf(at)), nodes, logit(table(nodes)), logit(probability), 14)


@np.errstate(all="ignore")
def moment(order: int, formula: Formula, of_density: bool) -> Array:
    """`E[max(V, 0)^order]` by Simpson's rule, from the density or else the survival function."""
    nodes = _speeds(True)
    middles, widths = (nodes[:-1] + nodes[1:]) / 2, np.diff(nodes)
    ends, inner = (
        np.fmax(formula(at), 0) * (at**order if of_density else order * at ** (order - 1))
        for at in (nodes, middles)
    )
    parts = widths * (ends[..., :-1] + 4 * inner + ends[..., 1:]) / 6
    total = parts.sum(axis=-1)
    # What still adds up at a thousand m/s never stops.
    return np.where(parts[..., -8:].sum(axis=-1) > 0.01 * total, np.inf, total)


def on_its_support(formula: Callable[..., Array], outside: float) -> Callable[..., Array]:
    """A textbook formula holds for its own speeds only. Elsewhere it gives NaN, or nonsense."""

    @wraps(formula)
    def guarded(family: Any, speed: Array, /, *params: Array) -> Array:
        with np.errstate(all="ignore"):
            values = formula(family, speed, *params)
        beyond = (speed <= 0) if family.positive else (speed <= 0) & np.isnan(values)
        return np.where(beyond, outside, values)

    return guarded


def logits(ppf: Formula, table: Formula, speed: Array) -> Array:
    """The logit of the CDF, from the quantile function; infinite outside the support."""
    known = table(special.expit(_LOGITS))
    found = _inverse(lambda at: ppf(special.expit(at)), _LOGITS, known, speed, 3)
    return np.where(speed < known[..., 0], -np.inf, np.where(speed > known[..., -1], np.inf, found))
