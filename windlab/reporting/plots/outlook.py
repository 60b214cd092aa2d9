"""Figures about the years to come: the relation to a reference, and return levels."""

import numpy as np
from matplotlib.figure import Figure

from windlab.comparing.results import Group
from windlab.reporting.plots.fits import shown_models
from windlab.reporting.plots.style import COLOURS, GREY, line, new_figure, plain_ticks, shortened
from windlab.resource.extremes import RETURN_PERIOD
from windlab.resource.periods import yearly_means
from windlab.sites.site import Site

_MOST_POINTS = 3000


def long_term(site: Site) -> Figure | None:
    if not (site.long_term and site.source):
        return None
    made, figure = site.long_term, new_figure(3.2)
    pairs, years = figure.subplots(1, 2, width_ratios=[1, 1.5])
    some = slice(None, None, 1 + made.overlap.rows.size // _MOST_POINTS)
    reference, measured = made.overlap.reference[some], made.overlap.site[some]
    pairs.plot(reference, measured, ".", ms=2, color="#777777", alpha=0.4, rasterized=True)
    grid = np.linspace(0, reference.max(), 60)
    label = f"r = {made.relation.correlation:.3f}"
    pairs.plot(grid, made.relation.line(grid), label=label, **line(1))
    pairs.set(xlabel="Reference (m/s)", ylabel="Site, as measured (m/s)", xlim=0, ylim=0)
    pairs.legend(loc="upper left")
    means = yearly_means(made.reference.times, site.speed, made.reference.step)
    years.bar(list(means), list(means.values()), color=GREY, label="each year, predicted")
    years.axhline(site.mean_speed, label="long-term", **line(0))
    years.axhline(site.source.mean_speed, label="measured", color=COLOURS[1], linestyle="--")
    speeds = [*means.values(), site.mean_speed, site.source.mean_speed]
    years.set(xlabel="Year", ylabel="Mean speed (m/s)", ylim=(0, 1.25 * max(speeds)))
    years.locator_params(axis="x", integer=True, nbins=6)
    years.legend(loc="upper center", ncols=3, columnspacing=1)
    return figure


@np.errstate(all="ignore")
def return_levels(group: Group) -> Figure | None:
    site = group.task.site
    if site.maxima is None:
        return None
    figure, speeds = new_figure(3.1, 4.6), np.sort(site.speed)[::-1]
    axes = figure.add_subplot(xscale="log")
    # Gringorten's (1963) plotting positions.
    periods = (speeds.size + 0.12) / (np.arange(speeds.size) + 0.56) / site.maxima.per_year
    axes.plot(periods, speeds, "o", ms=3.5, color="#555555", label="maxima")
    grid = np.geomspace(periods[-1], max(4 * RETURN_PERIOD, periods[0]), 100)
    models = shown_models(group)
    for index, (label, run) in enumerate(models.items()):
        levels = run.predict().ppf(1 - site.maxima.chance(grid))[0]
        axes.plot(grid, levels, label=shortened(label.partition(". ")[2] or label), **line(index))
    lead = next(iter(models.values()))
    ends = np.array(lead.intervals.get("speed_50_year", ()), dtype=float)
    named = f"{lead.task.options.confidence:.0%} interval" if ends.size else None
    axes.plot([RETURN_PERIOD] * ends.size, ends, "_-", color=COLOURS[0], ms=9, label=named)
    axes.axvline(RETURN_PERIOD, color=GREY, linewidth=0.8, zorder=0)
    axes.set(xlabel="Return period (years)", ylabel="Wind speed (m/s)")
    plain_ticks(axes.xaxis)
    axes.legend(loc="upper left")
    return figure
