"""Models side by side: scores, intervals and what each does to the resource."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from windlab.comparing.results import Group
from windlab.reporting.plots.style import COLOURS, new_figure, shortened

_MOST_MODELS = 40


def _rows(names: list[str], panels: int) -> tuple[Figure, Any]:
    figure = new_figure(0.9 + 0.21 * max(len(names), 4))
    axes = figure.subplots(1, panels, sharey=True, squeeze=False)[0]
    axes[0].set_yticks(range(len(names)), [shortened(name, 36) for name in names])
    axes[0].set_ylim(len(names) - 0.4, -0.6)
    for panel in axes:
        panel.grid(axis="y", color="#EEEEEE")
        panel.set_axisbelow(True)
    return figure, axes


def _bars(axes: Any, values: list[float | None], label: str, colour: str) -> None:
    """Bars that would dwarf the others are cut off; each carries its value."""
    sizes = np.array(values, dtype=float)
    known = np.abs(sizes[np.isfinite(sizes)])
    limit = min(known.max(), 5 * np.quantile(known, 0.6)) if known.any() else 1
    limit = limit or known.max()
    drawn = axes.barh(
        range(len(values)), np.clip(np.nan_to_num(sizes), -limit, limit), 0.7, color=colour
    )
    texts = ["none" if v is None else f"{v:.3g}" + " (cut)" * bool(abs(v) > limit) for v in values]
    axes.bar_label(drawn, texts, padding=2, fontsize=7)
    axes.set(xlabel=label, xlim=(-1.7 * limit * (sizes < 0).any(), 1.6 * limit))


def comparison(group: Group) -> Figure | None:
    models = dict(list(group.models.items())[:_MOST_MODELS])
    if len(models) < 2:
        return None
    runs, metric, name = list(models.values()), group.task.ranking_metric, group.rank_by
    errors = {"power_density_error": "Power density error (%)"}
    errors |= {"energy_error": "Energy error (%)"} if group.task.turbine else {}
    errors = {} if group.task.site.maxima else errors
    figure, axes = _rows(list(models), 1 + len(errors))
    scores, best = [run.ranking_score for run in runs], runs[0].ranking_score
    label = f"{name} ({metric.unit})" if metric.unit else name
    if best is not None and (metric.likelihood or metric.higher_is_better):
        scores, label = (
            [None if s is None else abs(s - best) for s in scores],
            f"{name}, behind the best",
        )
    _bars(axes[0], scores, label, COLOURS[0])
    for panel, (key, title), colour in zip(axes[1:], errors.items(), COLOURS[1:], strict=False):
        _bars(panel, [run.scores.get(key) for run in runs], title, colour)
    return figure


def intervals(group: Group) -> Figure | None:
    """How far each model trails the recommended one, and whether that is beyond chance."""
    advice = group.recommendation
    if advice is None:
        return None
    rows = advice.models[:_MOST_MODELS]
    figure, (axes,) = _rows([f"{row.distribution} ({row.n_parameters})" for row in rows], 1)
    close = [row.high for row in rows if not row.clearly_worse and row.high]
    limit = max([1.3 * max(close, default=0), 1.5 * np.median([row.behind for row in rows]), 1e-9])
    kinds = {
        "recommended": (COLOURS[1], "D"),
        "not clearly worse": (COLOURS[0], "o"),
        "clearly worse": ("#888888", "x"),
    }
    seen = {}
    for place, row in enumerate(rows):
        kind = "clearly worse" if row.clearly_worse else "not clearly worse"
        kind = "recommended" if row.distribution == advice.run.distribution else kind
        colour, marker = kinds[kind]
        axes.plot(np.array([row.low, row.high], dtype=float), [place, place], color=colour)
        (seen[kind],) = axes.plot(row.behind, place, marker, color=colour, ms=5)
        if row.behind > limit:
            axes.text(
                limit,
                place,
                f"{row.behind:.3g} →",
                ha="right",
                va="center",
                fontsize=7,
                backgroundcolor="white",
            )
    axes.axvline(0, color="black", linewidth=0.8)
    lowest = min(row.low or 0 for row in rows)
    axes.set_xlim(max(1.1 * lowest, -limit) - 0.02 * limit, limit)
    confidence = group.task.options.confidence
    axes.set_xlabel(
        f"Effective deviance behind the recommended model, with {confidence:.0%} intervals"
    )
    axes.set_ylabel("Model (parameters)")
    figure.legend(seen.values(), seen.keys(), loc="outside upper center", ncols=3)
    return figure
