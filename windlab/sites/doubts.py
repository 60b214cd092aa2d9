"""Which of the warnings about quality apply to a site."""

from typing import TYPE_CHECKING

from windlab.errors import listing
from windlab.sites import quality

if TYPE_CHECKING:
    from windlab.sites.site import Site


def about(site: "Site") -> list[str]:
    if site.whole and site.split not in ("station", "year"):
        return site.whole.warnings
    made = site.origin.warnings if site.source else ()
    found = [*made, *about_readings(site.source or site)]
    if site.period and not (site.options.weights or site.maxima or len(site.stations) > 1):
        found += quality.season_warnings(site.period)
    return found


def about_readings(site: "Site") -> list[str]:
    """Those that hold whatever is made of the readings."""
    origin = site.origin
    found = [*origin.warnings, *site.options.slips()]
    kept = (site.whole or site).n_valid
    found += quality.dropped_warnings(origin.left_out, kept, origin.format == "array")
    if site.is_table:
        return found
    if origin.why_no_times:
        found.append(f"Times are not used: {origin.why_no_times}.")
    if len(site.stations) > 1:
        return [*found, several_stations(site)]
    if site.period:
        found += quality.period_warnings(site.period)
    interval = site.period.interval if site.period else None
    found += quality.sensor_warnings(site.measured, site.calm_threshold, interval)
    by_default = site.options.calm_threshold is None
    if site.offset and (by_default or site.calm_threshold < site.offset):
        measured = (site.same_instrument or site).measured
        found.append(quality.offset_warning(measured, site.offset, by_default))
    return [*found, *quality.spike_warnings(site.measured)]


def several_stations(site: "Site") -> str:
    return (
        f"The file holds {len(site.stations)} stations: {listing(site.stations, 8)}. "
        "Pick one with site.station, or fit each with split=station."
    )
