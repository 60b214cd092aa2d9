"""A site's readings by year, month, season, station or sector."""

from collections.abc import Callable

import numpy as np

from windlab.arrays import Array
from windlab.errors import WindlabError, check_choice, check_number
from windlab.resource.profiles import MONTHS, months_of
from windlab.resource.sectors import sector_centres, sector_of
from windlab.sites.site import Site

DEFAULT_SECTORS = 12
# Named by their months, which holds in both hemispheres.
_SEASONS = ("Dec-Feb", "Mar-May", "Jun-Aug", "Sep-Nov")

#: Each reading's part as an index (negative for none), and the parts' labels.
Parts = tuple[Array, list[str]]


class ImpossibleSplit(WindlabError):
    """The data lacks what a split needs."""


def check_sectors(sectors: int) -> int:
    check_number("sectors", sectors, 1, 360, whole=True)
    return sectors


def split_site(site: Site, split: str | None, sectors: int) -> list[Site]:
    if split is None or split == "none":
        return [site]
    check_choice("split", split, ("none", *_SPLITS))
    if site.maxima or (site.options.weights and split == "year"):
        key = "site.maxima" if site.maxima else "site.weights"
        raise ImpossibleSplit(
            f"split={split} does not go with {key}, which holds for the whole record. Set only one."
        )
    which, labels = _SPLITS[split](site, sectors)
    parts = [(label, np.flatnonzero(which == index)) for index, label in enumerate(labels)]
    return [site.subset(rows, split, label) for label, rows in parts if rows.size]


def _times(site: Site, split: str) -> Array:
    if site.time is None:
        raise ImpossibleSplit(f"split={split} needs times, but {site.why_no_times}.")
    return site.time


def _by_year(site: Site, sectors: int) -> Parts:
    times = _times(site, "year")
    if site.origin.typical_year:
        raise ImpossibleSplit(
            f"split=year does not apply to {site.name}: it is a typical year, whose months come "
            "from different years. Use split=month, split=season or split=none."
        )
    years = np.where(np.isnat(times), 0, times.astype("datetime64[Y]").astype(int) + 1970)
    present = np.unique(years[years > 0])
    return np.where(years > 0, np.searchsorted(present, years), -1), [str(y) for y in present]


def _by_month(site: Site, sectors: int) -> Parts:
    times = _times(site, "month")
    return np.where(np.isnat(times), -1, months_of(times)), list(MONTHS)


def _by_season(site: Site, sectors: int) -> Parts:
    times = _times(site, "season")
    return np.where(np.isnat(times), -1, (months_of(times) + 1) % 12 // 3), list(_SEASONS)


def _by_station(site: Site, sectors: int) -> Parts:
    if site.station is None:
        raise ImpossibleSplit(
            f"split=station needs a station column, and {site.name} has none. If it goes by "
            "another name, set site.station_column."
        )
    return site.station, list(site.origin.station_names)


def directions_of(site: Site) -> Array:
    if site.direction is None:
        raise ImpossibleSplit(
            f"Sectors need wind directions, and {site.name} has none. If their column goes by "
            "another name, set site.direction."
        )
    return site.direction


def _by_sector(site: Site, sectors: int) -> Parts:
    return sector_of(directions_of(site), sectors), [f"{c:g}°" for c in sector_centres(sectors)]


_SPLITS: dict[str, Callable[[Site, int], Parts]] = {
    "year": _by_year,
    "month": _by_month,
    "season": _by_season,
    "station": _by_station,
    "sector": _by_sector,
}
