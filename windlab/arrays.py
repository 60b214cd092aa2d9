"""The array type of the numeric packages, and two helpers that every package needs."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)


def finite_or_none(value: Any) -> float | None:
    """A number as strict JSON can hold it."""
    number = float(np.asarray(value, dtype=float).item())
    return number if np.isfinite(number) else None


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups: dict[Key, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups
