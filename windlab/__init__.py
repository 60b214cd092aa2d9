"""Fit, rank and track wind speed distributions.

The names below, `windlab.hooks` and `windlab.testing` are public. All else is private.
"""

from typing import TYPE_CHECKING, Any

import pluggy

from windlab.errors import WindlabError

if TYPE_CHECKING:
    from windlab.api import compare, fit, read

__all__ = ["WindlabError", "compare", "fit", "hookimpl", "read"]

hookimpl = pluggy.HookimplMarker("windlab")


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `windlab --help` does not wait for numpy and pandas.
    if name in __all__:
        from windlab import api

        return getattr(api, name)
    raise AttributeError(f"module 'windlab' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
