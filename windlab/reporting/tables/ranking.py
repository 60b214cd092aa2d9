"""Tables of who came first: the leaderboard, the winners and the counts of each rank."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from windlab.arrays import finite_or_none, grouped
from windlab.comparing.ranking import as_losses
from windlab.comparing.results import Group
from windlab.comparing.verdict import contender_of, has_several_seeds, problem_of, summarise
from windlab.fitting.run import Run
from windlab.reporting.tables.runs import RunTables, parameters_text
from windlab.reporting.tables.table import Table
from windlab.reporting.tables.verdict import gap_columns


class RankingTables(RunTables):
    def leaderboard(self, groups: Sequence[Group], *, readings: bool = True) -> Table:
        seeded = has_several_seeds([run for group in groups for run in group.ranked])
        build = self._seed_rows if seeded else self._run_rows
        rows = (row for group in groups for row in build(group, readings))
        note = (
            "Medians over seeds. Gap is the objective's distance from its optimum."
            if seeded
            else ""
        )
        return Table.of("leaderboard", f"Leaderboard by {groups[0].rank_by}", rows, note)

    def _run_rows(self, group: Group, readings: bool) -> Iterator[dict[str, Any]]:
        searched = any(run.optimality_gap for run in group.ranked)
        for run in group.ranked:
            scores, chance = run.scores, group.chance_first.get(run)
            yield {
                "#": group.ranks[run],
                **self._identity(run, readings=readings),
                group.rank_by: run.ranking_score,
                "aic": scores.get("aic"),
                "ks": scores.get("ks"),
                "Power error (%)": _rounded(scores.get("power_density_error")),
                "Energy error (%)": _rounded(scores.get("energy_error")),
                "Gap": run.optimality_gap if searched else None,
                "First (%)": None
                if chance is None or len(group.ranked) < 2
                else round(100 * chance),
                "Note": _note(group, [run]),
            }

    def _seed_rows(self, group: Group, readings: bool) -> Iterator[dict[str, Any]]:
        ran = [run for run in group.runs if run.status != "skipped"]
        sets = list(grouped(ran, lambda run: (problem_of(run), contender_of(run))).values())
        losses = [
            np.median(as_losses([r.ranking_score for r in runs], group.task.ranking_metric))
            for runs in sets
        ]
        for place, index in enumerate(np.argsort(losses, kind="stable"), 1):
            yield {
                "#": place,
                **self._identity(sets[index][0], readings=readings, seed=False),
                group.rank_by: finite_or_none(group.task.ranking_metric.loss(losses[index])),
                **gap_columns(summarise(sets[index])),
                "Note": _note(group, sets[index]),
            }

    def winners(self) -> Table:
        rows = (
            self._identity(best)
            | {group.rank_by: best.ranking_score, "Parameters": parameters_text(best)}
            for group in self.groups
            for best in ([group.headline.run] if group.headline else [])
        )
        return Table.of("winners", "The leading fit to each set of readings", rows)

    def rank_counts(self) -> list[Table]:
        """How often each distribution, and each optimizer, took each place with all else equal."""
        views: dict[str, tuple[Callable[[Run], str], Callable[[Run], Any]]] = {
            "Distribution": (
                lambda run: run.distribution,
                lambda run: (contender_of(run), run.metric),
            ),
        }
        # The verdict judges optimizers by their own objective, which these counts could contradict.
        if not has_several_seeds(self._ranked()):
            views["Optimizer"] = (contender_of, problem_of)
        tables = []
        for title, (entrant, rest) in views.items():
            keyed = (
                (group, run.seed, rest(run), entrant(run))
                for group in self.groups
                for run in group.ranked
            )
            contests = [
                list(dict.fromkeys(item[3] for item in items))
                for items in grouped(keyed, lambda item: item[:3]).values()
            ]
            contests = [names for names in contests if len(names) > 1]
            if len(contests) < 2:
                continue
            counts = Counter(
                (name, place) for names in contests for place, name in enumerate(names, 1)
            )
            places = range(1, min(max(map(len, contests)), 10) + 1)
            rows = [
                {title: name, **{f"Rank {place}": counts[name, place] for place in places}}
                for name in dict.fromkeys(name for names in contests for name in names)
            ]
            rows.sort(key=lambda row: list(row.values())[1:], reverse=True)
            tables.append(
                Table.of(
                    f"rank_counts_{title.lower()}", f"Counts of each rank, by {title.lower()}", rows
                )
            )
        return tables

    def unfinished(self) -> Table:
        left = (run for run in self.results.runs if run.status != "ok")
        rows = (
            {
                "Status": status,
                "Runs": len(runs),
                "Example": self._example(runs[0]),
                "Reason": reason,
            }
            for (status, reason), runs in sorted(
                grouped(left, lambda r: (r.status, r.reason or "")).items()
            )
        )
        return Table.of("unfinished", "Skipped and failed runs", rows)

    def _example(self, run: Run) -> str:
        where = f" on {run.task.label}" if len(self.groups) > 1 else ""
        return f"{run.distribution} by {run.optimizer}{where}"


def _note(group: Group, runs: list[Run]) -> str:
    if group.recommendation and group.recommendation.run in runs:
        return "recommended"
    return "degenerate" if all(run.degenerate for run in runs) else ""


def _rounded(percent: float | None) -> float | None:
    return None if percent is None else round(percent, 2)
