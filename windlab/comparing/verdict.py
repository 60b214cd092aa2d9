"""Which optimizer is better, judged over seeds and problems rather than from one run."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from windlab.arrays import Array, finite_or_none, grouped
from windlab.comparing.budgets import Anytime, allowances, anytime, stopped_at
from windlab.errors import listing
from windlab.fitting.run import Run

SIGNIFICANCE = 0.05
# Gaps below this share of the tolerance are rounding noise, and count as ties.
_NOISE = 0.01
_OWN = "optimizer."


@dataclass(frozen=True)
class Spread:
    """How near some runs came to the optimum, and the median cost of those that reached it."""

    runs: int
    median_gap: float | None
    gap_q25: float | None
    gap_q75: float | None
    #: In tolerances. Over several problems only this gap means anything, as their units differ.
    relative_gap: float | None
    share_reached: float
    evaluations_to_optimum: float | None
    seconds_to_optimum: float | None
    evaluations: float


@dataclass(frozen=True)
class Standing:
    contender: str
    mean_rank: float
    spread: Spread


@dataclass(frozen=True)
class Pair:
    better: str
    worse: str
    p: float
    p_holm: float
    shown: bool


class Friedman(NamedTuple):
    statistic: float
    p: float


@dataclass(frozen=True)
class Verdict:
    #: By the group's index, the problem and the contender.
    problems: Mapping[tuple[int, str, str], Spread]
    #: An optimizer, one of its settings, and a value of it.
    effects: Sequence[tuple[str, str, Any, Spread]]
    mean_ranks: Sequence[Standing] = ()
    friedman: Friedman | None = None
    pairs: Sequence[Pair] = ()
    conclusion: Sequence[str] = ()
    #: Where some runs spent more than others were allowed: the count at which all are ranked.
    shared_budget: int | None = None
    anytime: Anytime | None = None

    def alike(self) -> list[range]:
        """The longest stretches of `mean_ranks` within which no difference is shown."""
        names = [row.contender for row in self.mean_ranks]
        apart = [sorted(map(names.index, (p.better, p.worse))) for p in self.pairs if p.shown]
        ends = [
            min((b for a, b in apart if a >= start), default=len(names))
            for start in range(len(names))
        ]
        longest = (range(ends.index(end), end) for end in dict.fromkeys(ends))
        return [stretch for stretch in longest if len(stretch) > 1]


def _settings(run: Run) -> dict[str, Any]:
    return {k.removeprefix(_OWN): v for k, v in run.task.varied.items() if k.startswith(_OWN)}


def contender_of(run: Run) -> str:
    """An optimizer, with whichever of its settings were swept."""
    return " ".join([run.optimizer, *(f"{key}={value}" for key, value in _settings(run).items())])


def problem_of(run: Run) -> str:
    others = (f"{key}={v}" for key, v in run.task.varied.items() if not key.startswith(_OWN))
    return " ".join([f"{run.distribution}/{run.metric}", *others])


def has_several_seeds(runs: Iterable[Run]) -> bool:
    return len({run.seed for run in runs}) > 1


def relative_gaps(runs: list[Run]) -> Array:
    """Gaps in units of the tolerance, one scale for all problems. A failure is infinite."""
    gaps = [np.inf if r.optimality_gap is None else r.optimality_gap / r.tolerance for r in runs]
    return np.where(np.array(gaps) < _NOISE, 0, gaps)


def summarise(runs: list[Run]) -> Spread:
    gaps = np.fmin(np.array([run.optimality_gap for run in runs], dtype=float), np.inf)
    with np.errstate(invalid="ignore"):
        low, high = np.quantile(gaps, [0.25, 0.75])
    costs = [
        (count, run.seconds * (count / run.evaluations if run.evaluations else 1))
        for run in runs
        if (count := run.evaluations_to_optimum) is not None
    ]
    evaluations, seconds = np.median(costs, axis=0).tolist() if costs else (None, None)
    median, relative = np.median(gaps), np.median(relative_gaps(runs))
    return Spread(
        len(runs), finite_or_none(median), finite_or_none(low), finite_or_none(high),
        finite_or_none(relative), len(costs) / len(runs), evaluations, seconds,
        float(np.median([run.evaluations for run in runs])),
    )  # fmt: skip


def verdict(groups: Iterable[Iterable[Run]]) -> Verdict | None:
    """None unless seeds or an optimizer's settings were swept."""
    ran = [[run for run in group if run.status != "skipped"] for group in groups]
    runs = [run for group in ran for run in group]
    effects = _effects(runs)
    if not (effects or has_several_seeds(runs)):
        return None
    cells = {
        (index, problem): grouped(own, contender_of)
        for index, group in enumerate(ran)
        for problem, own in grouped(group, problem_of).items()
    }
    problems = {
        (*key, name): summarise(own) for key, cell in cells.items() for name, own in cell.items()
    }
    everyone = grouped(runs, contender_of)
    contenders = [name for name in everyone if all(name in cell for cell in cells.values())]
    if len(contenders) < 2:
        return Verdict(problems, effects)
    ranked = [run for name in contenders for run in everyone[name]]
    allowed = allowances(ranked)
    most = max((run.evaluations for run in ranked if run.searched), default=0)
    budget = min(allowed) if allowed and min(allowed) < most else None
    equal = [
        {name: [stopped_at(run, budget or most) for run in cell[name]] for name in contenders}
        for cell in cells.values()
    ]
    contest = _Contest(contenders, equal)
    friedman, ranks = contest.friedman(), contest.mean_ranks()
    pairs = contest.pairs(ranks, friedman)
    contenders = sorted(contenders, key=ranks.__getitem__)
    standings = [
        Standing(name, ranks[name], summarise([run for cell in equal for run in cell[name]]))
        for name in contenders
    ]
    conclusion = [_conclusion(standings[0].contender, pairs, friedman, len(cells))]
    if budget:
        conclusion.append(
            f"The budgets were unequal, up to {most:,} evaluations, so all are compared after "
            f"{budget:,}."
            + " With one optimizer.budget, each would plan for it."
            * (max(allowed) > budget)
        )
    if partial := [name for name in everyone if name not in contenders]:
        conclusion.append(f"Not ranked, as they ran on only some problems: {listing(partial, 10)}.")
    curves = anytime(contenders, list(cells.values())) if most else None
    return Verdict(problems, effects, standings, friedman, pairs, conclusion, budget, curves)


