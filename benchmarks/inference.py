"""Simulations with a known truth: rounding, interval coverage, and how often mixtures win."""

import math
from collections import Counter

import numpy as np
from common import tenths, weibull_series

import windlab

KNOT = 1852 / 3600
MEAN = 8 * math.gamma(1.5)
TRUTH = {
    "shape": 2,
    "scale": 8,
    "mean_speed": MEAN,
    "power_density": 0.6125 * 8**3 * math.gamma(2.5),
}
RIVALS = ["weibull", "weibull_weibull", "weibull_gamma", "weibull_rayleigh"]


def rounding() -> None:
    knots = np.round(weibull_series(0, 1_000_000, scale=4) / KNOT)
    speeds = np.where(knots < 3, 0, knots * KNOT)
    for metric in ("binned_nll", "nll"):
        params = windlab.fit(speeds, metric=metric).params
        print(
            f"Shape 2, scale 4, in knots, by {metric}: {params['shape']:.3f}, {params['scale']:.3f}"
        )


def coverage(correlation: float, trials: int = 500) -> None:
    """Shuffling a series first turns the block bootstrap into the naive one."""
    hits = {"block": Counter(), "naive": Counter()}
    for seed in range(trials):
        speeds = np.round(weibull_series(seed, correlation=correlation), 2).clip(0.01)
        for kind, series in (
            ("block", speeds),
            ("naive", np.random.default_rng(seed).permutation(speeds)),
        ):
            intervals = windlab.fit(series, uncertainty="bootstrap", seed=seed).intervals
            hits[kind].update(
                k for k, true in TRUTH.items() if intervals[k][0] <= true <= intervals[k][1]
            )
    for kind, counts in hits.items():
        shares = ", ".join(f"{name} {counts[name] / trials:.0%}" for name in TRUTH)
        print(f"90% intervals, correlation {correlation}, {kind}: {shares}", flush=True)


def mixtures_against_the_truth(trials: int = 40) -> None:
    wins: Counter[str] = Counter()
    for seed in range(trials):
        speeds = tenths(weibull_series(seed, correlation=0.9))
        table = windlab.compare(
            speeds, RIVALS, validation="blocks", uncertainty="bootstrap", resamples=100
        )
        scores = table.set_index("distribution")
        for key in ("nll", "aic", "net_fitness", "heldout_nll", "heldout_net_fitness"):
            wins[key] += scores[key].idxmin() != "weibull"
        wins["the recommendation"] += table.attrs["recommendation"]["distribution"] != "weibull"
    for key, count in wins.items():
        print(f"One of three mixtures beats the true Weibull by {key}: {count} of {trials}")


if __name__ == "__main__":
    rounding()
    coverage(0.9)
    coverage(0.95)
    mixtures_against_the_truth()
