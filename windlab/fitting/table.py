"""A run as one flat row, for results.csv and for DataFrames."""

from typing import Any

from windlab.fitting.outcome import Run

_LEADING = ("rank", "distribution", "optimizer", "metric", "seed", "status", "reason", "objective")
_TRAILING = ("n_parameters", "chance_first", "optimality_gap", "evaluations", "seconds")


def flat_row(run: Run) -> dict[str, Any]:
    row: dict[str, Any] = (
        {key: run[key] for key in _LEADING} | run["scores"] | run.get("resource", {})
    )
    row |= {key: run[key] for key in _TRAILING if key in run}
    for name, (low, high) in run.get("intervals", {}).items():
        label = f"param_{name}" if name in run["params"] else name
        row |= {f"{label}_low": low, f"{label}_high": high}
    return row | {f"param_{name}": value for name, value in run["params"].items()}
