"""Command-line overrides: taking paths and names as people type them, and listing their values."""

import math
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Glob, IntervalSweep, Override, Quote, QuotedString
from hydra.errors import HydraException

from windlab.comparing.tuning import Interval
from windlab.errors import WindlabError

_PLACES = ("site.path", "site.reference", "turbine.path")
_NAMES = (
    "site.name", "site.speed", "site.direction", "site.time", "site.time_format", "site.unit",
    "site.station", "site.station_column", "site.sheet", "turbine.name", "site.reference_speed",
    "site.reference_unit", "site.reference_time_format",
)  # fmt: skip
_NEVER_SWEPT = (
    "output_dir",
    "tracking.uri",
    "tracking.experiment",
    "hydra.run.dir",
    "hydra.sweep.dir",
)
_TUNABLE = ("optimizer.", "distribution.fixed.")
# This option holds no data of its own, so `site=glob(*)` passes it over.
_PLACEHOLDER = ("site", "file")
_QUOTED = r"""(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
# A comma sweeps unless a space follows it or brackets enclose it, as in "Wind, mean (0,1 m/s)".
_SWEEP_COMMA = re.compile(r",(?! )(?![^(\[]*[)\]])")
# Far more values than any sweep may have, and few enough to count at once.
_MOST_VALUES = 500_000


@dataclass(frozen=True)
class Axis:
    """One key and the values that it takes. `prefix` is Hydra's `+`, `++` or `~`, if any."""

    key: str
    values: list[Any]
    prefix: str = ""
    #: For a key that is tuned. Its `values` are then the two ends.
    interval: Interval | None = None


def quote(text: str) -> str:
    return QuotedString(text, Quote.single).with_quotes()


def as_typed(argument: str, sweeping: bool) -> str:
    """Quotes a path or a name, whose brackets, spaces and accents Hydra's grammar would refuse."""
    key, equals, value = argument.partition("=")
    if not equals and not argument.startswith("~"):
        hint = (
            f"site.path={argument}" if "." in argument or Path(argument).exists() else "key=value"
        )
        raise WindlabError(
            f"{argument!r} is no command or setting. Write {hint}, or see windlab --help."
        )
    name = key.lstrip("+")
    if name not in (*_PLACES, *_NAMES, *_NEVER_SWEPT) or value == "null":
        return argument
    if re.fullmatch(rf"{_QUOTED}(?:,\s*{_QUOTED})*", value):
        return argument
    literal = name in _PLACES and _exists(value)
    whole = literal or name in _NEVER_SWEPT or not sweeping
    if literal or name in _NAMES:
        value = escaped(value)
    return f"{key}=" + ",".join(map(quote, [value] if whole else _SWEEP_COMMA.split(value)))


def escaped(value: Any) -> Any:
    """With any `${` in its texts made literal."""
    if isinstance(value, dict):
        return {key: escaped(item) for key, item in value.items()}
    if isinstance(value, list):
        return [escaped(item) for item in value]
    return re.sub(r"(\\*)\$\{", r"\1\1\\${", value) if isinstance(value, str) else value


def _exists(path: str) -> bool:
    try:
        return Path(path.replace("\\", "/")).exists()
    except (OSError, ValueError):
        return False


def parse_axis(argument: str, options: Callable[[str], list[str]]) -> Axis:
    """`options` lists a config group's options, for `glob`."""
    _check_ranges(argument)
    try:
        override = OverridesParser.create().parse_override(argument)
        values = list(islice(_values(override, options), _MOST_VALUES))
    except (HydraException, ValueError) as error:
        raise WindlabError(
            f"Cannot understand {argument!r}. Write key=value, key=a,b or key=range(1,5), and "
            "put quotes around a value with special characters: \"key='a (b)'\"."
        ) from error
    if not values:
        raise WindlabError(f"{argument} gives no values. See `windlab list` for what there is.")
    element = override.get_key_element()
    key = element.lstrip("+~")
    sweep = override.value()
    interval = _interval(key, sweep) if isinstance(sweep, IntervalSweep) else None
    return Axis(key, values, element.removesuffix(key), interval)


def _interval(key: str, sweep: Any) -> Interval:
    low, high = sweep.start, sweep.end
    if not key.startswith(_TUNABLE):
        raise WindlabError(
            f"{key} cannot take an interval. Only {' and '.join(f'{k}*' for k in _TUNABLE)} can, "
            "as other keys change what a score means. Sweep it instead: a,b or range(a,b,step)."
        )
    if not -math.inf < low < high < math.inf:
        raise WindlabError(
            f"The interval of {key}, from {low:g} to {high:g}, is empty or endless. Give two "
            "finite ends, the lower one first."
        )
    if unknown_tags := sweep.tags - {"log"}:
        raise WindlabError(f"{key} has the tag {min(unknown_tags)!r}. The only tag is log.")
    if sweep.tags and low <= 0:
        raise WindlabError(f"The interval of {key} is tagged log, so it must start above 0.")
    return Interval(key, low, high, isinstance(low, int), bool(sweep.tags))


def _check_ranges(argument: str) -> None:
    """Hydra would list a range in full in order to shuffle it."""
    for inner in re.findall(r"range\(([^()]*)\)", argument):
        parts = [part.rpartition("=") for part in inner.replace(" ", "").split(",")]
        names = ["start", "stop", "step"][len(parts) == 1 :]
        with suppress(ValueError, ZeroDivisionError, KeyError):
            ends = {
                key or name: float(text) for (key, _, text), name in zip(parts, names, strict=False)
            }
            if (
                count := (ends["stop"] - ends.get("start", 0)) / ends.get("step", 1)
            ) > _MOST_VALUES:
                raise WindlabError(
                    f"{argument} has {count:,.0f} values, far over the limit of a sweep. "
                    "Give a shorter range."
                )


def _values(override: Override, options: Callable[[str], list[str]]) -> Iterator[Any]:
    if isinstance(pattern := override.value(), Glob):
        key = override.key_or_group
        return iter(pattern.filter([name for name in options(key) if (key, name) != _PLACEHOLDER]))
    if isinstance(pattern, IntervalSweep):
        return iter([pattern.start, pattern.end])
    if not override.is_sweep_override():
        return iter([override.value()])
    return map(_plain, override.sweep_iterator())


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {_plain(key): _plain(item) for key, item in value.items()}
    return value.text if isinstance(value, QuotedString) else value


def as_override(key: str, value: Any) -> str:
    """The inverse of parsing, for one value."""
    return key if key.startswith("~") and value is None else f"{key}={_as_text(value)}"


def _as_text(value: Any) -> str:
    if isinstance(value, list):
        return f"[{','.join(map(_as_text, value))}]"
    if isinstance(value, dict):
        return "{" + ",".join(f"{key}:{_as_text(item)}" for key, item in value.items()) + "}"
    return "null" if value is None else quote(value) if isinstance(value, str) else str(value)


def leaves(value: Any, key: str = "") -> dict[str, Any]:
    """A nested mapping by dotted keys."""
    if not isinstance(value, dict):
        return {key: value}
    nested = (leaves(item, f"{key}.{name}" if key else name) for name, item in value.items())
    return {path: leaf for part in nested for path, leaf in part.items()}
