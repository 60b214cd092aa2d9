"""What distributions, optimizers and metrics share: a name, and settings that can be swept."""

import dataclasses
from collections.abc import Mapping, Sequence
from copy import copy
from functools import cache
from math import inf
from types import NoneType, UnionType
from typing import Any, Self, TypeVar, Union, get_args, get_origin, get_type_hints

from windlab.errors import WindlabError, check_choice, check_number, unknown

Value = TypeVar("Value")
_type_hints: Any = cache(get_type_hints)


def setting(
    default: Value, low: float = -inf, high: float = inf, *, choices: tuple[str, ...] = ()
) -> Value:
    """A dataclass field whose values are checked against a range or a list of choices."""
    rules = {"range": (low, high), "choices": choices}
    field: Value = (
        dataclasses.field(default_factory=lambda: copy(default), metadata=rules)
        if isinstance(default, list)
        else dataclasses.field(default=default, metadata=rules)
    )
    return field


class Component:
    """If a subclass is a dataclass, its fields are its settings."""

    name: str

    @property
    def description(self) -> str:
        return (type(self).__doc__ or "").strip().partition("\n")[0]

    def settings(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in self._fields()}

    def configured(self, settings: Mapping[str, Any]) -> Self:
        """A copy with other settings, checked."""
        if not settings:
            return self
        fields = {field.name: field for field in self._fields()}
        types = _type_hints(type(self))
        for key, value in settings.items():
            if key not in fields:
                raise unknown(f"{self.name} setting", key, fields)
            _check(f"{self.name} {key}", value, types[key], fields[key].metadata)
        instance: Any = self
        tuples = {
            k: tuple(v)
            for k, v in settings.items()
            if isinstance(getattr(self, k), tuple) and v is not None
        }
        changed: Self = dataclasses.replace(instance, **{**settings, **tuples})
        return changed

    def _fields(self) -> list[dataclasses.Field[Any]]:
        instance: Any = self
        fields = dataclasses.fields(instance) if dataclasses.is_dataclass(instance) else ()
        return [field for field in fields if field.name != "name"]


def _check(key: str, value: Any, annotation: Any, rules: Mapping[str, Any]) -> None:
    types = get_args(annotation) if get_origin(annotation) in (Union, UnionType) else (annotation,)
    if value is None and NoneType in types:
        return
    if (get_origin(types[0]) or types[0]) in (list, tuple, Sequence):
        if not isinstance(value, list | tuple):
            raise WindlabError(f"{key} is {value!r}, but must be a list, such as [1,2].")
        for item in value:
            _check(f"Each item of {key}", item, (*get_args(types[0]), Any)[0], rules)
    elif rules.get("choices"):
        check_choice(key, value, rules["choices"])
    elif bool in types:
        if not isinstance(value, bool):
            raise WindlabError(f"{key} is {value!r}, but must be true or false.")
    elif types[0] in (int, float):
        check_number(key, value, *rules.get("range", ()), whole=float not in types)
