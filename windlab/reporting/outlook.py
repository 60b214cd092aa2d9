"""Sentences about the years to come: the long term, P90 and the 50-year speed."""

from collections.abc import Iterator

from windlab.fitting.exceedance import LEFT_OUT, exceedance
from windlab.fitting.run import Run
from windlab.resource.relation import METHODS
from windlab.sites.figures import Resource


def about_long_term(resource: Resource) -> Iterator[str]:
    if (made := resource.site.long_term) and resource.measured:
        relation, measured = made.relation, resource.measured.site
        yield (
            f"These are long-term figures, from {made.name} by {METHODS[relation.method]}. The "
            f"overlap is {made.overlap_days:,.0f} days, the lag {made.overlap.lag:g} h, and the "
            f"correlation {relation.correlation:.3f}. As measured, the mean is "
            f"{measured.mean_speed:.2f} m/s, with {measured.power_density:,.0f} W/m²."
        )


def about_exceedance(resource: Resource) -> Iterator[str]:
    if found := exceedance(resource):
        yield (
            f"That is its P50. P90 is {found.energy(90, 1):,.0f} for one year, and "
            f"{found.energy(90, 10):,.0f} for the mean of ten. These leave out {LEFT_OUT}."
        )
    elif resource.figures.annual_energy and not resource.site.whole:
        yield "There is no P90 from part of a year. site.reference would give one."


def about_extremes(run: Run) -> Iterator[str]:
    site, speed = run.task.site, run.resource.speed_50_year
    if site.maxima is None or speed is None:
        return
    maxima, factor = site.maxima, site.maxima.to_ten_minutes
    height = f"{site.height:g} m" if site.height else "the sensor's unknown height"
    yield (
        f"The 50-year speed holds at {height} for {maxima.step / 60:g}-minute means, if that step "
        "is the readings' averaging time. It is no gust."
    )
    if factor is None:
        yield "No IEC class is suggested: that needs means of 10 minutes to an hour."
        return
    suggested, upper = maxima.iec_class(speed), run.intervals.get("speed_50_year", (None, None))[1]
    basis = (
        "It" if factor == 1 else f"As a 10-minute mean it is about {speed * factor:.1f} m/s, which"
    )
    line = f"{basis} suggests IEC class {suggested} for a hub at that height"
    if upper and maxima.iec_class(upper) != suggested:
        line += f", but the interval reaches into class {maxima.iec_class(upper)}"
    yield f"{line}. The class also depends on the mean speed and on turbulence."
