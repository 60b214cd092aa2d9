"""Simulations with a known truth: rounding, the intervals' coverage, and the recommendation."""

import math
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
from common import tenths, weibull_series
from scipy import signal, special, stats
from threadpoolctl import threadpool_limits

import windlab

FIRST_SEED = int(sys.argv[1]) if sys.argv[1:] else 10_000
KNOT = 1852 / 3600
HOURS = pd.date_range("2021", periods=8760, freq="h")
#: The amplitudes of the yearly and the daily cycle, in deviations of the weather.
CYCLES = {"none": (0, 0), "yearly": (0.5, 0), "yearly and daily": (0.5, 0.35)}
GRID = np.linspace(0, 60, 12_001)
TRUTHS = {
    "Weibull, shape 2": ("weibull", stats.weibull_min.cdf(GRID, 2, scale=8)),
    "Weibull, shape 2.4": ("weibull", stats.weibull_min.cdf(GRID, 2.4, scale=8)),
    "gamma, shape 3.5": ("gamma", stats.gamma.cdf(GRID, 3.5, scale=2)),
    "Weibull mixture": (
        "weibull_weibull",
        0.4 * stats.weibull_min.cdf(GRID, 2.2, scale=4)
        + 0.6 * stats.weibull_min.cdf(GRID, 3.2, scale=9.5),
    ),
}


def year_of(cdf: np.ndarray, seed: int, correlation: float, cycles: str) -> pd.Series:
    """Hourly speeds whose distribution over the whole year is exactly `cdf`."""
    rng, hours = np.random.default_rng(seed), np.arange(8760)
    weather = signal.lfilter(
        [np.sqrt(1 - correlation**2)], [1, -correlation], rng.standard_normal(9760)
    )
    yearly, daily = CYCLES[cycles]
    cycle = yearly * np.cos(2 * np.pi * hours / 8760) + daily * np.sin(2 * np.pi * hours / 24)
    scores = np.linspace(-7, 7, 561)
    shares = special.ndtr(scores[:, None] - cycle[::7]).mean(axis=1)
    return pd.Series(np.interp(np.interp(weather[1000:] + cycle, scores, shares), cdf, GRID), HOURS)


def rounding() -> None:
    knots = np.round(weibull_series(0, 1_000_000, scale=4) / KNOT)
    speeds = np.where(knots < 3, 0, knots * KNOT)
    for metric in ("binned_nll", "nll"):
        params = windlab.fit(speeds, metric=metric).params
        print(
            f"Shape 2, scale 4, in knots, by {metric}: {params['shape']:.3f}, {params['scale']:.3f}"
        )


def covered(correlation: float, cycles: str, seed: int) -> list[str]:
    truth = {"shape": 2, "scale": 8, "mean_speed": 8 * math.gamma(1.5)}
    truth["power_density"] = 0.6125 * 8**3 * math.gamma(2.5)
    speeds = tenths(year_of(TRUTHS["Weibull, shape 2"][1], seed, correlation, cycles))
    found = windlab.fit(speeds, uncertainty="bootstrap", seed=seed).intervals
    return [name for name, true in truth.items() if found[name][0] <= true <= found[name][1]]


def verdict_on(truth: str, seed: int) -> str:
    """Right is: no more parameters than the truth, and quantiles within 0.05 m/s of its own fit."""
    family, cdf = TRUTHS[truth]
    speeds = tenths(year_of(cdf, seed, 0.95, "yearly"))
    table = windlab.compare(speeds, uncertainty="bootstrap", resamples=20)
    chosen, own = (
        windlab.fit(speeds, n) for n in (table.attrs["recommendation"]["distribution"], family)
    )
    if len(chosen.params) > len(own.params):
        return "too rich"
    middles = (np.arange(100) + 0.5) / 100
    return (
        "right" if np.abs(chosen.ppf(middles) - own.ppf(middles)).mean() <= 0.05 else "too far off"
    )


if __name__ == "__main__":
    rounding()
    with ProcessPoolExecutor(initializer=threadpool_limits, initargs=(1,)) as pool:
        seeds = range(FIRST_SEED, FIRST_SEED + 400)
        for correlation in (0.9, 0.95):
            for cycles in CYCLES:
                years = pool.map(partial(covered, correlation, cycles), seeds, chunksize=20)
                hits = Counter(name for names in years for name in names)
                shares = ", ".join(
                    f"{name} {count / len(seeds):.0%}" for name, count in sorted(hits.items())
                )
                print(
                    f"90% intervals, correlation {correlation}, cycles {cycles}: {shares}",
                    flush=True,
                )
        for truth in TRUTHS:
            verdicts = Counter(pool.map(partial(verdict_on, truth), seeds[:40]))
            print(f"Recommendations for {truth}: {dict(verdicts)}", flush=True)
