"""Distributions and metrics that are declared as data. No part of a declaration is run as code."""

from collections.abc import Callable, Mapping
from typing import Any

from windlab.distributions.base import Distribution, Parameter
from windlab.distributions.mixture import Mixture
from windlab.distributions.scipy_family import ScipyDistribution
from windlab.errors import WindlabError, check_choice, check_number, listing, unknown
from windlab.metrics.base import Metric
from windlab.metrics.weighted import WeightedSum

#: By kind, the key that marks each form of declaration, and all the keys that it takes.
FORMS: dict[str, dict[str, tuple[str, ...]]] = {
    "distribution": {"scipy": ("scipy", "parameters"), "mixture": ("mixture",)},
    "metric": {"weights": ("weights",)},
}
#: Gives the component of a kind and a name.
Lookup = Callable[[str, Any], Any]


def is_declaration(kind: str, keys: object) -> bool:
    marks = {key for form in FORMS.get(kind, {}).values() for key in form}
    return isinstance(keys, dict) and bool(marks & keys.keys())


def declared(kind: str, name: str, keys: Mapping[str, Any], get: Lookup) -> Distribution | Metric:
    form = next((form for form in FORMS[kind] if form in keys), next(iter(FORMS[kind])))
    for key in keys:
        check_choice("key", key, FORMS[kind][form])
    if lacking := [key for key in FORMS[kind][form] if key not in keys]:
        raise WindlabError(f"It lacks the key {lacking[0]}. Add it, as docs/plugins.md shows.")
    if form == "scipy":
        return _scipy_family(name, keys["scipy"], keys["parameters"])
    if form == "mixture":
        return _mixture(name, keys["mixture"], get)
    return _weighted_sum(name, keys["weights"], get)


def _scipy_family(name: str, scipy_name: Any, ranges: Any) -> Distribution:
    from scipy import stats

    families = {k: v for k, v in vars(stats).items() if isinstance(v, stats.rv_continuous)}
    if not isinstance(scipy_name, str) or scipy_name not in families:
        raise unknown("scipy family", scipy_name, families)
    family = families[scipy_name]
    shapes = (family.shapes or "").replace(",", " ").split()
    if not isinstance(ranges, dict) or not ranges or not set(shapes) <= ranges.keys():
        needed = listing([*shapes, "scale"])
        raise WindlabError(
            f"parameters must give a range for each of {needed}, as in scale: [0.5, 20]."
        )
    for key, pair in ranges.items():
        check_choice(f"name under parameters of {scipy_name}:", key, [*shapes, "loc", "scale"])
        if not isinstance(pair, list) or len(pair) != 2:
            raise WindlabError(
                f"parameters.{key} is {pair!r}, but must be a pair such as [0.5, 20]."
            )
        check_number(
            f"The lower end of parameters.{key}", pair[0], 1e-12 if key == "scale" else -1e12
        )
        check_number(f"The upper end of parameters.{key}", pair[1], pair[0] + 1e-12)
    parameters = [Parameter(key, *pair) for key, pair in ranges.items()]
    return ScipyDistribution(name, family, parameters)


def _mixture(name: str, pair: Any, get: Lookup) -> Distribution:
    if not isinstance(pair, list) or len(pair) != 2:
        raise WindlabError(
            f"mixture is {pair!r}, but must name two families, as in [weibull, gev]."
        )
    first, second = (_under("mixture", get, "distribution", part) for part in pair)
    if first.parts or second.parts:
        raise WindlabError("mixture names a mixture. Name two single families.")
    mixture = Mixture(first, second)
    mixture.name = name
    return mixture


def _weighted_sum(name: str, weights: Any, get: Lookup) -> Metric:
    if not isinstance(weights, dict) or not weights:
        raise WindlabError("weights must map metrics to numbers, as in {quantile_rmse: 1, ks: 10}.")
    parts = []
    for key, weight in weights.items():
        metric = _under("weights", get, "metric", key)
        check_number(f"weights.{key}", weight, *(() if metric.higher_is_better else (1e-12,)))
        parts.append((metric, abs(weight)))
    return WeightedSum(name, parts)


def _under(key: str, get: Lookup, kind: str, name: Any) -> Any:
    try:
        return get(kind, name)
    except WindlabError as error:
        raise WindlabError(f"Under {key}: {error}") from error
