"""Which optimizer is better, judged over seeds and problems rather than from one run."""

from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from windlab.arrays import Array, finite_or_none
from windlab.errors import listing
from windlab.fitting.outcome import Run
from windlab.fitting.ranking import grouped

SIGNIFICANCE = 0.05
# Gaps below this share of the tolerance are rounding noise, and count as ties.
_NOISE = 0.01
_OWN = "optimizer."


def contender_of(run: Run) -> str:
    """An optimizer, with whichever of its settings were swept."""
    own = (f"{k.removeprefix(_OWN)}={v}" for k, v in run["varied"].items() if k.startswith(_OWN))
    return " ".join([run["optimizer"], *own])


def problem_of(run: Run) -> tuple[int, str]:
    others = (f"{key}={value}" for key, value in run["varied"].items() if not key.startswith(_OWN))
    return run["group"], " ".join([f"{run['distribution']}/{run['metric']}", *others])


def has_several_seeds(runs: list[Run]) -> bool:
    return len({run["seed"] for run in runs}) > 1


def relative_gaps(runs: list[Run]) -> Array:
    """Gaps in units of the tolerance, one scale for all problems. A failure is infinite."""
    gaps = [
        None if r.get("optimality_gap") is None else r["optimality_gap"] / r["tolerance"]
        for r in runs
    ]
    values = np.fmin(np.array(gaps, dtype=float), np.inf)
    return np.where(values < _NOISE, 0, values)


def summarise(runs: list[Run]) -> dict[str, Any]:
    """The spread of some runs' gaps, and what it took them to reach the optimum."""
    gaps = np.fmin(np.array([run.get("optimality_gap") for run in runs], dtype=float), np.inf)
    with np.errstate(invalid="ignore"):
        low, high = np.quantile(gaps, [0.25, 0.75])
    reached = [run for run in runs if run.get("evaluations_to_optimum") is not None]
    evaluations = [run["evaluations_to_optimum"] for run in reached]
    seconds = [
        run["seconds"] * (count / run["evaluations"] if run["evaluations"] else 1)
        for run, count in zip(reached, evaluations, strict=True)
    ]
    return {
        "runs": len(runs),
        "median_gap": finite_or_none(np.median(gaps)),
        "gap_q25": finite_or_none(low),
        "gap_q75": finite_or_none(high),
        "share_reached": len(reached) / len(runs),
        "evaluations_to_optimum": float(np.median(evaluations)) if reached else None,
        "seconds_to_optimum": float(np.median(seconds)) if reached else None,
        "evaluations": float(np.median([run["evaluations"] for run in runs])),
    }


def verdict(all_runs: list[Run]) -> dict[str, Any] | None:
    """None unless seeds or an optimizer's settings were swept."""
    runs = [run for run in all_runs if run["status"] != "skipped"]
    effects = _effects(runs)
    if not (effects or has_several_seeds(runs)):
        return None
    cells = {
        problem: grouped(own, contender_of) for problem, own in grouped(runs, problem_of).items()
    }
    rows = [
        {"group": group, "problem": problem, "contender": contender, **summarise(own)}
        for (group, problem), by_contender in cells.items()
        for contender, own in by_contender.items()
    ]
    everyone = grouped(runs, contender_of)
    contenders = [name for name in everyone if all(name in cell for cell in cells.values())]
    found = {"problems": rows, "effects": effects, "mean_ranks": [], "friedman": None, "pairs": []}
    if len(contenders) < 2:
        return found | {"conclusion": []}
    contest = _Contest(contenders, list(cells.values()))
    friedman, ranks = contest.friedman(), contest.mean_ranks()
    pairs = contest.pairs(ranks, friedman)
    standings = sorted(
        (
            {"contender": name, "mean_rank": ranks[name], **_pooled(everyone[name])}
            for name in contenders
        ),
        key=lambda row: row["mean_rank"],
    )
    conclusion = _conclusion(standings, pairs, friedman, len(cells))
    if partial := [name for name in everyone if name not in contenders]:
        conclusion.append(f"Not ranked, as they ran on only some problems: {listing(partial, 10)}.")
    return found | {
        "mean_ranks": standings,
        "friedman": friedman,
        "pairs": pairs,
        "conclusion": conclusion,
    }


