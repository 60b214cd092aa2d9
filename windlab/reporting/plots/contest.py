"""Optimizers over all problems at once: at every budget, and by mean rank."""

from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from windlab.comparing.verdict import Verdict
from windlab.reporting.plots.style import COLOURS, line, new_figure, plain_ticks, shortened

_MOST_CURVES = 12


def anytime(verdict: Verdict) -> Figure | None:
    if verdict.anytime is None:
        return None
    figure = new_figure(3.8)
    axes = figure.add_subplot(xscale="log", ylim=(0, 1.02), xlabel="Evaluations")
    for index, (name, shares) in enumerate(list(verdict.anytime.shares.items())[:_MOST_CURVES]):
        counts, label = verdict.anytime.evaluations, shortened(name, 32)
        axes.step(counts, shares, where="post", label=label, **line(index))
    if verdict.shared_budget:
        axes.axvline(verdict.shared_budget, color="#AAAAAA", linewidth=0.8, label="shared budget")
    axes.set_ylabel("Problems and targets reached")
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    plain_ticks(axes.xaxis)
    figure.legend(loc="outside right upper")
    return figure


def mean_ranks(verdict: Verdict) -> Figure | None:
    """After Demšar (2006), with a row for each optimizer so that long names stay legible."""
    if not verdict.pairs:
        return None
    rows, stretches = verdict.mean_ranks, verdict.alike()
    ranks, places = [row.mean_rank for row in rows], range(len(rows))
    figure = new_figure(0.9 + 0.25 * max(len(rows), 3))
    axes, bars = figure.subplots(1, 2, sharey=True, width_ratios=[12, 2 + len(stretches) / 2])
    axes.hlines(places, 1, ranks, color="#DDDDDD")
    axes.plot(ranks, places, "o", color=COLOURS[0])
    for place, rank in zip(places, ranks, strict=True):
        axes.annotate(f"{rank:.2f}", (rank, place), (6, -3), textcoords="offset points")
    axes.set_yticks(places, [shortened(row.contender, 36) for row in rows])
    axes.set(xlabel="Mean rank; 1 is best", xlim=(0.9, 1.08 * len(rows)))
    axes.set_ylim(len(rows) - 0.4, -0.6)
    for column, stretch in enumerate(stretches):
        bars.plot([column] * len(stretch), stretch, "-o", color="black", linewidth=2.5, ms=4)
    bars.set_xlim(-1, max(len(stretches), 1))
    bars.set_title("Not told apart" if stretches else "All differ", fontsize=8.5)
    bars.axis("off")
    return figure
