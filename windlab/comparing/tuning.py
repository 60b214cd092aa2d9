"""What a search over settings found, and whether its winner holds up on fresh seeds."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from windlab.arrays import Array, grouped
from windlab.comparing.verdict import SIGNIFICANCE
from windlab.fitting.run import Run

# In tolerances. Below the first a gap is noise, and a failed run counts as the second.
_SMALLEST_GAP, _LARGEST_GAP = 1e-3, 1e6


@dataclass(frozen=True)
class Interval:
    """The range in which one key is searched, both ends included."""

    key: str
    low: float
    high: float
    whole: bool
    log: bool


@dataclass(frozen=True, eq=False)
class Trial:
    """One choice of the settings, run on every seed and site."""

    #: Empty for the defaults.
    settings: Mapping[str, float]
    runs: Sequence[Run]
    #: Of each run, in tolerances, which makes them comparable between sites.
    gaps: Array

    @classmethod
    def of(cls, settings: Mapping[str, float], runs: list[Run], defaults: list[Run]) -> "Trial":
        """The optimum is that of the `defaults`, as a tuned bound would move a run's own."""
        optima = {_problem(run): run for run in defaults if run.best_known is not None}
        runs = [run for run in runs if run.status != "skipped"]
        gaps = [_gap(run, optima.get(_problem(run), run)) for run in runs]
        return cls(settings, runs, np.clip(gaps or [np.inf], _SMALLEST_GAP, _LARGEST_GAP))

    @property
    def score(self) -> float:
        """The geometric mean, so that no one site or seed outweighs the others."""
        return float(np.exp(np.log(self.gaps).mean()))

    @property
    def median_gap(self) -> float:
        return float(np.median(self.gaps))

    @property
    def evaluations(self) -> float:
        return float(np.median([run.evaluations for run in self.runs] or [0]))

    def by_seed(self) -> list[float]:
        seeds = grouped(zip(self.runs, self.gaps, strict=False), lambda pair: pair[0].seed)
        return [float(np.log([gap for _, gap in own]).mean()) for own in seeds.values()]


def _problem(run: Run) -> tuple[str, str, str]:
    return run.task.label, run.distribution, run.metric


def _gap(run: Run, reference: Run) -> float:
    if run.objective is None or reference.best_known is None:
        return np.inf
    excess = run.task.metric.loss(np.array(run.objective - reference.best_known))
    return float(excess) / reference.tolerance


@dataclass(frozen=True)
class Check:
    """The winner beside the defaults, on seeds that the search never saw."""

    tuned: Trial
    default: Trial

    @cached_property
    def p(self) -> float:
        from scipy import stats

        tuned, default = self.tuned.by_seed(), self.default.by_seed()
        if not (tuned and default and np.ptp([*tuned, *default])):
            return 1.0
        return float(stats.mannwhitneyu(tuned, default).pvalue)

    @property
    def real_gain(self) -> bool:
        return self.p < SIGNIFICANCE and self.tuned.score < self.default.score


@dataclass(frozen=True)
class Tuning:
    intervals: Sequence[Interval]
    default: Trial
    trials: Sequence[Trial]
    #: None until the search has ended.
    check: Check | None = None

    @property
    def best(self) -> Trial | None:
        usable = (trial for trial in self.trials if trial.gaps.min() < _LARGEST_GAP)
        return min(usable, key=lambda trial: trial.score, default=None)

    @property
    def overrides(self) -> str:
        settings = self.best.settings if self.best else {}
        return " ".join(f"{key}={value}" for key, value in settings.items())

    @property
    def conclusion(self) -> list[str]:
        if self.best is None:
            return ["No trial gave a fit, so there are no tuned settings."]
        lead = f"The best of {len(self.trials)} trials is {self.overrides}."
        return [lead, *self._about_check(), *self._about_ends(self.best)]

    def _about_check(self) -> Iterator[str]:
        if self.check is None:
            yield "It has not been tried on fresh seeds, so its lead may be chance."
            return
        tuned, default, p = self.check.tuned, self.check.default, self.check.p
        finding = "no gain is shown" if p >= SIGNIFICANCE else "it is worse than the defaults"
        yield (
            f"On {len(tuned.by_seed())} fresh seeds its median gap is {tuned.median_gap:.3g} "
            f"tolerances, against {default.median_gap:.3g} with the defaults: "
            f"{'the gain is real' if self.check.real_gain else finding} (p = {p:.2g})."
        )
        if tuned.evaluations > 1.05 * default.evaluations and "budget" in _offered(tuned):
            yield (
                f"It also spends {tuned.evaluations:,.0f} evaluations to their "
                f"{default.evaluations:,.0f}. One optimizer.budget for all tunes at equal cost."
            )

    def _about_ends(self, best: Trial) -> Iterator[str]:
        for interval in self.intervals:
            if best.settings[interval.key] in (interval.low, interval.high):
                yield f"{interval.key} is at an end of its interval: a better value may lie beyond."


def _offered(trial: Trial) -> set[str]:
    return {name for run in trial.runs for name in run.task.optimizer.settings()}
