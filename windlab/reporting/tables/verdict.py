"""Tables that compare optimizers over seeds and problems."""

from typing import Any

from windlab.reporting.tables.table import Table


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
    note = (
        "A run has reached the optimum when its gap is within the tolerance: 1% of the best "
        "error, or 0.0001 a reading for likelihoods."
    )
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
