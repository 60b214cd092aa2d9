"""The columns of a file as arrays, before any of them is chosen."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from windlab.arrays import Array
from windlab.reading.columns import Column
from windlab.reading.formats.format import Format
from windlab.reading.tables.cells import Cells


@dataclass(frozen=True, eq=False)
class Channel:
    """One column in m/s, degrees, °C or hPa, with NaN for its gaps."""

    column: Column
    values: Array
    #: For a speed: why each gap is one, its unit, and where that unit is stated.
    reasons: Array | None = None
    unit: str = ""
    unit_basis: str | None = None
    #: Why it cannot be used, with the remedy.
    objection: str | None = None
    #: What to say if it is used.
    warnings: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.column.name

    @property
    def height(self) -> float | None:
        return self.column.height

    @property
    def count(self) -> int:
        return int(np.isfinite(self.values).sum())


@dataclass(frozen=True, eq=False)
class Extract:
    """Everything of use in a file, or in several that are joined."""

    format: Format
    container: str
    columns: list[Column]
    n_rows: int
    #: By role: speed, gust, direction, temperature, pressure, sea-level pressure and quality.
    channels: Mapping[str, list[Channel]]
    time_cells: Mapping[str, Cells] = field(default_factory=dict)
    time_header: str = ""
    stations: Cells | None = None
    position: Mapping[str, float] = field(default_factory=dict)
    elevation: float | None = None
    malformed: int = 0
    warnings: tuple[str, ...] = ()
    #: Whether the notes give a height without saying of what.
    height_is_bare: bool = False
    #: The speed that the user named, which is then the first.
    named: str | None = None
    #: For a frequency table: each row's weight, and the edges of its classes in m/s.
    weights: Array | None = None
    edges: tuple[float, ...] = ()

    def of(self, role: str) -> list[Channel]:
        return self.channels.get(role, [])
