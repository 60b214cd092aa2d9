"""From the command line to the config of every run, through Hydra. `initialize` is public."""

from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def initialize() -> Iterator[None]:
    """As `hydra.initialize`, on windlab's configs: `hydra.compose("config", ...)` works within."""
    from windlab.config.session import hydra_session
    from windlab.config.sources import Sources

    with hydra_session(Sources(), []):
        yield
