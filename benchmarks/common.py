"""Timing, simulated wind and printing, shared by the benchmarks."""

import time
from collections.abc import Callable

import numpy as np
from scipy import signal, special


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The best of several runs, which is the one least disturbed by other programs."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def weibull_series(
    seed: int, size: int = 8760, shape: float = 2, scale: float = 8, correlation: float = 0
) -> np.ndarray:
    """Weibull speeds whose normal scores follow a first-order autoregression."""
    noise = np.random.default_rng(seed).standard_normal(size + 1000)
    scores = signal.lfilter([np.sqrt(1 - correlation**2)], [1, -correlation], noise)[1000:]
    return scale * (-special.log_ndtr(scores)) ** (1 / shape)


def tenths(speeds: np.ndarray) -> np.ndarray:
    return np.maximum(np.round(speeds, 1), 0.1)


def report(work: str, ours: float, peer: float, target: str) -> None:
    print(
        f"{work:58} {ours:8.3f} s {peer:8.3f} s {peer / ours:8.1f}×   target {target}", flush=True
    )


def report_cost(work: str, ours: float, base: float, target: str) -> None:
    print(
        f"{work:58} {ours:8.3f} s {base:8.3f} s {ours / base:8.2f} of it, target {target}",
        flush=True,
    )
