"""How near the optimum the metaheuristics come, and `auto` against long searches by scipy."""

import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import product

import numpy as np
from common import tenths, weibull_series
from scipy.optimize import differential_evolution
from threadpoolctl import threadpool_limits

import windlab
from windlab.optimizers.box import UnitCoordinates
from windlab.optimizers.problem import FINE_POINTS, Problem
from windlab.reading.reader import site_from_values
from windlab.registry import registry

KNOT = 1852 / 3600
SEED = int(sys.argv[1]) if sys.argv[1:] else 0
KINDS = {
    "low wind": np.round(weibull_series(SEED, 6000, 1.25, 1.8), 1),
    "whole knots": np.round(np.round(weibull_series(SEED + 1, 8760, 2.1, 5, 0.9) / KNOT) * KNOT, 1),
    "whole m/s": np.round(weibull_series(SEED + 2, 8760, 1.8, 4.5, 0.9)),
    "two modes": tenths(
        np.append(weibull_series(SEED + 3, 3000, 2, 2.5), weibull_series(SEED + 4, 4000, 5, 10))
    ),
    "short": tenths(weibull_series(SEED + 5, 150, 2.6, 9, 0.8)),
}


def shortfall(case: tuple[str, str, str]) -> float:
    """In units of the tolerance: 1e-5 a reading for nll, and 0.01% otherwise."""
    kind, family, metric = case
    sample, known = site_from_values(KINDS[kind]).sample, registry()
    problem = Problem(
        known.get("distribution", family), sample, known.get("metric", metric), wide=False
    )
    coordinates, loss = (
        UnitCoordinates(problem.usual, problem.usual),
        problem.search_loss(FINE_POINTS),
    )
    with threadpool_limits(1), np.errstate(all="ignore"):
        searches = [
            differential_evolution(
                lambda x: np.minimum(loss(coordinates.decode(x.T)), 1e30),
                [(0, 1)] * len(problem.free),
                strategy=strategy,
                maxiter=400,
                popsize=15,
                tol=1e-8,
                seed=0,
                polish=False,
                updating="deferred",
                vectorized=True,
            )
            for strategy in ("rand1bin", "best1bin")
        ]
        best = min(search.fun for search in searches)
        ours = windlab.fit(KINDS[kind], family, metric=metric).objective
    return (ours - best) / (1e-5 * sample.n if metric == "nll" else 1e-4 * best)


def metaheuristics() -> None:
    records = {name: windlab.read(name) for name in ("sand_point", "greensboro", "demo_mast")}
    for label, data in (records | {"simulated": tenths(weibull_series(SEED))}).items():
        best, gaps = windlab.fit(data, metric="quantile_mae").objective, []
        for name in ("ga", "pso", "de", "gwo", "woa", "nna", "cmaes"):
            ends = [
                windlab.fit(data, "weibull", name, "quantile_mae", seed=seed).objective
                for seed in range(21)
            ]
            gaps.append(f"{name} {np.median(ends) / best - 1:.2%}")
        print(f"Median gap on {label}, target 1%: {', '.join(gaps)}", flush=True)


if __name__ == "__main__":
    metaheuristics()
    families = registry().components["distribution"]
    cases = list(product(KINDS, families, ("nll", "quantile_mae", "pdf_rmse")))
    with ProcessPoolExecutor() as pool:
        misses = [
            (case, by) for case, by in zip(cases, pool.map(shortfall, cases), strict=True) if by > 1
        ]
    reached = len(cases) - len(misses)
    print(f"auto is within tolerance of scipy's best, or better, in {reached} of {len(cases)}")
    for case, by in misses:
        print(f"  {', '.join(case)}: {by:.1f} times the tolerance")
