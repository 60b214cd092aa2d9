"""The `site.*` keys, which are also the keywords of `windlab.read`."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, fields
from typing import Any

from windlab.errors import WindlabError, check_choice, check_number
from windlab.resource.extremes import KINDS
from windlab.resource.relation import METHODS
from windlab.resource.shear import SURFACE_SHEAR


@dataclass
class SiteOptions:
    """docs/configuration.md describes each key."""

    name: str | None = None
    path: str | None = None
    speed: str | None = None
    direction: str | None = None
    time: str | None = None
    time_format: str | None = None
    unit: str | None = None
    height: float | None = None
    station: str | None = None
    station_column: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    hub_height: float | None = None
    shear: Any = None
    roughness: float | None = None
    air_density: float | None = None
    elevation: float | None = None
    calms: str = "exclude"
    calm_threshold: float | None = None
    step: float | None = None
    starting_threshold: float | None = None
    weights: str | None = None
    reference: str | None = None
    reference_method: str | None = None
    reference_lag: float | None = None
    reference_speed: str | None = None
    reference_unit: str | None = None
    reference_time_format: str | None = None
    maxima: str | None = None
    storm_threshold: float | None = None

    @classmethod
    def checked(cls, values: Mapping[str, Any]) -> "SiteOptions":
        given = {key: value for key, value in values.items() if value is not None}
        for key, value in given.items():
            check_choice("site key", key, (field.name for field in fields(cls)))
            if key in _RANGES:
                check_number(f"site.{key}", value, *_RANGES[key])
                given[key] = float(value)
            elif key != "shear":
                given[key] = str(value)
            elif isinstance(value, str):  # from the environment, a number comes as text
                with suppress(ValueError):
                    given[key] = float(value)
        for key, choices in _WAYS.items():
            check_choice(f"site.{key}", given.get(key, "none"), ("none", *choices))
        options = cls(**{k: v for k, v in given.items() if not (k in _OPTIONAL and v == "none")})
        options._check_together()
        check_choice("site.calms", options.calms, ("exclude", "keep"))
        if isinstance(options.shear, str):
            check_choice("site.shear", options.shear, ("measured", *SURFACE_SHEAR))
        elif options.shear is not None:
            check_number("site.shear", options.shear, -1, 2)
        return options

    def _check_together(self) -> None:
        for key, value in vars(self).items():
            if key.startswith("reference_") and value is not None and self.reference is None:
                raise WindlabError(f"site.{key} needs a reference. Give one with site.reference.")
        if self.storm_threshold is not None and self.maxima != "storm":
            raise WindlabError("site.storm_threshold needs site.maxima=storm. Set both or neither.")
        if self.maxima and self.weights:
            raise WindlabError("Maxima have no months to balance. Leave out site.weights.")
        if self.maxima and self.reference:
            raise WindlabError(
                "A relation between ordinary winds does not carry over to their extremes. Leave "
                "out site.reference, or give the long record as site.path."
            )

    def slips(self) -> Iterator[str]:
        """Warnings about values that are possible, but far more often mistyped."""
        for key, (low, high, hint) in _USUAL.items():
            value = getattr(self, key)
            if isinstance(value, int | float) and not low <= value <= high:
                yield f"site.{key}={value:g} is outside the usual {low:g} to {high:g}. {hint}"


_WAYS = {"weights": ("months",), "maxima": (*KINDS,), "reference_method": (*METHODS,)}
_OPTIONAL = (*_WAYS, "reference")
_RANGES = {
    "height": (0.1, 2000),
    "hub_height": (0.1, 2000),
    "latitude": (-90, 90),
    "longitude": (-180, 360),
    "roughness": (1e-6, 10),
    "air_density": (0.4, 2),
    "elevation": (-500, 9000),
    "calm_threshold": (0, 20),
    "step": (0, 5),
    "starting_threshold": (0, 20),
    "reference_lag": (-48, 48),
    "storm_threshold": (0, 100),
}
_USUAL = {
    "shear": (0, 0.5, "Is its decimal point in place?"),
    "height": (1, 300, "It is in metres above the ground."),
    "hub_height": (5, 250, "It is in metres above the ground."),
    "roughness": (1e-5, 2, "It is a length in metres, and no roughness class."),
    "air_density": (0.8, 1.45, "It is in kg/m³."),
    "elevation": (-100, 4500, "It is in metres."),
    "calm_threshold": (0, 2.5, "It is in m/s, whatever the file's unit."),
}
NUMBER_KEYS = (*_RANGES, "shear")
