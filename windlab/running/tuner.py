"""Searches the intervals with Optuna. Its trials are rounds of ordinary runs."""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from math import log
from typing import Any

from windlab.comparing.tuning import Check, Interval, Trial, Tuning
from windlab.fitting.run import Run
from windlab.running.identity import digest
from windlab.running.plan import PlannedRun

# Trials are asked for in rounds of a fixed size, so that the number of workers changes no result.
_RANDOM_TRIALS, _ROUND = 8, 4
_FRESH_SEEDS = 20

#: The runs for some settings: on the given seeds, or else on those of the command.
Planning = Callable[[Mapping[str, float], Sequence[int]], list[PlannedRun]]


class Tuner:
    def __init__(
        self, intervals: Sequence[Interval], trials: int, defaults: list[PlannedRun], plan: Planning
    ) -> None:
        self._intervals, self._trials, self._defaults, self._plan = (
            intervals,
            trials,
            defaults,
            plan,
        )
        self._seeds = {planned.config["seed"] for planned in defaults}
        self.result: Tuning | None = None

    @property
    def identity(self) -> str:
        """All that decides the trials. Their number is left out, so that a search can go on."""
        runs = [(planned.key, planned.group.fingerprint) for planned in self._defaults]
        return digest(runs, self._intervals)

    @property
    def most_runs(self) -> int:
        each = len(self._defaults)
        return each * (self._trials + 1) + 2 * _FRESH_SEEDS * each // len(self._seeds)

    def rounds(self, finished: Mapping[str, Run]) -> Iterator[list[PlannedRun]]:
        """A round's runs must be in `finished` before the next round is asked for."""

        def judged(settings: Mapping[str, float], plan: list[PlannedRun]) -> Trial:
            runs, defaults = ([finished[p.key] for p in own] for own in (plan, self._defaults))
            return Trial.of(settings, runs, defaults)

        study, trials = _study(), list[Trial]()
        while len(trials) < self._trials:
            size = min(_ROUND if trials else _RANDOM_TRIALS, self._trials - len(trials))
            asked = [(trial := study.ask(), self._settings(trial)) for _ in range(size)]
            plans = [self._plan(settings, ()) for _, settings in asked]
            yield [planned for plan in (self._defaults, *plans) for planned in plan]
            for (trial, settings), plan in zip(asked, plans, strict=True):
                trials.append(judged(settings, plan))
                study.tell(trial, log(trials[-1].score))
            self.result = Tuning(self._intervals, judged({}, self._defaults), tuple(trials))
        if self.result and (best := self.result.best):
            fresh = range(max(self._seeds) + 1, max(self._seeds) + 1 + _FRESH_SEEDS)
            tuned, default = self._plan(best.settings, fresh), self._plan({}, fresh)
            yield tuned + default
            check = Check(judged(best.settings, tuned), judged({}, default))
            self.result = replace(self.result, check=check)

    def _settings(self, trial: Any) -> dict[str, float]:
        def suggested(span: Interval) -> float:
            if span.whole:
                return int(trial.suggest_int(span.key, span.low, span.high, log=span.log))
            value = trial.suggest_float(span.key, span.low, span.high, log=span.log)
            # Rounded to what a person would type, so that the printed value is the one that ran.
            digits = 4 + max(0, round(log(abs(span.high) / (span.high - span.low) + 1, 10)))
            return min(max(float(f"{value:.{digits}g}"), span.low), span.high)

        return {interval.key: suggested(interval) for interval in self._intervals}


def _study() -> Any:
    import optuna

    optuna.logging.set_verbosity(optuna.logging.WARNING)
    with warnings.catch_warnings(action="ignore"):  # Optuna 4 calls two of these experimental
        sampler = optuna.samplers.TPESampler(
            seed=0, n_startup_trials=_RANDOM_TRIALS, multivariate=True, constant_liar=True
        )
    return optuna.create_study(sampler=sampler)
