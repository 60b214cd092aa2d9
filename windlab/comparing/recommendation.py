"""Which model to use: the likeliest, with readings counted for what they are worth."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from windlab.arrays import finite_or_none, grouped
from windlab.fitting.dependence import readings_per_shape
from windlab.fitting.run import Run
from windlab.fitting.task import DEFAULT_CHOICES
from windlab.sites.site import Site

SCORE = "effective_deviance"
# In units of that score, a needless parameter gains 1 on average, which is its price. But of many
# rich families one gains several by chance, so having more than two parameters costs 5 besides.
_PRICE_OF_RICHNESS = 5
# The trade's standard family gives way to an equally simple one only if it trails by this much.
_HEAD_START = 3
# A frequency table does not show how its readings followed each other. A year of hourly wind
# usually tells as much about the shape as this many independent readings.
_WORTH_OF_A_TABLE = 600
# A family that fixes its shape must not move the quantiles by more than this on average, m/s.
_NEGLIGIBLE_SHIFT = 0.04


@dataclass(frozen=True)
class Rival:
    """How far a model is `behind` the recommended one, with an interval from `low` to `high`."""

    distribution: str
    optimizer: str
    n_parameters: int
    behind: float
    low: float | None
    high: float | None
    clearly_worse: bool


@dataclass(frozen=True)
class Recommendation:
    run: Run
    #: The likelihood that the criterion is made of, and what it is divided by.
    likelihood: str
    divisor: float
    models: list[Rival]


def recommend(ranked: list[Run]) -> Recommendation | None:
    """Among each family's best fit that is not degenerate. None where there is no choice."""
    if len({run.distribution for run in ranked}) < 2:
        return None
    sound = grouped((run for run in ranked if not run.degenerate), lambda run: run.distribution)
    task = ranked[0].task
    with_calms = all(run.calms_in_curve for run in ranked) or task.sample.speeds[0] == 0
    likelihood = "binned_nll" if with_calms else "nll"
    divisor, simple = max(_readings_per_shape(task.site), 1), 2
    if task.site.maxima:
        simple = min(run.n_parameters for run in ranked)
    criteria = {
        run: 2 * loss / divisor
        + run.n_parameters
        + _PRICE_OF_RICHNESS * (run.n_parameters > simple)
        for run, *_ in sound.values()
        if (loss := run.scores.get(likelihood)) is not None
    }
    if not criteria:
        return None
    ordered = sorted(criteria, key=criteria.__getitem__)
    choice = ordered[0]
    if choice.n_parameters <= 2 and not task.site.maxima:
        choice = _simple_choice(ordered, criteria)
    rivals = [_rival(run, choice, criteria[run] - criteria[choice], divisor) for run in ordered]
    return Recommendation(choice, likelihood, divisor, rivals)


def _readings_per_shape(site: Site) -> float:
    if site.is_table:
        return site.n_valid / _WORTH_OF_A_TABLE
    if site.long_term and site.source:  # only the measured readings tell of this site's shape
        return readings_per_shape(site.source) * (site.whole or site).n_valid / site.source.n_valid
    return 1 if site.maxima else readings_per_shape(site)


def _simple_choice(ordered: list[Run], criteria: dict[Run, float]) -> Run:
    """Where the record supports no more than two parameters."""

    def handicapped(run: Run) -> float:
        return criteria[run] - _HEAD_START * (run.distribution == DEFAULT_CHOICES["distribution"])

    best = ordered[0]
    free = min((run for run in ordered if run.n_parameters == 2), key=handicapped, default=best)
    return best if best.n_parameters < 2 and _shift(best, free) <= _NEGLIGIBLE_SHIFT else free


@np.errstate(all="ignore")
def _shift(one: Run, other: Run) -> float:
    middles = (np.arange(99) + 1) / 100
    return float(np.abs(one.predict().ppf(middles) - other.predict().ppf(middles)).mean())


@np.errstate(all="ignore")
def _rival(run: Run, choice: Run, behind: float, divisor: float) -> Rival:
    """The interval is Vuong's (1989), from the scatter of the two models' log densities."""
    sample = run.task.sample.thinned(500)
    ratios = (run.predict().logpdf(sample.speeds) - choice.predict().logpdf(sample.speeds))[0]
    ratios = np.where(np.isfinite(ratios), ratios, 0)
    variance = (ratios - ratios @ sample.weights) ** 2 @ sample.counts
    margin = special.ndtri((1 + run.task.options.confidence) / 2) * 2 * np.sqrt(variance / divisor)
    ends = finite_or_none(behind - margin), finite_or_none(behind + margin)
    return Rival(
        run.distribution, run.optimizer, run.n_parameters, behind, *ends, bool(behind > margin)
    )
