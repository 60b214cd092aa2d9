"""Many powers of the same numbers, which is where a population search spends its time."""

import numpy as np
from scipy import special

from windlab.arrays import Array

# This many terms of exp's series are exact to rounding, for arguments of up to _REACH.
_ORDERS, _REACH = np.arange(12), 0.25
_MOST_BASES = 2000


class Powers:
    """`factor * exp(exponent * logs)`, with a row for each exponent in a column.

    For exponents from `low` to `high` it takes the nearest row of a table, and corrects that by a
    series. The series is one matrix product, which takes half the time of `exp`.
    """

    def __init__(self, logs: Array, low: float, high: float) -> None:
        self._logs, self._table = logs, np.empty((0, logs.size))
        self._step = 2 * _REACH / np.abs(logs).max()
        self._first = np.floor(low / self._step)
        if logs.size <= _MOST_BASES:
            rows = np.arange(self._first, high / self._step + 1)
            self._table = np.exp(np.outer(rows * self._step, logs))
            self._series = (
                np.vander(logs, _ORDERS.size, True).T / special.factorial(_ORDERS)[:, None]
            )

    def __call__(self, exponents: Array, factors: Array | float = 1.0) -> Array:
        nearest = np.rint(exponents.T / self._step)
        rows = nearest[0] - self._first
        if not (rows.min() >= 0 and rows.max() < len(self._table)):
            return factors * np.exp(exponents * self._logs)
        terms = np.empty((_ORDERS.size, len(rows)))
        terms[:1], terms[1:] = np.transpose(factors), exponents.T - nearest * self._step
        powers = np.multiply.accumulate(terms).T @ self._series
        powers *= self._table.take(rows.astype(int), axis=0)
        return powers
