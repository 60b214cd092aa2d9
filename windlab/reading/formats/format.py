"""A format description: only what the general table reader cannot infer."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from windlab.reading.tables.table import Table


@dataclass(frozen=True)
class Format:
    name: str
    #: A regular expression that is searched for in the file's first lines. They are in lower case,
    #: with commas between cells whatever the file's own separator.
    signature: str
    #: Plain descriptions of columns, by their names in the file: `{"F": "wind speed (m/s)"}`.
    #: Without a header the names are `field 1`, `field 2`, ... An empty description hides a column.
    #: A name may hold the wildcards `?` and `*`.
    columns: Mapping[str, str] = field(default_factory=dict)
    #: The height in m that the format implies.
    height: float | None = None
    #: Whether hours run from 1 to 24, and belong to the day on which they began.
    hour_ending: bool = False
    #: Whether north is always 360, so that a direction of 0 means that there is none.
    zero_is_no_direction: bool = False
    #: Rewrites the table, for whatever the fields above cannot say.
    adjust: Callable[[Table], Table] | None = None
    #: Whether to stop and ask where the unit cannot be told, rather than assume m/s.
    unit_varies: bool = False

    @property
    def description(self) -> str:
        return self.name

    def matches(self, head: str) -> bool:
        return re.search(self.signature, head, re.MULTILINE) is not None


PLAIN_TABLE = Format("table", "")
