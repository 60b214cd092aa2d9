"""Everything that one fit depends on."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from windlab.distributions.base import Distribution
from windlab.errors import WindlabError, check_choice, check_number
from windlab.metrics.base import Metric
from windlab.optimizers.base import Optimizer
from windlab.optimizers.problem import Constraints, Problem
from windlab.resource.turbine import Turbine
from windlab.sample import POSITION_RULES, Sample
from windlab.sites.site import Site

HELD_OUT = "heldout_"
DEFAULT_CHOICES = {"distribution": "weibull", "optimizer": "auto", "metric": "nll"}


@dataclass
class FitOptions:
    """The top-level config keys that change a fit or its ranking."""

    seed: int = 0
    rank_by: str = "net_fitness"
    positions: str = "midpoint"
    bin_width: float = 1.0
    validation: str | None = None
    folds: int = 5
    uncertainty: str | None = None
    resamples: int = 200
    confidence: float = 0.9

    def check(self, metrics: Mapping[str, Metric]) -> None:
        check_number("seed", self.seed, 0, whole=True)
        check_choice("positions", self.positions, POSITION_RULES)
        check_number("bin_width", self.bin_width, 0.01, 10)
        check_choice("validation", self.validation or "none", ("none", "blocks"))
        check_number("folds", self.folds, 2, 50, whole=True)
        check_choice("uncertainty", self.uncertainty or "none", ("none", "bootstrap"))
        check_number("resamples", self.resamples, 20, 10_000, whole=True)
        check_number("confidence", self.confidence, 0.5, 0.999)
        held_out = [HELD_OUT + name for name, metric in metrics.items() if not metric.penalised]
        check_choice("rank_by", self.rank_by, (*metrics, *held_out))
        if self.rank_by in held_out and self.validation != "blocks":
            raise WindlabError(
                f"rank_by={self.rank_by} needs held-out scores. Add validation=blocks."
            )


@dataclass(frozen=True, eq=False)
class Task:
    site: Site
    distribution: Distribution
    optimizer: Optimizer
    metric: Metric
    #: Every metric to score on, by name.
    metrics: Mapping[str, Metric]
    constraints: Constraints
    options: FitOptions
    turbine: Turbine | None = None
    #: In a sweep: the run's identity, its config, the name of its readings, and the swept values
    #: that tell it from other runs of the same methods.
    key: str = ""
    config: Mapping[str, Any] = field(default_factory=dict)
    label: str = ""
    varied: Mapping[str, Any] = field(default_factory=dict)

    def check(self) -> None:
        self.options.check(self.metrics)
        self.constraints.check(self.distribution)
        if self.options.validation == "blocks" and self.site.is_table:
            raise WindlabError(
                f"validation=blocks needs a time series, and {self.site.name} is a frequency "
                "table. Set validation=none."
            )
        if self.turbine is None and self.ranking_metric.needs_turbine:
            raise WindlabError(
                f"rank_by={self.options.rank_by} needs a turbine, such as turbine=iea_3_4mw."
            )

    @property
    def ranking_metric(self) -> Metric:
        return self.metrics[self.options.rank_by.removeprefix(HELD_OUT)]

    @cached_property
    def turbine_here(self) -> tuple[Turbine | None, str | None]:
        return (None, None) if self.turbine is None else self.site.turbine_here(self.turbine)

    @cached_property
    def sample(self) -> Sample:
        return replace(
            self.site.sample,
            position_rule=self.options.positions,
            bin_width=self.options.bin_width,
            power_curve=self.turbine_here[0],
        )

    @cached_property
    def problem(self) -> Problem:
        constraints, maxima = self.constraints, self.site.maxima
        if maxima and maxima.threshold is not None:
            # Peaks over a threshold start there.
            edges = (p.name for p in self.distribution.parameters if p.edge)
            held = {name: maxima.threshold for name in edges if name not in constraints.bounds}
            constraints = replace(constraints, fixed=held | dict(constraints.fixed))
        return Problem(
            self.distribution, self.sample, self.metric, constraints, self.optimizer.wide
        )
