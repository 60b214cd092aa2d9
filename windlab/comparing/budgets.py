"""Runs compared at equal cost: at one shared budget, and at every budget."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from windlab.arrays import Array, finite_or_none
from windlab.fitting.run import Run

#: Gaps to reach, in tolerances: five to each factor of ten, as in COCO (Hansen et al., 2021).
TARGETS = np.geomspace(1e3, 1e-2, 26)


@dataclass(frozen=True)
class Anytime:
    """For each contender, the share of problems, seeds and TARGETS reached by each count."""

    evaluations: Array
    shares: Mapping[str, Array]


def allowances(runs: Iterable[Run]) -> list[int]:
    """What each run was allowed to spend. A method that ends by itself has no allowance."""
    found = (run.task.optimizer.allowance(run.evaluations) for run in runs if run.status == "ok")
    return [count for count in found if count is not None]


def stopped_at(run: Run, budget: int) -> Run:
    """The run's gap and cost, had it been stopped there."""
    if run.evaluations <= budget or not run.searched:
        return run
    reached = run.evaluations_to_optimum
    return replace(
        run,
        optimality_gap=finite_or_none(run.gaps_after(np.array(budget))),
        evaluations=budget,
        seconds=run.seconds * budget / run.evaluations,
        evaluations_to_optimum=reached if reached is not None and reached <= budget else None,
    )


def anytime(contenders: Sequence[str], problems: Sequence[Mapping[str, list[Run]]]) -> Anytime:
    runs = [run for cell in problems for name in contenders for run in cell[name]]
    first = min((run.trace[0, 0] for run in runs if run.searched), default=1)
    evaluations = np.geomspace(
        first, max(2 * first, *(run.evaluations for run in runs)), 80
    ).round()

    def reached(run: Run) -> Array:
        met = run.gaps_after(evaluations)[:, None] <= run.tolerance * TARGETS
        return np.asarray(met.mean(axis=1))

    def share(name: str) -> Array:
        each = [np.mean([reached(run) for run in cell[name]], axis=0) for cell in problems]
        return np.asarray(np.mean(each, axis=0))

    return Anytime(evaluations, {name: share(name) for name in contenders})
