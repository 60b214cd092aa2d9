"""Choosing among a file's speed columns."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from windlab.errors import WindlabError, listing
from windlab.reading.channels import Channel
from windlab.reading.evidence import objection_to
from windlab.reading.formats.words import says
from windlab.reading.vocabulary import words_of

# A column has good coverage if it has this share of the best column's readings.
_GOOD_COVERAGE = 0.9


@dataclass(frozen=True)
class Choice:
    speed: Channel
    #: Why this one, if there were others.
    note: str | None
    #: The speeds to which nothing objects, and the objection to each of the others by its name.
    sound: list[Channel]
    objections: dict[str, str]


def well_covered(candidates: list[Channel]) -> list[Channel]:
    least = _GOOD_COVERAGE * max((channel.count for channel in candidates), default=0)
    return [channel for channel in candidates if channel.count >= least]


def choose_speed(
    candidates: list[Channel],
    gusts: list[Channel],
    named: str | None,
    height: float | None,
    weighted: bool,
) -> Choice:
    """If the user has `named` a column, it is the first candidate. Classes are `weighted`."""
    chosen = next((c for c in candidates if c.name == named), candidates[0]) if named else None
    found = (
        (c, c.objection if weighted else objection_to(c, gusts, c is chosen)) for c in candidates
    )
    objections = {channel.name: text for channel, text in found if text}
    sound = [channel for channel in candidates if channel.name not in objections]
    note = None
    if chosen is None:
        rivals, note = _by_height(candidates, height)
        if not (usable := [channel for channel in rivals if channel in sound]):
            raise WindlabError(objections[rivals[0].name])
        # A rival in an unknown unit is no reason to doubt one that states its own.
        doubted = (
            objections[c.name] for c in rivals if c not in sound and "gust" in objections[c.name]
        )
        if conflict := next(doubted, None):
            raise WindlabError(conflict)
        chosen, why = _by_name([channel for channel in usable if channel.count] or usable[:1])
        note = why or note
    elif chosen.name in objections:
        raise WindlabError(objections[chosen.name])
    if height and chosen.height and abs(chosen.height - height) > 0.5:
        note = f"site.height overrides the {chosen.height:g} m that the file states"
    return Choice(chosen, note, sound, objections)


def _by_height(candidates: list[Channel], height: float | None) -> tuple[list[Channel], str | None]:
    heights = sorted({channel.height for channel in candidates if channel.height})
    tabulated = listing(f"{own:g}" for own in heights)
    if height is not None and heights:
        at_height = [
            c for c in candidates if c.height and abs(c.height - height) < 0.05 + 0.002 * height
        ]
        # A height that only the notes or the format give is the user's to correct.
        told = [c for c in candidates if c.height is None or not c.column.own_height]
        if not (at_height or (told and len(heights) == 1) or any(c.height is None for c in told)):
            raise WindlabError(
                f"The file has speeds at {tabulated} m, not at {height:g} m. Set "
                "site.height to one of them; site.hub_height extrapolates to any other."
            )
        return at_height or [c for c in told if c.height is None] or told, None
    # A sensor with no height, such as a lidar's ground station, sets no standard for coverage.
    placed = [channel for channel in candidates if channel.height]
    if 2 * max((c.count for c in placed), default=-1) < max(c.count for c in candidates):
        return [channel for channel in candidates if not channel.height], None
    covered = well_covered(placed)
    highest = max(channel.height or 0 for channel in covered)
    note = f"the highest with good coverage among {tabulated} m; site.height picks another"
    several = len({channel.height for channel in candidates}) > 1
    return [channel for channel in covered if channel.height == highest], note if several else None


def _preferences(rivals: list[Channel]) -> Iterator[tuple[str, Callable[[Channel], bool]]]:
    def same_words(channel: Channel) -> bool:
        return all(words_of(channel.name) == words_of(other.name) for other in rivals)

    def is_twin(channel: Channel) -> bool:
        means = [np.nanmean(other.values) for other in rivals]
        return len({c.unit for c in rivals}) == len(rivals) and max(means) < 1.03 * min(means)

    def is_plainest(channel: Channel) -> bool:
        others = [other for other in rivals if other is not channel]
        gusty = any(np.mean(channel.values > 1.15 * other.values) > 0.9 for other in others)
        return not gusty and all(words_of(channel.name) < words_of(other.name) for other in others)

    yield "it names the wind", lambda c: says(c.column.label, "of_wind")
    yield (
        "the others are a vector's, a sample or a backup",
        lambda c: not says(c.column.label, "second_best"),
    )
    yield "it is named as the mean", lambda c: says(c.column.label, "mean")
    yield (
        "the same readings, in the finest unit",
        lambda c: (
            same_words(c)
            and is_twin(c)
            and c is max(rivals, key=lambda r: np.unique(r.values).size)
        ),
    )
    # "Wind speed" beside "Wind speed, sensor 2" is the one that the logger's owner relies on.
    yield "the plainest name", is_plainest


def _by_name(candidates: list[Channel]) -> tuple[Channel, str | None]:
    rivals, reason = list(candidates), ""
    for text, prefers in _preferences(rivals):
        if len(rivals) > 1 and (better := list(filter(prefers, rivals))):
            rivals[:], reason = better, text
    if len(rivals) > 1:
        raise WindlabError(
            f"Several columns could be the mean speed: {listing(c.name for c in rivals)}. "
            f'Choose one, as in "site.speed={rivals[0].name}".'
        )
    others = listing((other.name for other in candidates if other is not rivals[0]), 4)
    return rivals[
        0
    ], f"preferred to {others}: {reason}; site.speed picks another" if others else None


def other_heights(candidates: list[Channel], chosen: Channel) -> list[Channel]:
    """One column for each other height with enough readings, named most like the chosen one."""
    usable = [
        c
        for c in candidates
        if c.height not in (None, chosen.height) and c.count >= chosen.count / 2
    ]
    usable.sort(key=lambda channel: len(words_of(channel.name) & words_of(chosen.name)))
    return list({channel.height: channel for channel in usable}.values())
