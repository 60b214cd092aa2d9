"""Times mealpy's GWO on a scipy.stats objective. It runs in an environment of its own."""

import sys
import time

import numpy as np
from mealpy import GWO, FloatVar
from scipy import stats

family, path, iterations = sys.argv[1], sys.argv[2], int(sys.argv[3])
speeds = np.sort(np.load(path))
positions, mean = (np.arange(speeds.size) + 0.5) / speeds.size, speeds.mean()
scale, above = (0.02 * mean, 4 * mean), 1 - positions
quantiles, ranges = {
    "weibull": (lambda k, c: stats.weibull_min.ppf(positions, k, 0, c), [(0.5, 12), scale]),
    "gamma": (lambda k, c: stats.gamma.ppf(positions, k, 0, c), [(0.5, 50), scale]),
    "inverse_gaussian": (
        lambda m, k: stats.invgauss.ppf(positions, m / k, 0, k),
        [scale, (0.1 * mean, 50 * mean)],
    ),
    "student_t": (lambda *p: stats.t.ppf(positions, *p), [(1, 100), (-mean, 2 * mean), scale]),
    "kappa": (
        lambda k, h, loc, c: stats.kappa4.ppf(positions, h, k, loc, c),
        [(-0.5, 1.5), (-1, 1.5), (-mean, 2 * mean), scale],
    ),
    # scipy has no Wakeby.
    "wakeby": (
        lambda xi, a, b, g, d: xi + a / b * (1 - above**b) - g / d * (1 - above**-d),
        [(-mean / 2, mean), (0, 6 * mean), (0.5, 20), (0, 2 * mean), (-0.5, 0.5)],
    ),
    "johnson_sb": (
        lambda *p: stats.johnsonsb.ppf(positions, *p),
        [(-3, 6), (0.3, 4), (-mean, mean), (mean, 12 * mean)],
    ),
    "dagum": (lambda a, p, c: stats.burr.ppf(positions, a, p, 0, c), [(1, 20), (0.05, 5), scale]),
    "exponentiated_weibull": (
        lambda p, k, c: stats.exponweib.ppf(positions, p, k, 0, c),
        [(0.1, 10), (0.5, 12), scale],
    ),
}[family]
lower, upper = zip(*ranges, strict=True)
problem = {
    "obj_func": lambda x: np.abs(quantiles(*x) - speeds).mean(),
    "bounds": FloatVar(lb=lower, ub=upper),
    "minmax": "min",
    "log_to": None,
}
started = time.perf_counter()
GWO.OriginalGWO(epoch=iterations, pop_size=50).solve(problem, seed=1)
print(time.perf_counter() - started)