def _pooled(runs: list[Run]) -> dict[str, Any]:
    """Over several problems, whose raw gaps have different units."""
    figures = {key: value for key, value in summarise(runs).items() if "gap" not in key}
    return figures | {"relative_gap": finite_or_none(np.median(relative_gaps(runs)))}


def _effects(runs: list[Run]) -> list[dict[str, Any]]:
    settings = (
        (run, key, value)
        for run in runs
        for key, value in run["varied"].items()
        if key.startswith(_OWN)
    )
    by_value = grouped(settings, lambda item: (item[0]["optimizer"], item[1], repr(item[2])))
    return [
        {"optimizer": optimizer, "setting": key.removeprefix(_OWN), "value": items[0][2]}
        | _pooled([run for run, _, _ in items])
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

    def friedman(self) -> dict[str, float] | None:
        from scipy import stats

        medians = self._medians()
        if len(self.cells) < 2 or len(self.contenders) < 3:
            return None
        if not np.ptp(medians, axis=1).any():
            return {"statistic": 0.0, "p": 1.0}
        result = stats.friedmanchisquare(*medians.T)
        return {"statistic": float(result.statistic), "p": float(result.pvalue)}

    def pairs(
        self, ranks: dict[str, float], friedman: dict[str, float] | None
    ) -> list[dict[str, Any]]:
        """Wilcoxon's test over problems or, on a single problem, Mann and Whitney's over seeds."""
        if len(self.contenders) > 30:  # no test could survive the correction for so many pairs
            return []
        medians = dict(zip(self.contenders, self._medians().T, strict=True))
        ordered = list(combinations(sorted(self.contenders, key=ranks.__getitem__), 2))
        tests = [self._test(one, other, medians) for one, other in ordered]
        allowed = friedman is None or friedman["p"] < SIGNIFICANCE
        return [
            {
                "better": pair[not ahead],
                "worse": pair[ahead],
                "p": p,
                "p_holm": float(corrected),
                "shown": bool(allowed and corrected < SIGNIFICANCE),
            }
            for pair, (p, ahead), corrected in zip(
                ordered, tests, holm([p for p, _ in tests]), strict=True
            )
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


def _conclusion(
    standings: list[dict[str, Any]],
    pairs: list[dict[str, Any]],
    friedman: dict[str, float] | None,
    problems: int,
) -> list[str]:
    leader = standings[0]["contender"]
    basis = f"{problems} problems" if problems > 1 else "one problem"
    basis += f" (Friedman p = {friedman['p']:.2g})" if friedman else ""
    beaten = grouped((pair for pair in pairs if pair["shown"]), lambda pair: pair["better"])
    if beaten:
        wins = (
            f"{name} beats {listing((p['worse'] for p in own), 8)}" for name, own in beaten.items()
        )
        lines = [
            f"On {basis}, {leader} has the best mean rank. By Holm-corrected tests at the "
            f"{SIGNIFICANCE:.0%} level, {'; '.join(wins)}. No other difference is shown."
        ]
    elif friedman and friedman["p"] < SIGNIFICANCE:
        lines = [
            f"On {basis}, the optimizers differ, and {leader} has the best mean rank. But no "
            f"difference within any one pair is shown at the {SIGNIFICANCE:.0%} level, after "
            "Holm's correction. More problems may show one."
        ]
    else:
        lines = [
            f"On {basis}, no difference between any two optimizers is shown at the "
            f"{SIGNIFICANCE:.0%} level. More {'problems' if problems > 1 else 'seeds'} may "
            "show one."
        ]
    by_budget = sorted(standings, key=lambda row: row["evaluations"])
    least, most = by_budget[0], by_budget[-1]
    if most["evaluations"] > 1.05 * least["evaluations"]:
        lines.append(
            f"The budgets were unequal: from {least['evaluations']:,.0f} evaluations "
            f"({least['contender']}) to {most['evaluations']:,.0f} ({most['contender']})."
        )
    return lines
