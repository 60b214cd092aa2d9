"""Fits against mealpy, scipy and fitter. The argument is a Python that has mealpy."""

import logging
import subprocess
import sys
import tempfile
import warnings
from functools import partial
from pathlib import Path

import numpy as np
from common import report, report_cost, seconds, tenths, weibull_series
from fitter import Fitter
from scipy import stats

import windlab

# The papers' families in scipy, and whether their location is held at zero.
SCIPY = {
    "weibull": ("weibull_min", True), "rayleigh": ("rayleigh", True), "gamma": ("gamma", True),
    "burr12": ("burr12", True), "gev": ("genextreme", False), "gumbel_min": ("gumbel_l", False),
    "inverse_gaussian": ("invgauss", True), "logistic": ("logistic", False),
    "log_logistic": ("fisk", True), "half_normal": ("halfnorm", False),
    "generalized_pareto": ("genpareto", False), "student_t": ("t", False),
}  # fmt: skip
ALSO_IN_FITTER = {
    "lognormal": "lognorm", "gumbel": "gumbel_r", "nakagami": "nakagami",
    "birnbaum_saunders": "fatiguelife", "generalized_gamma": "gengamma",
}  # fmt: skip
EXACT = weibull_series(0)
ROUNDED = tenths(EXACT)


def gwo(speeds: np.ndarray, family: str) -> float:
    return seconds(lambda: windlab.fit(speeds, family, "gwo", "quantile_mae", seed=1).objective)


def mealpy(speeds: np.ndarray, family: str, iterations: int) -> float:
    """Slow families are timed on fewer iterations, and scaled to 200."""
    with tempfile.TemporaryDirectory() as folder:
        np.save(path := Path(folder, "speeds.npy"), speeds)
        peer = [
            sys.argv[1],
            Path(__file__).with_name("mealpy_peer.py"),
            family,
            path,
            str(iterations),
        ]
        return float(subprocess.check_output(peer)) * 201 / (iterations + 1)


def against_mealpy() -> None:
    for family, speeds, iterations, target in (
        ("weibull", ROUNDED, 200, 300),
        ("gamma", ROUNDED, 30, 100),
        ("weibull", EXACT, 200, 10),
        ("gamma", EXACT, 30, 50),
        ("inverse_gaussian", ROUNDED, 5, 100),
        ("student_t", ROUNDED, 30, 100),
        ("kappa", ROUNDED, 200, 100),
        ("wakeby", ROUNDED, 200, 100),
        ("johnson_sb", ROUNDED, 200, 100),
        ("dagum", ROUNDED, 200, 100),
        ("exponentiated_weibull", ROUNDED, 200, 100),
    ):
        work = f"GWO {family}, {'0.1 m/s' if speeds is ROUNDED else 'unrounded'}, against mealpy"
        report(work, gwo(speeds, family), mealpy(speeds, family, iterations), f"{target}×")
    mixture, gamma = gwo(ROUNDED, "weibull_gamma"), gwo(ROUNDED, "gamma")
    report_cost("GWO weibull_gamma, against our gamma", mixture, gamma, "10")


def against_scipy(label: str, speeds: np.ndarray) -> None:
    ours = theirs = 0.0
    excess = {}
    for name, (scipy_name, from_zero) in SCIPY.items():
        family = getattr(stats, scipy_name)
        peer = partial(family.fit, speeds, **({"floc": 0} if from_zero else {}))
        ours += seconds(partial(windlab.fit, speeds, name))
        theirs += seconds(peer, 3)
        excess[name] = (
            windlab.fit(speeds, name).objective - family.nnlf(peer(), speeds)
        ) / speeds.size
    report(f"12 likelihood fits, {label}, against scipy", ours, theirs, "5×")
    worst = max(excess, key=excess.get)
    print(f"  our nll less scipy's, per reading, at most {excess[worst]:.1e} ({worst})")


def against_fitter() -> None:
    logging.disable()
    names = {name: peer for name, (peer, _) in SCIPY.items()} | ALSO_IN_FITTER
    ours = seconds(lambda: windlab.compare(ROUNDED, names))
    theirs = seconds(lambda: Fitter(ROUNDED, distributions=list(names.values())).fit(), 3)
    report(f"compare of {len(names)} families, against fitter", ours, theirs, "5×")


def scaling() -> None:
    large = weibull_series(0, 876_000)
    for label, options in (("auto", {}), ("GWO", {"optimizer": "gwo", "metric": "quantile_mae"})):
        times = [
            seconds(
                lambda n=n, options=options: windlab.fit(large[:n], "gamma", **options).scores, 3
            )
            for n in (8760, 87_600, 876_000)
        ]
        report_cost(f"{label} gamma, 87,600 unrounded readings against 8,760", *times[1::-1], "12")
        report_cost(f"{label} gamma, 876,000 against 87,600", *times[:0:-1], "12")
    for family in ("weibull", "weibull_gamma"):
        program = (
            "import numpy, resource, windlab\n"
            "v = 8 * numpy.random.default_rng(0).weibull(2, 10**6)\n"
            f"windlab.fit(v, '{family}', 'gwo', 'quantile_mae').scores\n"
            f"windlab.fit(v, '{family}').scores\n"
            "print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024)"
        )
        peak = int(subprocess.check_output([sys.executable, "-c", program]))
        print(f"{family} on a million unrounded readings: {peak} MB at most, target 1,000")


def bootstrap() -> None:
    for label, speeds in (("0.1 m/s", ROUNDED), ("unrounded", EXACT)):
        ours = seconds(lambda s=speeds: windlab.fit(s, uncertainty="bootstrap").intervals)
        theirs = seconds(partial(stats.weibull_min.fit, speeds, floc=0))
        report_cost(f"200 Weibull resamples, {label}, against one scipy fit", ours, theirs, "10")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    against_mealpy()
    against_scipy("0.1 m/s", ROUNDED)
    against_scipy("unrounded", EXACT)
    against_fitter()
    bootstrap()
    scaling()
