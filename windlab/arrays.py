"""The array type of the numeric packages."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]


def finite_or_none(value: Any) -> float | None:
    """A number as strict JSON can hold it."""
    number = float(np.asarray(value, dtype=float).item())
    return number if np.isfinite(number) else None
