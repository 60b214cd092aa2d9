"""Johnson's (1949) bounded family."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import special

from windlab.arrays import Array
from windlab.distributions.base import EDGE, Parameter, mean_and_std
from windlab.distributions.standard import StandardForm


class JohnsonSb(StandardForm):
    """Johnson SB: a + b logit((v - loc)/scale) is normal, between loc and loc + scale."""

    name = "johnson_sb"
    parameters = (
        Parameter("a", -3, 6, limits=(-50, 50)),
        Parameter("b", 0.3, 4, limits=(0.05, 50), spikeless=(0.5, np.inf)),
        replace(EDGE, high=1),
        Parameter("scale", 1, 12, speed=True, limits=(0.01, 1e4)),
    )

    def _score(self, z: Array, a: Array, b: Array) -> Array:
        return a + b * special.logit(np.minimum(z, 1))

    def _logpdf(self, z: Array, /, *shapes: Array) -> Array:
        slope = shapes[1] / (np.sqrt(2 * np.pi) * z * (1 - z))
        return np.where(
            (z <= 0) | (z >= 1), -np.inf, np.log(slope) - self._score(z, *shapes) ** 2 / 2
        )

    def _cdf(self, z: Array, /, *shapes: Array) -> Array:
        return special.ndtr(self._score(z, *shapes))

    def _sf(self, z: Array, /, *shapes: Array) -> Array:
        return special.ndtr(-self._score(z, *shapes))

    def _ppf(self, p: Array, /, *shapes: Array) -> Array:
        a, b = shapes
        return 1 / (1 + np.exp((a - special.ndtri(p)) / b))

    def _isf(self, q: Array, /, *shapes: Array) -> Array:
        a, b = shapes
        return 1 / (1 + np.exp((a + special.ndtri(q)) / b))

    def guess(self, mean: float, std: float) -> Sequence[float]:
        return 2.1, 1.8, mean - 2.5 * std, 10 * std

    def starts(self, speeds: Array, counts: Array) -> Array:
        """Given both ends, the likeliest a and b follow from the logits' mean and spread."""
        width, rows = np.ptp(speeds), []
        for below, above in ((0.02, 0.05), (0.08, 0.5), (0.3, 3), (1, 0.1)):
            loc, scale = speeds[0] - below * width, (1 + below + above) * width
            mean, std = mean_and_std(special.logit((speeds - loc) / scale), counts)
            rows.append((-mean / std, 1 / std, loc, scale))
        return np.array(rows)
