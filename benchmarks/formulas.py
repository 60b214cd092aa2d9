"""What a Weibull that is given by one formula costs, against the built-in one."""

from functools import partial

import numpy as np
from common import seconds

import windlab
from windlab.hooks import Distribution, Parameter
from windlab.registry import registry

FORMULAS = {
    "pdf": lambda self, v, k, c: k / c * (v / c) ** (k - 1) * np.exp(-((v / c) ** k)),
    "logpdf": lambda self, v, k, c: np.log(k / c) + (k - 1) * np.log(v / c) - (v / c) ** k,
    "cdf": lambda self, v, k, c: 1 - np.exp(-((v / c) ** k)),
    "ppf": lambda self, p, k, c: c * (-np.log1p(-p)) ** (1 / k),
}
PARAMETERS = Parameter("shape", 0.5, 12), Parameter("scale", 0.02, 4, speed=True)

if __name__ == "__main__":
    record = windlab.read("sand_point")
    for name, formula in FORMULAS.items():
        own = type("Own", (Distribution,), {"name": "own", "parameters": PARAMETERS, name: formula})
        costs = {}
        for metric in registry().metrics:
            fit = partial(windlab.fit, record, metric=metric, turbine="nps_95kw")
            costs[metric] = seconds(partial(fit, own()), 3) / seconds(partial(fit, "weibull"), 3)
        worst = max(costs, key=costs.__getitem__)
        print(
            f"{name} alone: {np.median([*costs.values()]):.1f} times the built-in's time; "
            f"at most {costs[worst]:.1f}, for {worst}; target 20"
        )
