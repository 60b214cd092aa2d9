"""Tables of runs: the leaderboard, and the tables that the papers print."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from windlab.arrays import finite_or_none
from windlab.fitting.outcome import Run
from windlab.fitting.ranking import as_losses, grouped
from windlab.fitting.task import HELD_OUT
from windlab.fitting.verdict import contender_of, has_several_seeds, problem_of, summarise
from windlab.reporting.results import Group, Results
from windlab.reporting.table import Table, number

_DESCRIPTORS = {
    "mean": "Mean (m/s)", "std": "Std (m/s)", "variance": "Variance", "min": "Min", "max": "Max",
    "skewness": "Skewness", "kurtosis": "Excess kurtosis", "power_density": "Power (W/m²)",
}  # fmt: skip
_RESOURCE = {
    "mean_speed": "Mean (m/s)", "power_density": "Power (W/m²)", "annual_energy": "Energy (MWh/yr)",
}  # fmt: skip
_SCORES_A_TABLE = 7


class RunTables:
    def __init__(self, results: Results) -> None:
        self.results, self.groups = results, results.groups
        finished = [run for run in results.runs if run["status"] != "skipped"]
        self._varies = {
            key
            for key in ("optimizer", "metric", "seed", "group")
            if len({r[key] for r in finished}) > 1
        }

    def _identity(self, run: Run, *, readings: bool = True, seed: bool = True) -> dict[str, Any]:
        """The columns that say which run this is; those that all runs share are left out."""
        varied = " ".join(
            f"{key.removeprefix('optimizer.')}={v}" for key, v in run["varied"].items()
        )
        cells = {
            "Readings": self.groups[run["group"]].label
            if readings and "group" in self._varies
            else None,
            "Distribution": run["distribution"],
            "Optimizer": run["optimizer"] if "optimizer" in self._varies else None,
            "Objective": run["metric"] if "metric" in self._varies else None,
            "Settings": varied,
        }
        return cells | {"Seed": run["seed"] if seed and "seed" in self._varies else None}

    def _ranked(self) -> Iterator[tuple[Group, Run]]:
        return ((group, run) for group in self.groups for run in group.ranked)

    def leaderboard(self, groups: list[Group], *, readings: bool = True) -> Table:
        seeded = has_several_seeds([run for group in groups for run in group.ranked])
        build = self._seed_rows if seeded else self._run_rows
        rows = (row for group in groups for row in build(group, readings))
        note = (
            "Medians over seeds. Gap is the objective's distance from its optimum."
            if seeded
            else ""
        )
        return Table.of("leaderboard", f"Leaderboard by {groups[0].options.rank_by}", rows, note)

    def _run_rows(self, group: Group, readings: bool) -> Iterator[dict[str, Any]]:
        searched = any(run["optimality_gap"] for run in group.ranked)
        for run in group.ranked:
            scores, chance = run["scores"], run.get("chance_first")
            yield {
                "#": run["rank"],
                **self._identity(run, readings=readings),
                group.options.rank_by: group.score(run),
                "aic": scores.get("aic"),
                "ks": scores.get("ks"),
                "Power error (%)": _rounded(scores.get("power_density_error")),
                "Energy error (%)": _rounded(scores.get("energy_error")),
                "Gap": run["optimality_gap"] if searched else None,
                "First (%)": None
                if chance is None or len(group.ranked) < 2
                else round(100 * chance),
            }

    def _seed_rows(self, group: Group, readings: bool) -> Iterator[dict[str, Any]]:
        ran = [run for run in group.runs if run["status"] != "skipped"]
        sets = list(grouped(ran, lambda run: (problem_of(run), contender_of(run))).values())
        losses = [
            np.median(as_losses([group.score(r) for r in runs], group.rank_metric)) for runs in sets
        ]
        for place, index in enumerate(np.argsort(losses, kind="stable"), 1):
            yield {
                "#": place,
                **self._identity(sets[index][0], readings=readings, seed=False),
                group.options.rank_by: finite_or_none(group.rank_metric.loss(losses[index])),
                **gap_columns(summarise(sets[index])),
            }

    def winners(self) -> Table:
        rows = (
            self._identity(best)
            | {group.options.rank_by: group.score(best), "Parameters": parameters_text(best)}
            for group in self.groups
            for best in group.ranked[:1]
        )
        return Table.of("winners", "The best fit to each set of readings", rows)

    def parameters(self) -> Table:
        rows = (
            self._identity(run)
            | {"Parameters": parameters_text(run), "Note": " ".join(run["fit_warnings"])}
            for _, run in self._ranked()
        )
        return Table.of("parameters", "Parameters", rows, self._interval_note())

    def _interval_note(self) -> str:
        run = next((run for _, run in self._ranked() if "intervals" in run), None)
        if run is None:
            return ""
        return (
            f"Brackets hold {run['confidence']:.0%} intervals from a bootstrap in blocks of "
            f"{run['block_length']:,} readings. They show sampling uncertainty only, not "
            "year-to-year variation or instrument error."
        )

    def resource(self) -> Table:
        rows: list[dict[str, Any]] = []
        for group in self.groups:
            measured = group.figures | (group.figures["energy"] or {})
            rows += self._beside_readings(
                group, measured, lambda run: run["resource"], _RESOURCE, True
            )
        return Table.of("resource", "The resource by each model", rows, self._interval_note())

    def descriptors(self) -> Table:
        rows: list[dict[str, Any]] = []
        for group in self.groups:
            measured = group.figures["descriptors"]
            rows += self._beside_readings(
                group, measured, lambda run: run["descriptors"], _DESCRIPTORS
            )
        note = "A model is described by its quantiles at the readings' plotting positions."
        return Table.of("descriptors", "Descriptors of the readings and the models", rows, note)

    def _beside_readings(
        self,
        group: Group,
        measured: dict[str, Any],
        figures: Callable[[Run], dict[str, Any]],
        titles: dict[str, str],
        intervals: bool = False,
    ) -> Iterator[dict[str, Any]]:
        if not group.ranked:
            return
        blank = dict.fromkeys(self._identity(group.ranked[0]), "") | {"Seed": None}
        label = {
            "Readings": group.label if "group" in self._varies else None,
            "Distribution": "readings",
        }
        for run in (None, *group.ranked):
            row = blank | label if run is None else self._identity(run)
            for key, title in titles.items():
                row[title] = (measured if run is None else figures(run)).get(key)
                if intervals:
                    row[f"{title.split()[0]} interval"] = _bracket(run, key) if run else ""
            yield row

    def accuracy(self) -> list[Table]:
        """Every score, in tables narrow enough for a page."""
        present = (
            name for _, run in self._ranked() for name, v in run["scores"].items() if v is not None
        )
        order = {name: place for place, name in enumerate(self.groups[0].metrics)}
        names = sorted(
            set(present), key=lambda n: (n.startswith(HELD_OUT), order[n.removeprefix(HELD_OUT)])
        )
        width = _SCORES_A_TABLE - len(self._varies) // 2 - any(HELD_OUT in name for name in names)
        parts = np.array_split(names, max(1, -(-len(names) // width)))
        tables = []
        for index, part in enumerate(parts, 1):
            rows = (
                {
                    "Rank": run["rank"],
                    **self._identity(run),
                    **{n: run["scores"].get(n) for n in part.tolist()},
                }
                for _, run in self._ranked()
            )
            title = f"Accuracy and rank ({index} of {len(parts)})"
            tables.append(
                Table.of(f"accuracy_{index}", title, rows, self._score_note(part.tolist()))
            )
        return tables

    def _score_note(self, names: list[str]) -> str:
        reasons = {
            f"{name}: {reason.rstrip('.')}."
            for _, run in self._ranked()
            for name, reason in run["missing_scores"].items()
            if name in names
        }
        note = (
            f"A dash is a score that does not exist. {' '.join(sorted(reasons)[:4])} "
            if reasons
            else ""
        )
        if "ks" in names:
            group, run = next(self._ranked())
            note += (
                f"The 5% critical value of ks for {group.label} is {run['ks_critical_value']:.4f}. It "
                "assumes independent readings, which wind readings are not, so it rejects too readily."
            )
        return note.strip()

    def rank_counts(self) -> list[Table]:
        """How often each distribution, and each optimizer, took each place with all else equal."""
        views: dict[str, tuple[Callable[[Run], str], Callable[[Run], Any]]] = {
            "Distribution": (
                lambda run: run["distribution"],
                lambda run: (contender_of(run), run["metric"]),
            ),
            "Optimizer": (contender_of, problem_of),
        }
        tables = []
        for title, (entrant, rest) in views.items():
            keyed = (
                (run["group"], run["seed"], rest(run), entrant(run)) for _, run in self._ranked()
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

    def timings(self) -> Table:
        by_method = grouped(
            (run for _, run in self._ranked()), lambda r: (r["distribution"], r["optimizer"])
        )
        rows = (
            {
                "Distribution": distribution,
                "Optimizer": optimizer,
                "Runs": len(runs),
                "Median time (ms)": round(
                    1000 * float(np.median([run["seconds"] for run in runs])), 1
                ),
                "Median evaluations": int(np.median([run["evaluations"] for run in runs])),
            }
            for (distribution, optimizer), runs in sorted(by_method.items())
        )
        return Table.of("timings", "Timings", rows)

    def unfinished(self) -> Table:
        left = (run for run in self.results.runs if run["status"] != "ok")
        rows = (
            {
                "Status": status,
                "Runs": len(runs),
                "Example": self._example(runs[0]),
                "Reason": reason,
            }
            for (status, reason), runs in sorted(
                grouped(left, lambda r: (r["status"], r["reason"])).items()
            )
        )
        return Table.of("unfinished", "Skipped and failed runs", rows)

    def _example(self, run: Run) -> str:
        where = f" on {self.groups[run['group']].label}" if len(self.groups) > 1 else ""
        return f"{run['distribution']} by {run['optimizer']}{where}"


def parameters_text(run: Run) -> str:
    return ", ".join(
        f"{name} {value:.4g} {_bracket(run, name)}".strip() for name, value in run["params"].items()
    )


def _bracket(run: Run, name: str) -> str:
    if name not in run.get("intervals", {}):
        return ""
    return "[{}, {}]".format(
        *("∞" if end is None else number(end) for end in run["intervals"][name])
    )


def _rounded(percent: float | None) -> float | None:
    return None if percent is None else round(percent, 2)


def gap_columns(summary: dict[str, Any]) -> dict[str, Any]:
    seconds, evaluations = summary["seconds_to_optimum"], summary["evaluations_to_optimum"]
    low, high = summary.get("gap_q25"), summary.get("gap_q75")
    return {
        "Runs": summary["runs"],
        "Gap": summary.get("median_gap"),
        "Gap IQR": None if low is None or high is None else high - low,
        "Gap / tolerance": summary.get("relative_gap"),
        "Reached (%)": round(100 * summary["share_reached"]),
        "Evals to reach": None if evaluations is None else round(evaluations),
        "ms to reach": None if seconds is None else round(1000 * seconds, 1),
    }


def verdict_tables(verdict: dict[str, Any]) -> list[Table]:
    standings = (
        {"Optimizer": row["contender"], "Mean rank": round(row["mean_rank"], 2), **gap_columns(row)}
        | {"Budget": round(row["evaluations"])}
        for row in verdict["mean_ranks"]
    )
    effects = (
        {
            "Optimizer": row["optimizer"],
            "Setting": row["setting"],
            "Value": str(row["value"]),
            **gap_columns(row),
        }
        for row in verdict["effects"]
    )
    pairs = (
        {
            "Ahead": row["better"],
            "Behind": row["worse"],
            "p": row["p"],
            "Holm p": row["p_holm"],
            "Shown": row["shown"],
        }
        for row in sorted(verdict["pairs"], key=lambda row: row["p_holm"])
    )
    note = "A run has reached the optimum when its gap is within the tolerance: 1% of the best error, or 0.0001 a reading for likelihoods."
    return [
        Table.of("optimizers", "Optimizers", standings, note),
        Table.of(
            "settings",
            "The effect of each setting",
            effects,
            "Medians over all runs with that value.",
        ),
        Table.of("pairwise_tests", "Pairwise tests", pairs),
    ]
