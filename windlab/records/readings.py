"""The raw material of a Site: its arrays, and where they came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from windlab.arrays import Array


@dataclass(frozen=True, eq=False)
class Readings:
    """Arrays of one length, in time order: valid speeds in m/s as measured, degrees, °C and hPa."""

    speed: Array
    time: Array | None = None
    direction: Array | None = None
    temperature: Array | None = None
    pressure: Array | None = None
    #: Indices into `Origin.station_names`.
    station: Array | None = None
    other_heights: Mapping[float, Array] = field(default_factory=dict)

    def take(self, rows: Array) -> "Readings":
        optional = (self.time, self.direction, self.temperature, self.pressure, self.station)
        time, direction, temperature, pressure, station = (
            None if values is None else values[rows] for values in optional
        )
        heights = {height: speeds[rows] for height, speeds in self.other_heights.items()}
        return Readings(self.speed[rows], time, direction, temperature, pressure, station, heights)


@dataclass(frozen=True)
class Origin:
    """What the reader understood."""

    name: str
    format: str
    column: str
    unit: str
    height: float | None = None
    #: Why this column, if there were others.
    choice: str | None = None
    companions: Mapping[str, str] = field(default_factory=dict)
    left_out: Mapping[str, int] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    typical_year: bool = False
    why_no_times: str | None = None
    station_names: tuple[str, ...] = ()
    position: Mapping[str, float] = field(default_factory=dict)
