"""A search over settings: its course, its check on fresh seeds, and each setting's effect."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from windlab.comparing.tuning import Tuning
from windlab.reporting.plots.style import COLOURS, new_figure, plain_ticks, shortened

_SCORE = "Gap / tolerance"


def _trials(axes: Any, tuning: Tuning, places: Sequence[float]) -> None:
    scores = [trial.score for trial in tuning.trials]
    axes.plot(places, scores, "o", color=COLOURS[0], ms=4, label="trials")
    axes.plot(places[scores.index(min(scores))], min(scores), "D", color=COLOURS[1], label="best")
    axes.axhline(tuning.default.score, color="#888888", linestyle="--", label="defaults")
    axes.set_yscale("log")
    plain_ticks(axes.yaxis)


def search(tuning: Tuning) -> Figure:
    figure = new_figure(3.2)
    axes = figure.add_subplot(1, 3 if tuning.check else 2, (1, 2))
    numbers = np.arange(len(tuning.trials)) + 1
    best_so_far = np.minimum.accumulate([trial.score for trial in tuning.trials])
    axes.step(numbers, best_so_far, where="post", color=COLOURS[1], linewidth=1)
    _trials(axes, tuning, numbers.tolist())
    axes.set(xlabel="Trial", ylabel=_SCORE)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    figure.legend(loc="outside upper center", ncols=3)
    if tuning.check:
        fresh = figure.add_subplot(1, 3, 3, sharey=axes, xlabel="On fresh seeds", xlim=(-0.6, 1.6))
        sides = (tuning.check.default, "#888888"), (tuning.check.tuned, COLOURS[1])
        for place, (trial, colour) in enumerate(sides):
            spread = place + np.linspace(-0.2, 0.2, trial.gaps.size)
            fresh.plot(spread, trial.gaps, ".", color=colour)
            fresh.hlines(trial.median_gap, place - 0.35, place + 0.35, color="black")
        fresh.set_xticks([0, 1], ["defaults", "best"])
    return figure


def effects(tuning: Tuning) -> Figure:
    columns = min(len(tuning.intervals), 3)
    rows = math.ceil(len(tuning.intervals) / columns)
    figure = new_figure(0.6 + 2.3 * rows)
    for place, interval in enumerate(tuning.intervals):
        axes = figure.add_subplot(rows, columns, place + 1, xlabel=shortened(interval.key))
        _trials(axes, tuning, [trial.settings[interval.key] for trial in tuning.trials])
        axes.set_ylabel("" if place % columns else _SCORE)
        if interval.log:
            axes.set_xscale("log")
            plain_ticks(axes.xaxis)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure
