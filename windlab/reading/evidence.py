"""Whether a column's values bear its name out."""

from collections.abc import Iterator

import numpy as np

from windlab.arrays import Array
from windlab.reading import cleaning
from windlab.reading.channels import Channel
from windlab.reading.formats.words import says
from windlab.reading.speeds import ASK_FOR_UNIT
from windlab.reading.vocabulary import component_of, words_of
from windlab.rounding import KMH, KNOT, MPH

# Converted readings keep the step of the unit that they were measured in.
_TELLTALE_STEPS = (
    (KNOT / KMH, "km/h"), (MPH / KMH, "km/h"), (0.1 / KMH, "km/h"), (KNOT / MPH, "mph"),
    (1 / MPH, "mph"), (1 / KNOT, "knots"),
)  # fmt: skip
_FEWEST = 10


def objection_to(speed: Channel, gusts: list[Channel], named: bool) -> str | None:
    """Why this is no mean speed in its unit. The user's own choice needs less support."""
    name, values = speed.name, speed.values[np.isfinite(speed.values)]
    if speed.objection or speed.reasons is None:
        return speed.objection
    impossible = np.count_nonzero(speed.reasons == cleaning.IMPOSSIBLE)
    if impossible > max(0.25 * values.size, 3) and speed.unit_basis != "site.unit":
        return (
            f"{impossible:,} values of {name} are over {cleaning.FASTEST:g} m/s if it is in "
            f"{speed.unit}. Set site.unit, or name another column with site.speed."
        )
    if values.size < _FEWEST:
        return None
    steps = np.diff(values[:10_000])
    if not named and steps[0] > 0 and np.ptp(steps) < 0.01 * steps[0]:
        return (
            f"{name} climbs in even steps, as in a power curve or a count of rows, and wind does "
            "not. Give the readings, or name their column with site.speed."
        )
    if speed.unit_basis is None and (doubt := _doubt_about_metres(values, speed.height)):
        return f"{name} has no unit, and {doubt}. {ASK_FOR_UNIT}"
    return None if named else above_its_gust(speed, gusts)


def _doubt_about_metres(values: Array, height: float | None) -> str | None:
    # Hardly any site averages this much, though a stormy day at hub height can.
    if (mean := values.mean()) > (18 if (height or 0) >= 40 else 13):
        return f"its mean of {mean:.0f} is hardly in m/s"
    seen = np.unique(values[:20_000])
    for step, unit in _TELLTALE_STEPS if seen.size >= _FEWEST else ():
        if np.mean(np.abs(seen - np.round(seen / step) * step) <= 0.051) > 0.98:
            return f"its steps of {step:.2f} are those of converted readings in {unit}"
    return None


def above_its_gust(speed: Channel, gusts: list[Channel]) -> str | None:
    """A gust of 0 means that none was reported. Other sensors' gusts show nothing."""
    own = [g for g in gusts if g.height == speed.height and g.count and not g.objection]
    shared = [len(words_of(g.name) & words_of(speed.name)) for g in own]
    own = [g for g, count in zip(own, shared, strict=True) if count == max(shared)]
    for gust in own:
        both = np.isfinite(speed.values) & (gust.values > 0)
        if (
            both.sum() < _FEWEST
            or np.mean(speed.values[both] > 1.02 * gust.values[both] + 0.05) < 0.4
        ):
            return None
    if not own:
        return None
    return (
        f"{speed.name} often exceeds its own gust, {own[0].name}, so their names or units are "
        "mixed up. Name the mean with site.speed, and check site.unit."
    )


def doubts_about(
    speed: Channel, gusts: list[Channel], ratings: list[Channel], speeds: int
) -> Iterator[str]:
    """Warnings about the speed that is used. `speeds` is how many there were to choose from."""
    column = speed.column
    if conflict := above_its_gust(speed, gusts):
        yield conflict
    if column.odd_height:
        yield (
            f"{column.odd_height!r} in {speed.name} is no height that is understood. Set "
            "site.height."
        )
    if column.role in ("u", "v", "lone component") and not speed.name.startswith("hypot("):
        yield f"{speed.name} is named like one component of the wind, and not its speed."
    elif (
        column.role != "u"
        and component_of(speed.name)
        and column.height
        and not speed.name.isupper()
    ):
        yield (
            f"{speed.name} could be one component. It is never negative, so it is taken as the "
            "speed."
        )
    elif (
        column.role == "perhaps speed"
        and not says(column.label, "wind", "mean")
        and column.basis == "its name"
    ):
        yield f"Only its unit shows {speed.name} to be a speed. Check that it is the mean wind."
    for rating in ratings:
        flagged = int(np.nansum(rating.values[np.isfinite(speed.values)]))
        if flagged and _rates(rating, speed, alone=len(ratings) == speeds == 1):
            verdict = "gives under 50% to" if rating.unit else "singles out"
            yield (
                f"The quality column {rating.name} {verdict} {flagged:,} readings of {speed.name}. "
                "They still count: remove those that are bad from the file."
            )


def _rates(rating: Channel, speed: Channel, alone: bool) -> bool:
    label, step = rating.column.label, rating.column.index - speed.column.index
    if rating.height and speed.height:
        return rating.height == speed.height
    if says(label, "direction", "temperature", "pressure", "gust", "not_wind"):
        return False
    return alone or step == 1 or words_of(speed.name) <= words_of(rating.name)
