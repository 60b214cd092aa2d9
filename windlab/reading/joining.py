"""Several files of one site as one."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from windlab.errors import WindlabError, listing
from windlab.reading import cleaning
from windlab.reading.channels import Channel, Extract
from windlab.reading.tables.cells import as_text
from windlab.reading.tables.text import fold


def join(extracts: dict[str, Extract]) -> Extract:
    """Columns are matched by name."""
    parts = list(extracts.values())
    first = parts[0]
    if len(parts) == 1:
        return first
    for name, part in extracts.items():
        if part.weights is not None:
            raise WindlabError(
                f"{name} is a frequency table, which is not joined with other files. Give one file."
            )
        shared = {(fold(s.name), s.height) for s in first.of("speed")} & {
            (fold(s.name), s.height) for s in part.of("speed")
        }
        if not shared or part.time_cells.keys() != first.time_cells.keys():
            raise WindlabError(
                f"{name} has other columns or heights than {next(iter(extracts))}: "
                f"{listing(column.name for column in part.columns)}. "
                "Narrow site.path to one site's files, with a pattern such as folder/2020-*.csv."
            )
    stations = [part.stations for part in parts if part.stations is not None]
    return replace(
        first,
        n_rows=sum(part.n_rows for part in parts),
        channels={role: _join_channels(parts, role) for role in first.channels},
        time_cells={
            key: pa.concat_arrays([as_text(part.time_cells[key]) for part in parts])
            for key in first.time_cells
        },
        stations=pa.concat_arrays(stations) if len(stations) == len(parts) else None,
        malformed=sum(part.malformed for part in parts),
    )


def _join_channels(parts: list[Extract], role: str) -> list[Channel]:
    by_name = [{fold(channel.name): channel for channel in part.of(role)} for part in parts]
    joined = []
    for name in dict.fromkeys(name for own in by_name for name in own):
        present = [own[name] for own in by_name if name in own]
        pieces = [
            own.get(name) or Channel(present[0].column, np.full(part.n_rows, np.nan))
            for own, part in zip(by_name, parts, strict=True)
        ]
        reasons = [
            np.isnan(piece.values) * cleaning.MISSING if piece.reasons is None else piece.reasons
            for piece in pieces
        ]
        joined.append(
            replace(
                present[0],
                values=np.concatenate([piece.values for piece in pieces]),
                reasons=np.concatenate(reasons),
                objection=next(
                    (piece.objection for piece in present if piece.objection and piece.count), None
                ),
                unit=" and ".join(dict.fromkeys(piece.unit for piece in present)),
                warnings=tuple(dict.fromkeys(text for piece in present for text in piece.warnings)),
            )
        )
    return joined
