"""The direction, temperature and pressure that go with the chosen speed."""

from dataclasses import dataclass

import numpy as np

from windlab.errors import listing
from windlab.reading.air import at_the_site
from windlab.reading.channels import Channel, Extract
from windlab.reading.choice import well_covered
from windlab.reading.formats.words import says
from windlab.reading.vocabulary import words_of
from windlab.sites.options import SiteOptions


@dataclass(frozen=True)
class Companions:
    direction: Channel | None
    temperature: Channel | None
    pressure: Channel | None
    warnings: list[str]


def _ranked(
    candidates: list[Channel], speed: Channel, height: float | None, concept: str
) -> list[Channel]:
    """The usable ones, best first. `concept` holds the words of the sensor that is meant."""

    def fault(channel: Channel) -> tuple[float, ...]:
        label, apart = channel.column.label, abs((channel.height or 0) - (height or 0))
        return (
            says(label, "second_best")
            or (not says(label, concept) and says(label, "weak_direction")),
            apart if height else 0,
            -len(words_of(channel.name) & words_of(speed.name) - {"wind", "m"}),
            not says(label, concept),
            # Degrees are finer than the points of the compass.
            bool(
                (channel.values[:1000] % 22.5 == 0).sum()
                == np.isfinite(channel.values[:1000]).sum()
            ),
            abs(channel.column.index - speed.column.index),
        )

    usable = [channel for channel in candidates if channel.count and not channel.objection]
    least = max((channel.count for channel in usable), default=0) / 2
    # A lidar's vanes have the gaps of their own speeds.
    own = [c for c in usable if c.height == speed.height and c.count >= min(least, speed.count / 2)]
    return sorted(dict.fromkeys([*own, *well_covered(usable)]), key=fault)


def _unused(role: str, candidates: list[Channel], reason: str = "it holds no valid values") -> str:
    doubted = next((channel for channel in candidates if channel.objection), candidates[0])
    return f"The {role} {doubted.name} is not used: {doubted.objection or reason}."


def choose_companions(found: Extract, speed: Channel, options: SiteOptions) -> Companions:
    height, warnings = options.height or speed.height, []
    vanes = found.of("direction")
    direction = next(iter(_ranked(vanes, speed, height, "of_wind")), None)
    if (
        direction
        and not options.direction
        and says(direction.column.label, "weak_direction")
        and not says(direction.column.label, "of_wind")
    ):
        warnings.append(
            f"{direction.name} is taken for the wind's direction. If it is not, set site.direction."
        )
    if vanes and not direction:
        warnings.append(
            f"{_unused('direction', vanes)} There are no sectors; site.direction names another "
            "column."
        )

    thermometers = _ranked(found.of("temperature"), speed, height, "of_air")
    outdoors = [channel for channel in thermometers if says(channel.column.label, "of_air")]
    thermometers, reasons = outdoors or thermometers, []
    means = [np.nanmean(channel.values) for channel in thermometers]
    if means and not outdoors and np.ptp(means) > 8:
        reasons.append(
            f"The temperatures {listing((c.name for c in thermometers), 4)} are not used: they "
            "disagree, and none is named as the air's."
        )
        thermometers = []
    barometers = _ranked(found.of("pressure"), speed, height, "of_air")
    barometers.sort(key=lambda channel: channel.column.role != "pressure")
    temperature, pressure = (next(iter(own), None) for own in (thermometers, barometers))
    unused = found.of("pressure")
    if pressure and (temperature or pressure.column.role != "pressure"):
        pressure = at_the_site(
            pressure, temperature or pressure, found.elevation if temperature else None
        )
        unused, pressure = [pressure], None if pressure.objection else pressure
    if not (temperature and pressure):
        if found.of("temperature") and not reasons:
            reasons.append(
                _unused(
                    "temperature",
                    [temperature] if temperature else found.of("temperature"),
                    "there is no usable pressure",
                )
            )
        if unused:
            reasons.append(_unused("pressure", unused, "there is no usable air temperature"))
    elif (
        np.mean(np.isfinite(temperature.values + pressure.values)[np.isfinite(speed.values)]) < 0.5
    ):
        reasons.append(
            f"The temperature {temperature.name} and the pressure {pressure.name} are not used: "
            "they cover under half of the readings."
        )
    if options.air_density is None and options.elevation is None:
        if reasons:
            warnings.append(
                f"{' '.join(reasons)} The standard air density is used; site.elevation or "
                "site.air_density gives the site's."
            )
        elif temperature and pressure:
            warnings += [*temperature.warnings, *pressure.warnings]
    return Companions(
        direction, temperature, pressure, [*(direction.warnings if direction else ()), *warnings]
    )