def _effects(runs: list[Run]) -> list[tuple[str, str, Any, Spread]]:
    settings = ((run, key, value) for run in runs for key, value in _settings(run).items())
    by_value = grouped(settings, lambda item: (item[0].optimizer, item[1], repr(item[2])))
    return [
        (optimizer, key, items[0][2], summarise([run for run, _, _ in items]))
        for (optimizer, key, _), items in sorted(by_value.items(), key=lambda pair: pair[0][:2])
    ]


@dataclass
class _Contest:
    contenders: list[str]
    #: For each problem, each contender's runs.
    cells: list[dict[str, list[Run]]]

    def _medians(self) -> Array:
        """`(problems, contenders)`, on a log scale so that no one problem outweighs the others."""
        gaps = [
            [np.median(relative_gaps(cell[name])) for name in self.contenders]
            for cell in self.cells
        ]
        return np.log1p(np.minimum(gaps, 1e300))

    def mean_ranks(self) -> dict[str, float]:
        from scipy import stats

        ranks = stats.rankdata(self._medians(), axis=1).mean(axis=0)
        return dict(zip(self.contenders, ranks.tolist(), strict=True))

    def friedman(self) -> Friedman | None:
        from scipy import stats

        medians = self._medians()
        if len(self.cells) < 2 or len(self.contenders) < 3:
            return None
        if not np.ptp(medians, axis=1).any():
            return Friedman(0.0, 1.0)
        result = stats.friedmanchisquare(*medians.T)
        return Friedman(float(result.statistic), float(result.pvalue))

    def pairs(self, ranks: dict[str, float], friedman: Friedman | None) -> list[Pair]:
        """Wilcoxon's test over problems or, on a single problem, Mann and Whitney's over seeds."""
        if len(self.contenders) > 30:  # no test could survive the correction for so many pairs
            return []
        medians = dict(zip(self.contenders, self._medians().T, strict=True))
        ordered = list(combinations(sorted(self.contenders, key=ranks.__getitem__), 2))
        tests = [self._test(one, other, medians) for one, other in ordered]
        corrected = holm([p for p, _ in tests]).tolist()
        allowed = friedman is None or friedman.p < SIGNIFICANCE
        return [
            Pair(pair[not ahead], pair[ahead], p, p_holm, allowed and p_holm < SIGNIFICANCE)
            for pair, (p, ahead), p_holm in zip(ordered, tests, corrected, strict=True)
        ]

    def _test(self, one: str, other: str, medians: dict[str, Array]) -> tuple[float, bool]:
        """The p-value, and whether `one` is the better of the two."""
        from scipy import stats

        if len(self.cells) == 1:
            first, second = (
                np.minimum(relative_gaps(self.cells[0][name]), 1e300) for name in (one, other)
            )
            if not np.ptp([*first, *second]):
                return 1.0, True
            result = stats.mannwhitneyu(first, second)
            return float(result.pvalue), bool(result.statistic <= first.size * second.size / 2)
        differences = medians[one] - medians[other]
        differences = differences[differences != 0]
        if not differences.size:
            return 1.0, True
        ahead = stats.rankdata(np.abs(differences)) @ np.sign(differences) <= 0
        method = "exact" if differences.size <= 50 else "auto"
        return float(stats.wilcoxon(differences, method=method).pvalue), bool(ahead)


def holm(p_values: list[float]) -> Array:
    """Holm's step-down correction."""
    order = np.argsort(p_values)
    corrected = np.empty(len(p_values))
    corrected[order] = np.maximum.accumulate(
        np.array(p_values)[order] * np.arange(len(order), 0, -1)
    )
    return np.minimum(corrected, 1)


def _conclusion(leader: str, pairs: list[Pair], friedman: Friedman | None, problems: int) -> str:
    basis = f"{problems} problems" if problems > 1 else "one problem"
    basis += f" (Friedman p = {friedman.p:.2g})" if friedman else ""
    if beaten := grouped((pair for pair in pairs if pair.shown), lambda pair: pair.better):
        wins = (
            f"{name} beats {listing((p.worse for p in own), 8)}" for name, own in beaten.items()
        )
        return (
            f"On {basis}, {leader} has the best mean rank. By Holm-corrected tests at the "
            f"{SIGNIFICANCE:.0%} level, {'; '.join(wins)}. No other difference is shown."
        )
    if friedman and friedman.p < SIGNIFICANCE:
        return (
            f"On {basis}, the optimizers differ, and {leader} has the best mean rank. But no "
            f"difference within any one pair is shown at the {SIGNIFICANCE:.0%} level, after "
            "Holm's correction. More problems may show one."
        )
    return (
        f"On {basis}, no difference between any two optimizers is shown at the "
        f"{SIGNIFICANCE:.0%} level. More {'problems' if problems > 1 else 'seeds'} may show one."
    )
