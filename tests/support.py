"""Simulated wind, scipy's versions of the families, and ways to run the command."""

import json
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from scipy import signal, special, stats

from windlab.registry import registry

ROOT = Path(__file__).parent.parent
KNOT = 1852 / 3600
WINDLAB = [sys.executable, "-m", "windlab"]
FAMILIES = registry().components["distribution"]

SINGLE = {
    "weibull": lambda k, c: stats.weibull_min(k, scale=c),
    "rayleigh": lambda c: stats.rayleigh(scale=c),
    "gamma": lambda k, c: stats.gamma(k, scale=c),
    "burr12": lambda k, d, c: stats.burr12(k, d, scale=c),
    "gev": lambda k, loc, c: stats.genextreme(-k, loc, c),
    "gumbel_min": stats.gumbel_l,
    "inverse_gaussian": lambda mean, k: stats.invgauss(mean / k, scale=k),
    "logistic": stats.logistic,
    "log_logistic": lambda k, c: stats.fisk(k, scale=c),
    "half_normal": stats.halfnorm,
    "generalized_pareto": stats.genpareto,
    "student_t": stats.t,
    "weibull3": stats.weibull_min,
    "lognormal": lambda s, c: stats.lognorm(s, scale=c),
    "gumbel": stats.gumbel_r,
    "nakagami": lambda k, c: stats.nakagami(k, scale=c),
    "birnbaum_saunders": lambda k, c: stats.fatiguelife(k, scale=c),
    "generalized_gamma": lambda a, p, c: stats.gengamma(a, p, scale=c),
    "truncated_normal": lambda loc, c: stats.truncnorm(-loc / c, np.inf, loc, c),
    "exponential": stats.expon,
    "kappa": lambda k, h, loc, c: stats.kappa4(h, k, loc, c),
    "johnson_sb": stats.johnsonsb,
    "dagum": lambda a, p, c: stats.burr(a, p, scale=c),
    "exponentiated_weibull": lambda p, k, c: stats.exponweib(p, k, scale=c),
}
MIXTURES = [name for name, family in FAMILIES.items() if family.parts]


def by_scipy(name, params, method, values):
    """A method of a family or of a mixture, computed by scipy alone."""
    params = list(params)
    if name in SINGLE:
        return getattr(SINGLE[name](*params), method)(values)
    first, second = name.split("_")
    cut = 1 + len(FAMILIES[first].parameters)
    one, two = (
        by_scipy(first, params[1:cut], method, values),
        by_scipy(second, params[cut:], method, values),
    )
    return params[0] * one + (1 - params[0]) * two


def reference(name):
    return json.loads((ROOT / "tests" / "data" / f"{name}.json").read_text())


def wind(seed=0, size=3000, shape=2.0, scale=7.0, correlation=0.0, decimals=1):
    noise = np.random.default_rng(seed).standard_normal(size)
    scores = signal.lfilter([np.sqrt(1 - correlation**2)], [1, -correlation], noise)
    speeds = scale * (-special.log_ndtr(scores)) ** (1 / shape)
    return speeds if decimals is None else np.maximum(speeds.round(decimals), 10.0**-decimals)


def two_modes(seed=0, size=3000):
    speeds = np.append(wind(seed, size // 3, 2, 2), wind(seed + 1, size - size // 3, 5, 10))
    return np.random.default_rng(seed).permutation(speeds)


def read_results(folder):
    def refuse(constant):
        raise AssertionError(f"{constant} is not strict JSON")

    return json.loads(Path(folder, "results.json").read_text(), parse_constant=refuse)


def findings(folder):
    """What must be the same however a sweep was run."""
    keys = (
        "distribution",
        "optimizer",
        "seed",
        "status",
        "rank",
        "params",
        "scores",
        "optimality_gap",
    )
    return [[run.get(key) for key in keys] for run in read_results(folder)["runs"]]


def in_subprocess(*arguments, status=0, **options):
    done = subprocess.run(
        [*WINDLAB, *arguments], capture_output=True, text=True, timeout=300, **options
    )
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)


def tracked_runs(uri=None, kind="fit"):
    from windlab.tracking.store import Store

    client = Store.at(uri).client()
    ids = [experiment.experiment_id for experiment in client.search_experiments()]
    return client, client.search_runs(ids, f"tags.`windlab.kind` = '{kind}'")


def install_plugin(folder, name, source):
    """Lays a plugin out as pip would. Put `folder` on the path to have it found."""
    info = folder / f"{name}-1.0.dist-info"
    info.mkdir(parents=True)
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(f"[windlab]\n{name} = {name}\n")
    (folder / f"{name}.py").write_text(source)


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)
