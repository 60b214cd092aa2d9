"""Fitted curves against the readings: density, CDF and Q-Q."""

import io
import math
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imsave

from windlab.arrays import Array
from windlab.comparing.results import Group
from windlab.comparing.verdict import contender_of
from windlab.fitting.run import Run
from windlab.reporting.plots.style import GREY, SPEED, line, new_figure, shortened, styled
from windlab.sample import Sample

_MOST_CURVES = 3
MOST_PANELS = 24


def aligned_histogram(sample: Sample) -> tuple[Array, Array]:
    """Densities and edges. Each bin holds equally many recording steps, so there is no comb."""
    step, top = sample.rounding.step, sample.speeds[-1]
    if sample.rounding.edges:
        edges = np.unique(sample.rounding.edges)
        return np.histogram(sample.speeds, edges, weights=sample.counts, density=True)[0], edges
    width = (top - sample.speeds[0] * sample.of_maxima) / np.clip(2 * sample.n ** (1 / 3), 8, 40)
    width = step * max(1, round(width / step)) if step else width
    centres = sample.rounding.centres(sample.speeds)
    origin = (centres[0] - step / 2) % step if step else 0
    origin -= width * (origin > centres[0])
    edges = origin + width * np.arange(math.floor((centres[-1] - origin) / width) + 2)
    counts = np.histogram(centres, edges, weights=sample.counts)[0]
    return counts / (sample.n * width), edges


class Panels:
    """Draws the readings once; curves can then be put over them, and replaced."""

    def __init__(
        self, sample: Sample, density: Any, cdf: Any = None, quantiles: Any = None
    ) -> None:
        self._axes, self._curves = (density, cdf, quantiles), list[Any]()
        self._points = sample.thinned(120)
        top = sample.speeds[-1] * 1.03
        low = 0.8 * sample.speeds[0] * sample.of_maxima
        self._grid = np.linspace(low + top / 500, top, 250)
        heights, edges = aligned_histogram(sample)
        density.stairs(heights, edges, fill=True, color=GREY, label="readings")
        density.set(
            xlim=(low, top), ylim=(0, 1.22 * heights.max()), xlabel=SPEED, ylabel="Density (s/m)"
        )
        if cdf is None:
            return
        cdf.plot(
            self._points.speeds,
            self._points.positions,
            ".",
            color="#777777",
            ms=4,
            label="readings",
        )
        cdf.set(xlim=(low, top), ylim=(0, 1.02), xlabel=SPEED, ylabel="Cumulative probability")
        quantiles.plot([0, 2 * top], [0, 2 * top], color="#999999", linewidth=0.8)
        quantiles.set(xlim=(low, top), ylim=(low, 1.15 * top))
        quantiles.set(xlabel="Measured quantile (m/s)", ylabel="Model quantile (m/s)")

    @np.errstate(all="ignore")
    def show(self, runs: dict[str, Run]) -> list[Any]:
        while self._curves:
            self._curves.pop().remove()
        density, cdf, quantiles = self._axes
        for index, (label, run) in enumerate(runs.items()):
            model, style = run.predict(), {"label": shortened(label), **line(index)}
            # The report switches a model's curves on and off by these names.
            self._curves += density.plot(
                self._grid, model.pdf(self._grid)[0], gid=f"curve{index}d", **style
            )
            if cdf is not None:
                self._curves += cdf.plot(
                    self._grid, model.cdf(self._grid)[0], gid=f"curve{index}c", **style
                )
                speeds = model.ppf(self._points.quantile_positions)[0]
                self._curves += quantiles.plot(
                    self._points.speeds, speeds, gid=f"curve{index}q", **style
                )
        return self._curves


def shown_models(group: Group) -> dict[str, Run]:
    """The leading one, then the best few that are sound and the trade's Weibull."""
    lead = group.headline.run if group.headline else group.ranked[0]
    sound = [run for run in group.models.values() if not run.degenerate]
    wanted = [lead, *sound[:_MOST_CURVES], *(run for run in sound if run.distribution == "weibull")]
    names = {
        run: f"{place}. {name}" if len(group.models) > 1 else name
        for place, (name, run) in enumerate(group.models.items(), 1)
    }
    return {names[run]: run for run in wanted[: _MOST_CURVES + 2]}


def leading_fit(group: Group) -> Figure:
    """Small enough to be read on a phone."""
    figure = new_figure(2.9, 4.6)
    axes, (label, run) = figure.add_subplot(), next(iter(shown_models(group).items()))
    Panels(group.task.sample, axes).show({label.partition(". ")[2] or label: run})
    axes.legend(loc="upper right")
    return figure


def fits(group: Group) -> Figure:
    figure = new_figure(6.2)
    axes = figure.subplot_mosaic("DD;CQ", height_ratios=[1.15, 1])
    Panels(group.task.sample, axes["D"], axes["C"], axes["Q"]).show(shown_models(group))
    axes["D"].legend(loc="upper right")
    axes["D"].set_title(shortened(group.label, 90))
    return figure


def best_fits(groups: list[Group]) -> Figure:
    """A small panel for each set of readings."""
    groups = groups[:MOST_PANELS]
    columns = 4 if len(groups) > 9 else min(len(groups), 3)
    rows = math.ceil(len(groups) / columns)
    figure = new_figure(0.4 + 1.9 * rows)
    for place, group in enumerate(groups, 1):
        axes = figure.add_subplot(rows, columns, place)
        label, run = next(iter(shown_models(group).items()))
        name = label.partition(". ")[2] or label
        Panels(group.task.sample, axes).show({name: run})
        axes.set(xlabel="", ylabel="")
        axes.set_title(f"{shortened(group.label, 28)}\n{shortened(name, 28)}", fontsize=8)
        axes.locator_params(nbins=4)
    figure.supxlabel(SPEED, fontsize=9)
    figure.supylabel("Density (s/m)", fontsize=9)
    return figure


class RunPlot:
    """The plot of one run at a time. The axes are drawn once, which is most of the work."""

    def __init__(self, group: Group) -> None:
        self._label = group.label
        with styled():
            self._figure = figure = new_figure(3.3, 10)
            figure.set_layout_engine("none")
            figure.set_dpi(100)
            margins = {"left": 0.065, "right": 0.99, "bottom": 0.15, "top": 0.88, "wspace": 0.26}
            self._panels = Panels(group.task.sample, *figure.subplots(1, 3, gridspec_kw=margins))
            self._canvas = FigureCanvasAgg(figure)
            self._canvas.draw()
            self._background = self._canvas.copy_from_bbox(figure.bbox)

    def png(self, run: Run) -> bytes:
        with styled():
            self._canvas.restore_region(self._background)
            title = f"{run.distribution} by {contender_of(run)} on {run.metric}: {self._label}"
            heading = self._figure.suptitle(shortened(title, 130))
            for artist in (*self._panels.show({"fit": run}), heading):
                self._figure.draw_artist(artist)
        out = io.BytesIO()
        imsave(out, self._canvas.buffer_rgba(), format="png", pil_kwargs={"compress_level": 1})
        return out.getvalue()
