"""Choosing among a file's speed columns, and the companions that go with the choice."""

import numpy as np

from windlab.errors import WindlabError, listing
from windlab.reading.extraction import Channel
from windlab.reading.vocabulary import words_of
from windlab.sites.options import SiteOptions

# A column has good coverage if it has this share of the best column's readings.
_GOOD_COVERAGE = 0.9


def _count(series: Channel) -> int:
    return int(np.isfinite(series.values).sum())


def _well_covered(candidates: list[Channel]) -> list[Channel]:
    counts = [_count(series) for series in candidates]
    least = _GOOD_COVERAGE * max(counts, default=0)
    return [series for series, count in zip(candidates, counts, strict=True) if count >= least]


def choose_speed(candidates: list[Channel], options: SiteOptions) -> tuple[Channel, str | None]:
    """The mean speed to use, and a note on why, if there was a choice."""
    heights = sorted({series.height for series in candidates if series.height})
    tabulated = listing(f"{height:g}" for height in heights)
    if options.speed is not None:
        chosen = next((s for s in candidates if s.name == options.speed), candidates[0])
        if options.height and chosen.height and abs(chosen.height - options.height) > 0.5:
            return chosen, f"site.height overrides the {chosen.height:g} m in the column's name"
        return chosen, None
    note = None
    if options.height is not None and heights:
        at_height = [s for s in candidates if s.height and abs(s.height - options.height) < 0.05]
        candidates = at_height or [series for series in candidates if series.height is None]
        if not candidates:
            raise WindlabError(
                f"The file has speeds at {tabulated} m, not at {options.height:g} m. Set "
                "site.height to one of them; site.hub_height extrapolates to any other."
            )
    elif heights:
        covered = _well_covered(candidates)
        highest = max(series.height or 0 for series in covered)
        if len({series.height for series in candidates}) > 1:
            note = f"the highest with good coverage among {tabulated} m; site.height picks another"
        candidates = [series for series in covered if (series.height or 0) == highest]
    candidates = [series for series in candidates if _count(series)] or candidates[:1]
    if len(candidates) == 1:
        return candidates[0], note
    # "Wind speed" beside "Wind speed, sensor 2" is the one that the logger's owner relies on.
    for series in candidates:
        if all(
            other is series or words_of(series.name) < words_of(other.name) for other in candidates
        ):
            others = listing((other.name for other in candidates if other is not series), 4)
            return series, f"preferred to {others}; site.speed picks another"
    raise WindlabError(
        f"Several columns could be the mean speed: {listing(s.name for s in candidates)}. "
        f'Choose one, as in "site.speed={candidates[0].name}".'
    )


def nearest_in_height(candidates: list[Channel], height: float | None) -> Channel | None:
    def distance(series: Channel) -> float:
        return abs((series.height or 0) - (height or 0))

    return min(filter(_count, _well_covered(candidates)), key=distance, default=None)


def other_heights(candidates: list[Channel], chosen: Channel) -> list[Channel]:
    """One column for each other height with enough readings, named most like the chosen one."""
    usable = [
        series
        for series in candidates
        if series.height not in (None, chosen.height) and _count(series) >= _count(chosen) / 2
    ]
    usable.sort(key=lambda series: len(words_of(series.name) & words_of(chosen.name)))
    return list({series.height: series for series in usable}.values())
