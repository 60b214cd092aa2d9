"""Hosking's (1994) four-parameter Kappa distribution.

It holds the generalized Pareto (h = 1), extreme value (h = 0) and logistic (h = -1) families.
"""

from scipy import stats

import windlab
from windlab.hooks import Parameter, ScipyDistribution


@windlab.hookimpl
def register_distributions() -> list[ScipyDistribution]:
    parameters = [
        Parameter("h", -1, 1),
        Parameter("k", -0.5, 0.9),
        Parameter("loc", -1, 2, speed=True),
        Parameter("scale", 0.02, 4, speed=True),
    ]
    return [ScipyDistribution("kappa", stats.kappa4, parameters)]
