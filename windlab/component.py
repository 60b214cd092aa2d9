"""What distributions, optimizers and metrics share: a name, and settings that can be swept."""

import dataclasses
from collections.abc import Mapping
from math import inf
from types import NoneType
from typing import Any, Self, TypeVar, get_args, get_type_hints

from windlab.errors import WindlabError, check_choice, check_number, unknown

Value = TypeVar("Value")


def setting(
    default: Value, low: float = -inf, high: float = inf, *, choices: tuple[str, ...] = ()
) -> Value:
    """A dataclass field whose values are checked against a range or a list of choices."""
    return dataclasses.field(default=default, metadata={"range": (low, high), "choices": choices})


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
        types = get_type_hints(type(self))
        for key, value in settings.items():
            if key not in fields:
                raise unknown(f"{self.name} setting", key, fields)
            _check(f"{self.name} {key}", value, types[key], fields[key].metadata)
        instance: Any = self
        copy: Self = dataclasses.replace(instance, **settings)
        return copy

    def _fields(self) -> list[dataclasses.Field[Any]]:
        instance: Any = self
        fields = dataclasses.fields(instance) if dataclasses.is_dataclass(instance) else ()
        return [field for field in fields if field.name != "name"]


def _check(key: str, value: Any, annotation: Any, rules: Mapping[str, Any]) -> None:
    types = get_args(annotation) or (annotation,)
    if value is None and NoneType in types:
        return
    if rules.get("choices"):
        check_choice(key, value, rules["choices"])
    elif bool in types:
        if not isinstance(value, bool):
            raise WindlabError(f"{key} is {value!r}, but must be true or false.")
    elif types[0] in (int, float):
        check_number(key, value, *rules.get("range", ()), whole=float not in types)
