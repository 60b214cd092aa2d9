"""Measure, correlate, predict: a line from a reference's speeds to a site's."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from windlab.arrays import Array

METHODS = {
    "scatter": "regression with its scatter put back",
    "regression": "plain regression",
    "variance_ratio": "the variance ratio",
}
DEFAULT_METHOD = "scatter"
_GOLDEN = (np.sqrt(5) - 1) / 2


@dataclass(frozen=True)
class Relation:
    method: str
    slope: float
    offset: float
    correlation: float
    #: The standard deviation about the line that is put back, m/s.
    scatter: float

    @classmethod
    def of(
        cls, method: str, reference: Array, site: Array, weights: Array | None = None
    ) -> "Relation":
        (own, shared), (_, variance) = np.cov(reference, site, aweights=weights, bias=True)
        slope, correlation = shared / own, shared / np.sqrt(own * variance)
        if method == "variance_ratio":
            slope = np.copysign(np.sqrt(variance / own), shared)
        offset = np.average(site - slope * reference, weights=weights)
        scatter = np.sqrt(variance * max(1 - correlation**2, 0)) * (method == "scatter")
        return cls(method, *map(float, (slope, offset, correlation, scatter)))

    def line(self, reference: Array) -> Array:
        return np.maximum(self.slope * reference + self.offset, 0)

    def moments(self, reference: Array) -> tuple[float, float]:
        """The mean and the mean cube that it predicts."""
        line = self.line(reference)
        return float(line.mean()), float(np.mean(line**3) + 3 * self.scatter**2 * line.mean())

    def predict(self, reference: Array, cube_factor: float = 1) -> Array:
        """The site's speeds. Scatter is as wide as gives `cube_factor` times the mean cube."""
        line = self.line(reference)
        plain, wanted = np.mean(line**3), self.moments(reference)[1] * cube_factor
        if self.method != "scatter" or wanted <= plain * (1 + 1e-9):
            return line
        # An even sequence along the ranks spreads the scatter over every speed, with no seed.
        scores = np.empty(line.size)
        scores[np.argsort(line, kind="stable")] = special.ndtri(
            (0.5 + _GOLDEN * np.arange(line.size)) % 1
        )
        width = np.sqrt((wanted - plain) / (3 * line.mean()))
        for _ in range(4):
            speeds = _scattered(line, scores, width)
            width *= np.sqrt((wanted - plain) / max(np.mean(speeds**3) - plain, 1e-9))
        return speeds


def _scattered(means: Array, scores: Array, deviation: float) -> Array:
    """Gamma variables by Wilson and Hilferty's rule, whose variance grows with their mean.

    One width for all speeds would give too many calms, and 2% too much energy on the demo mast.
    """
    share = deviation / (3 * np.maximum(np.sqrt(means * means.mean()), deviation))
    return np.maximum(means * (1 - share**2 + share * scores) ** 3, 0)
