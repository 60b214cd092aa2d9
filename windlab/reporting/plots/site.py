"""Figures of the readings themselves: the wind rose, and the months and hours."""

from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from windlab.reporting.plots.style import COLOURS, line, new_figure, shortened
from windlab.resource.profiles import MONTHS, Profile
from windlab.resource.sectors import NO_SECTOR, sector_centres, sector_of
from windlab.sites.figures import Resource


def wind_rose(resource: Resource) -> Figure | None:
    site, count = resource.site, resource.n_sectors
    if site.direction is None:
        return None
    sectors = sector_of(site.direction, count)
    locator = MaxNLocator(5, steps=[1, 2, 3, 4, 5, 10])
    top = np.quantile(
        site.speed[~site.calm], 0.98, weights=site.counts[~site.calm], method="inverted_cdf"
    )
    edges = [
        *np.asarray(locator.tick_values(0, top))[:-1],
        np.inf,
    ]
    figure = new_figure(4.2, 6.2)
    axes: Any = figure.add_subplot(projection="polar", theta_offset=np.pi / 2, theta_direction=-1)
    angles, bottom = np.radians(sector_centres(count)), np.zeros(count)
    colours = colormaps["viridis_r"](np.linspace(0.05, 0.95, len(edges) - 1))
    for (low, high), colour in zip(pairwise(edges), colours, strict=True):
        chosen = (sectors != NO_SECTOR) & (site.speed >= low) & (site.speed < high)
        shares = 100 * np.bincount(sectors[chosen], site.counts[chosen], count) / site.counts.sum()
        label = f"{low:g} or more" if np.isinf(high) else f"{low:g} to {high:g}"
        axes.bar(angles, shares, 1.85 * np.pi / count, bottom, color=colour, label=label, zorder=2)
        bottom = bottom + shares
    axes.set_thetagrids(range(0, 360, 45), ["N", "NE", "E", "SE", "S", "SW", "W", "NW"])
    axes.set_rlabel_position(np.degrees(angles[bottom.argmin()]))
    axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    axes.yaxis.set_major_formatter(PercentFormatter(decimals=0))
    axes.grid(color="#DDDDDD")
    axes.set_title(
        f"{shortened(resource.label)}: share of all readings; {site.n_calm / site.n_valid:.1%} calm"
    )
    figure.legend(title="Wind speed (m/s)", loc="outside right center")
    return figure


def profiles(resource: Resource) -> Figure | None:
    monthly, daily = resource.monthly, resource.daily
    if not monthly:
        return None
    figure = new_figure(2.7)
    speed, shape, *rest = figure.subplots(1, 3 if daily else 2)
    rows = (monthly.get(month, Profile(0, 0)) for month in MONTHS)
    means, scales, shapes = np.array([(r.mean_speed, r.scale, r.shape) for r in rows], float).T
    speed.plot(scales, marker="s", ms=3, label="Weibull scale", **line(1))
    speed.plot(means, marker="o", ms=3, label="mean", **line(0))
    speed.set(ylabel="Speed (m/s)", ylim=(0, None))
    speed.legend(loc="lower center")
    shape.plot(shapes, marker="o", ms=3, color=COLOURS[2])
    shape.set(ylabel="Weibull shape", ylim=(0, None))
    for axes in (speed, shape):
        axes.set_xticks(range(12), [month[0] for month in MONTHS])
        axes.set(xlabel="Month", xlim=(-0.5, 11.5))
    for axes in rest:
        hourly = [row.mean_speed for row in daily.values()]
        axes.plot(list(daily), hourly, marker="o", ms=3, **line(0))
        axes.set(
            xlabel="Hour, by the file's clock", ylabel="Mean speed (m/s)", xticks=range(0, 25, 6)
        )
    for axes in figure.axes:
        axes.set_ylim(0, 1.1 * axes.get_ylim()[1])
    return figure
