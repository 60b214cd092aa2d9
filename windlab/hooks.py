"""What a plugin implements, and the classes that it builds on. See docs/plugins.md."""

from collections.abc import Iterable

import pluggy

from windlab.component import setting
from windlab.distributions.base import Distribution, Parameter
from windlab.distributions.scipy_family import ScipyDistribution
from windlab.metrics.base import Metric, Prediction
from windlab.optimizers.base import Estimator, Metaheuristic
from windlab.optimizers.search import Search
from windlab.reading.formats.format import Format

__all__ = [
    "Distribution",
    "Estimator",
    "Format",
    "Metaheuristic",
    "Metric",
    "Parameter",
    "Prediction",
    "ScipyDistribution",
    "Search",
    "setting",
]

_hookspec = pluggy.HookspecMarker("windlab")


@_hookspec
def register_distributions() -> Iterable[Distribution]:
    """Families to offer as `distribution=NAME`."""
    return ()


@_hookspec
def register_optimizers() -> Iterable[Metaheuristic | Estimator]:
    """Algorithms to offer as `optimizer=NAME`."""
    return ()


@_hookspec
def register_metrics() -> Iterable[Metric]:
    """Scores to offer as `metric=NAME` and `rank_by=NAME`. Every run is scored on them."""
    return ()


@_hookspec
def register_readers() -> Iterable[Format]:
    """Descriptions of file formats. They are tried before the built-in ones."""
    return ()
