"""How coarsely readings were recorded, and below which speed the instrument reports a calm."""

from dataclasses import dataclass, replace

import numpy as np

from windlab.arrays import Array

KNOT, MPH, KMH = 1852 / 3600, 0.44704, 1 / 3.6

_COARSE_STEPS = {
    "whole m/s": 1.0, "whole knots": KNOT, "0.5 m/s": 0.5, "whole mph": MPH, "whole km/h": KMH,
}  # fmt: skip
_STEPS = _COARSE_STEPS | {
    "0.1 m/s": 0.1, "0.1 knots": KNOT / 10, "0.1 mph": MPH / 10, "0.1 km/h": KMH / 10,
    "0.01 m/s": 0.01, "0.001 m/s": 0.001,
}  # fmt: skip


@dataclass(frozen=True)
class Rounding:
    """`step` is 0 for unrounded readings; `threshold` is the lowest speed reported, in m/s."""

    step: float = 0.0
    label: str = "unrounded"
    threshold: float | None = None
    #: Whether the readings were rounded once more for storage, and so miss the step's multiples.
    restored: bool = False
    #: The edges of a frequency table's classes, which need not be even.
    edges: tuple[float, ...] = ()

    @property
    def coarse(self) -> bool:
        return self.step > 0.25

    def centres(self, speeds: Array) -> Array:
        """The middle of each reading's rounding interval."""
        return np.round(speeds / self.step) * self.step if self.restored else speeds

    def scaled(self, factor: float) -> "Rounding":
        threshold = None if self.threshold is None else self.threshold * factor
        edges = tuple(edge * factor for edge in self.edges)
        return replace(self, step=self.step * factor, threshold=threshold, edges=edges)


def of_classes(edges: tuple[float, ...], moving: Array, has_calms: bool) -> Rounding:
    step = float(np.median(np.diff(edges)))
    threshold = float(moving.min()) if has_calms and moving.size else None
    return Rounding(step, f"classes of {step:.3g} m/s", threshold, edges=edges)


def detect_rounding(
    moving: Array, has_calms: bool, step: float | None = None, threshold: float | None = None
) -> Rounding:
    """Find what the user has not given, from the readings that are not calms."""
    speeds, counts = np.unique(moving, return_counts=True)
    found = _detect_step(speeds, counts) if speeds.size > 1 else Rounding()
    if step is not None:
        same = abs(step - found.step) <= 0.01 * step
        found = Rounding(step, f"{step:g} m/s, as given", restored=found.restored and same)
    if threshold is None and has_calms and speeds.size:
        threshold = _lowest_common(found.centres(moving))
    return replace(found, threshold=threshold)


def _share_on_grid(speeds: Array, counts: Array, step: float, tolerance: float) -> float:
    near = np.abs(speeds - np.round(speeds / step) * step) <= tolerance
    return float(near @ counts / counts.sum())


def _detect_step(speeds: Array, counts: Array) -> Rounding:
    exact = (
        (label, step)
        for label, step in _STEPS.items()
        if _share_on_grid(speeds, counts, step, min(step / 100, 3e-4)) >= 0.98
    )
    label, stored = next(exact, ("unrounded", 0.0))
    # Look for a coarser step behind the stored one, such as whole knots kept as 0.1 m/s.
    tolerance = max(stored / 2 + 0.01 * (stored >= 0.1), 0.002)
    for coarse_label, step in _COARSE_STEPS.items():
        misses_by_chance = 1 - stored / step
        if misses_by_chance * counts.sum() < 12 or misses_by_chance * speeds.size < 2:
            continue
        if 1 - _share_on_grid(speeds, counts, step, tolerance) < 0.04 * misses_by_chance:
            return Rounding(step, coarse_label, restored=True)
    # Loggers count pulses, and converted data keeps its old step: any even spacing will do.
    gaps = np.diff(speeds)
    gap = float(np.median(gaps))
    tied = counts.sum() > 3 * speeds.size and speeds.size >= 8
    if (
        tied
        and gap > 1.5 * stored
        and np.mean(np.abs(gaps / gap - np.round(gaps / gap)) < 0.1) > 0.9
    ):
        return Rounding(gap, f"{gap:.3g} m/s")
    return Rounding(stored, label)


def _lowest_common(moving: Array) -> float:
    """The lowest speed that is not a stray below the instrument's start."""
    speeds, counts = np.unique(moving[moving > 0], return_counts=True)
    for index in range(min(speeds.size - 1, 5)):
        if counts[index] >= 0.1 * counts[index + 1 : index + 4].max():
            return float(speeds[index])
    return float(speeds[0])
