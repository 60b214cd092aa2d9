"""From a file's channels to a Site: the station, the speed, its companions and the times."""

from dataclasses import replace

import numpy as np

from windlab.arrays import Array
from windlab.errors import WindlabError, check_choice, listing
from windlab.reading import cleaning
from windlab.reading.channels import Channel, Extract
from windlab.reading.choice import Choice, choose_speed, other_heights
from windlab.reading.companions import choose_companions
from windlab.reading.dates import UnsettledDates
from windlab.reading.evidence import doubts_about
from windlab.reading.tables.cells import distinct
from windlab.reading.times import as_typical_year, parse_times
from windlab.sites.options import SiteOptions
from windlab.sites.site import Origin, Site


def assemble(found: Extract, options: SiteOptions, name: str) -> Site:
    speeds, rows = found.of("speed"), np.ones(found.n_rows, dtype=bool)
    stations, station_names = _stations(found)
    if options.station is not None:
        if stations is None:
            raise WindlabError("The file has no station column. Name it with site.station_column.")
        check_choice("site.station", options.station, station_names)
        rows = stations == station_names.index(options.station)
        speeds = [replace(s, values=np.where(rows, s.values, np.nan)) for s in speeds]
    choice = choose_speed(
        speeds, found.of("gust"), found.named, options.height, found.weights is not None
    )
    speed = choice.speed
    assert speed.reasons is not None
    left_out = cleaning.tally(speed.reasons[rows]) | (
        {"malformed": found.malformed} if found.malformed else {}
    )
    kept = np.flatnonzero(np.isfinite(speed.values))
    if not kept.size:
        counted = listing(f"{count} {reason}" for reason, count in left_out.items())
        raise WindlabError(
            f"{speed.name} holds no valid speeds ({counted or 'no rows'}). "
            "Check the file, or name another column with site.speed."
        )
    times, typical_year, why_no_times = _times(found, options)
    if times is not None and not (np.diff(times[kept]) >= np.timedelta64(0, "s")).all():
        kept = kept[np.argsort(times[kept], kind="stable")]

    beside = choose_companions(found, speed, options)
    used = {
        "direction": beside.direction,
        "temperature": beside.temperature,
        "pressure": beside.pressure,
    }
    others = other_heights(choice.sound, speed)
    doubts = doubts_about(speed, found.of("gust"), found.of("quality"), len(speeds))
    warnings = [*found.warnings, *speed.warnings, *doubts, *beside.warnings]
    if found.height_is_bare and not (options.height or speed.column.own_height):
        warnings.append(
            f"The notes give a height of {speed.height:g} m, which is taken as the sensor's. "
            "If it is the ground's, set site.height."
        )
    origin = Origin(
        name=options.name or options.station or name,
        format=found.format.name if found.container == "text" else found.container,
        column=speed.name,
        unit=speed.unit,
        height=options.height or speed.height,
        choice=choice.note,
        reasons=_reasons(found, choice, others, used),
        left_out=left_out,
        warnings=tuple(warnings),
        typical_year=typical_year,
        why_no_times=why_no_times,
        station_names=tuple(station_names),
        position=found.position,
        edges=found.edges,
    )
    vane, temperature, pressure = (c.values if c else None for c in used.values())
    heights = {channel.height: channel.values for channel in others if channel.height}
    site = Site(
        origin,
        options,
        speed.values,
        times,
        vane,
        temperature,
        pressure,
        stations,
        heights,
        found.weights,
    )
    return site.take(kept).checked()


def _reasons(
    found: Extract, choice: Choice, others: list[Channel], used: dict[str, Channel | None]
) -> dict[str, str]:
    """Why each column that could have been used is, or is not."""
    speed = choice.speed
    reasons = {
        c.name: "Not used: another suits the speed better." for role in used for c in found.of(role)
    }
    reasons |= {
        c.name: f"Not used: {c.objection}." for role in used for c in found.of(role) if c.objection
    }
    reasons |= {c.name: "Not used: a gust, held against the mean." for c in found.of("gust")}
    reasons |= {channel.name: "Not used: another speed is preferred." for channel in choice.sound}
    reasons |= {name: f"Not used: {text}" for name, text in choice.objections.items()}
    reasons |= {channel.name: "Used for the shear." for channel in others}
    for role, channel in used.items():
        if channel:
            best = ", and nearest to the speed in height and name" * (len(found.of(role)) > 1)
            reasons[channel.name] = f"The {role}, by {channel.column.basis}{best}."
    unit = f"{speed.unit} by {speed.unit_basis}" if speed.unit_basis else "m/s is assumed"
    parts = [
        f"The speed, by {'site.speed' if found.named else speed.column.basis}",
        choice.note,
        unit,
        "the height is from the notes or the format" * (not speed.column.own_height),
        "its values bear that out",
    ]
    return reasons | {speed.name: f"{'; '.join(filter(None, parts))}."}


def _stations(found: Extract) -> tuple[Array | None, list[str]]:
    if found.stations is None:
        return None, []
    names, which = distinct(found.stations)
    if "" in names and len(names) == 2:  # a name that stands on some rows only
        return np.zeros(which.size, dtype=int), [max(names)]
    return which, [name or "unnamed" for name in names]


def _times(found: Extract, options: SiteOptions) -> tuple[Array | None, bool, str | None]:
    """The times, whether they make a typical year, and the reason if they could not be read."""
    if not found.time_cells:
        return None, False, None
    try:
        times = parse_times(found.time_cells, found.time_header, options.time_format)
    except UnsettledDates as reason:
        return None, False, str(reason)
    if found.format.hour_ending:
        times = times - np.timedelta64(1, "h")
    typical = as_typical_year(times) if times.size < 600_000 else None
    return (times, False, None) if typical is None else (typical, True, None)
