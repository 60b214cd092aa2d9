"""A wind climate by sector, in the layouts of WAsP and windIO."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import yaml

from windlab.arrays import Array
from windlab.errors import WindlabError
from windlab.resource.sectors import NO_SECTOR, sector_centres, wasp_weibull

# The upper edge of the extra bin that holds calms, m/s.
_CALM_EDGE = 0.01


@dataclass(frozen=True, eq=False)
class Climate:
    """Neither layout has a place for calms or for readings without a direction.

    Leaving them out would shift the mean, so they are shared among the sectors by frequency.
    """

    title: str
    speeds: Array
    counts: Array
    sectors: Array
    n_sectors: int
    bin_width: float
    step: float
    height: float | None
    latitude: float | None
    longitude: float | None

    @cached_property
    def _counts(self) -> tuple[Array, Array]:
        """Distinct speeds, and their counts `(sectors, speeds)`."""
        distinct, which = np.unique(self.speeds, return_inverse=True)
        cells = (self.sectors - NO_SECTOR) * distinct.size + which
        counts = np.bincount(cells, self.counts, minlength=(self.n_sectors + 1) * distinct.size)
        loose, placed = np.split(counts.reshape(-1, distinct.size), [1])
        return distinct, placed + placed.sum(axis=1, keepdims=True) / placed.sum() * loose

    @cached_property
    def weibulls(self) -> list[tuple[float, float]]:
        """Shape and scale by the WAsP rule, for each sector and then for all; or none at all.

        A sector whose own speeds do not vary enough takes the Weibull of all.
        """
        distinct, counts = self._counts
        overall = wasp_weibull(distinct, counts.sum(axis=0))
        return (
            [*(wasp_weibull(distinct, row) or overall for row in counts), overall]
            if overall
            else []
        )

    def histogram(self) -> tuple[Array, Array]:
        """Upper edges, and counts `(sectors, bins)`.

        A reading is spread over its rounding interval: whole m/s would otherwise all lie on lower
        edges, and come back half a bin too high.
        """
        (distinct, counts), bin_width = self._counts, self.bin_width
        half = np.minimum(max(self.step / 2, 1e-9), np.maximum(distinct, 1e-9))
        low, high = np.maximum(distinct - half, 0), distinct + half
        edges = bin_width * np.arange(1, np.floor(high.max() / bin_width) + 2)
        # Readers put a bin's weight at its centre, which for many calms is too high.
        calm_share = counts[:, distinct == 0].sum() / counts.sum()
        if (
            calm_share * bin_width / 2 > 0.003 * np.average(self.speeds, weights=self.counts)
            and bin_width > _CALM_EDGE
        ):
            edges = np.append(_CALM_EDGE, edges)
        below = [counts @ np.clip((edge - low) / (high - low), 0, 1) for edge in edges]
        return edges, np.diff(np.transpose(below), prepend=0).clip(min=0)

    def tab(self) -> str:
        """A WAsP observed wind climate."""
        edges, counts = self.histogram()
        totals = counts.sum(axis=1)
        per_mille = 1000 * counts / np.where(totals > 0, totals, 1)[:, None]
        per_mille[totals == 0, 0] = 1000
        # WAsP reads one line of plain text here.
        title = " ".join(self.title.split()).encode("ascii", "replace").decode()
        lines = [
            title,
            f"{self.latitude or 0:.4f} {self.longitude or 0:.4f} {self.height or 0:.1f}",
            f"{self.n_sectors} 1.0 0.0",
            " " * 7 + _cells(100 * totals / totals.sum()),
            *(f"{edge:7.3f}{_cells(row)}" for edge, row in zip(edges, per_mille.T, strict=True)),
        ]
        return "\n".join(lines) + "\n"

    def windio(self) -> str:
        """A windIO energy resource in YAML."""
        counts = self._counts[1]
        if not self.weibulls:
            raise WindlabError("These speeds do not vary enough for a Weibull in each sector.")
        shapes, scales = zip(*self.weibulls[:-1], strict=True)
        columns = {
            "sector_probability": counts.sum(axis=1) / counts.sum(),
            "weibull_a": scales,
            "weibull_k": shapes,
        }
        resource: dict[str, object] = {"wind_direction": sector_centres(self.n_sectors)}
        for name, values in columns.items():
            resource[name] = {"data": np.round(values, 9).tolist(), "dims": ["wind_direction"]}
        if self.height is not None:
            resource["reference_height"] = float(self.height)
        document = {"name": self.title, "wind_resource": resource}
        return yaml.safe_dump(document, sort_keys=False, default_flow_style=None)


def _cells(values: Array) -> str:
    return "".join(f" {value:8.3f}" for value in values)
