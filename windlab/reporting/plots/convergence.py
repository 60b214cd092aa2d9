"""How fast the optimizers approach the optimum."""

import math

import numpy as np
from matplotlib.figure import Figure

from windlab.arrays import Array, grouped
from windlab.comparing.results import Group
from windlab.comparing.verdict import contender_of, problem_of
from windlab.fitting.run import Run
from windlab.reporting.plots.style import line, new_figure, plain_ticks, shortened

_MOST_PANELS = 12
_MOST_CURVES = 8


def _gaps(run: Run, evaluations: Array) -> Array:
    return np.maximum(run.gaps_after(evaluations), run.tolerance / 1000)


def convergence(group: Group) -> Figure | None:
    """For each problem, each optimizer's median gap, in a band between its quartiles over seeds."""
    runs = [run for run in group.ranked if run.searched]
    if not runs:
        return None
    contenders = list(grouped(runs, contender_of))[:_MOST_CURVES]
    most = _MOST_PANELS if len(contenders) > 1 else 3
    problems = list(grouped(runs, problem_of).items())[:most]
    columns = min(len(problems), 3)
    rows = math.ceil(len(problems) / columns)
    figure, handles = new_figure(1.0 + 2 * rows), {}
    for place, (problem, own) in enumerate(problems, 1):
        axes = figure.add_subplot(rows, columns, place, xscale="log", yscale="log")
        for name, seeds in grouped(own, contender_of).items():
            if name not in contenders:
                continue
            first = max(run.convergence[0][0] for run in seeds)
            evaluations = np.geomspace(first, max(first + 1, *(r.evaluations for r in seeds)), 50)
            low, median, high = np.quantile(
                [_gaps(r, evaluations) for r in seeds], [0.25, 0.5, 0.75], axis=0
            )
            style = line(contenders.index(name))
            (handles[shortened(name)],) = axes.plot(evaluations, median, **style)
            axes.fill_between(evaluations, low, high, color=style["color"], alpha=0.15, linewidth=0)
        handles["tolerance"] = axes.axhline(own[0].tolerance, color="#AAAAAA", linewidth=0.8)
        axes.set_title(shortened(problem), fontsize=8.5)
        axes.set_xlabel("Evaluations" if place > len(problems) - columns else "")
        axes.set_ylabel("Gap to the optimum" if (place - 1) % columns == 0 else "")
        plain_ticks(axes.xaxis)
        plain_ticks(axes.yaxis)
    columns = 5 if max(map(len, handles)) < 14 else 3
    figure.legend(handles.values(), handles.keys(), loc="outside upper center", ncols=columns)
    return figure
