"""Tables that compare optimizers over seeds and problems."""

from typing import Any

from windlab.comparing.verdict import Spread, Verdict
from windlab.reporting.tables.table import Table


def gap_columns(spread: Spread, pooled: bool = False) -> dict[str, Any]:
    seconds, evaluations = spread.seconds_to_optimum, spread.evaluations_to_optimum
    low, high = spread.gap_q25, spread.gap_q75
    raw = {"Gap": spread.median_gap, "Gap IQR": None if low is None or high is None else high - low}
    return {
        "Runs": spread.runs,
        **({"Gap / tolerance": spread.relative_gap} if pooled else raw),
        "Reached (%)": round(100 * spread.share_reached),
        "Evals to reach": None if evaluations is None else round(evaluations),
        "ms to reach": None if seconds is None else round(1000 * seconds, 1),
    }


def verdict_tables(verdict: Verdict) -> list[Table]:
    standings = (
        {"Optimizer": row.contender, "Mean rank": round(row.mean_rank, 2)}
        | gap_columns(row.spread, pooled=True)
        | {"Budget": round(row.spread.evaluations)}
        for row in verdict.mean_ranks
    )
    effects = (
        {"Optimizer": name, "Setting": key, "Value": str(value), **gap_columns(spread, pooled=True)}
        for name, key, value, spread in verdict.effects
    )
    pairs = (
        {"Ahead": p.better, "Behind": p.worse, "p": p.p, "Holm p": p.p_holm, "Shown": p.shown}
        for p in sorted(verdict.pairs, key=lambda pair: pair.p_holm)
    )
    reached = (
        "A run has reached the optimum when its gap is within the tolerance: 1% of the best "
        "error, or 0.0001 a reading for likelihoods."
    )
    medians = "Medians over all runs with that value."
    return [
        Table.of("optimizers", "Optimizers", standings, reached),
        Table.of("settings", "The effect of each setting", effects, medians),
        Table.of("pairwise_tests", "Pairwise tests", pairs),
    ]
