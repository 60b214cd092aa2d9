"""WAsP's observed wind climates, the .tab files."""

import re

import numpy as np

from windlab.reading.channels import Extract
from windlab.reading.classes import Classes, weighted_extract
from windlab.reading.columns import Column
from windlab.reading.formats.format import Format
from windlab.reading.speeds import Surroundings

# A title, a position, then the number of sectors with a factor and an offset, and their shares.
WASP_TAB = re.compile(
    rb"[^\n]*\n(?:[ \t]*[-+\d.eE]+(?=\s)){3}\s*?\n[ \t]*\d+(?:[ \t]+[-\d.]+){2,3}\s*?\n[ \t]*[\d.]"
)


_CALM_EDGE = 0.011


def tab_extract(text: bytes, around: Surroundings) -> Extract | None:
    """Each row starts with a class's upper edge, and each sector adds up by itself."""
    lines = [line.split() for line in text.decode().splitlines()[1:] if line.strip()]
    try:
        (north, east, height), (count, factor, offset, *_), shares, *rows = (
            [float(c) for c in line] for line in lines
        )
    except ValueError:
        return None
    if len(shares) != count or not rows or any(len(row) != count + 1 for row in rows):
        return None
    table, sectors = np.array(rows), int(count)
    high, totals = table[:, 0] * factor, table[:, 1:].sum(axis=0)
    low = np.append(0, high[:-1])
    weights = table[:, 1:] / np.where(totals > 0, totals, 1) * shares / sum(shares)
    low, high = (np.repeat(np.where(high <= _CALM_EDGE, 0, edge), sectors) for edge in (low, high))
    angles = np.tile((offset + np.arange(sectors) * 360 / sectors) % 360, len(rows))
    speed = Column(0, "speed classes", "", "speed", "the format", height or None, ("m/s",))
    position = (
        {"latitude": north, "longitude": east} if abs(north) <= 90 and (north or east) else {}
    )
    classes = Classes(low, high, weights.ravel(), angles)
    return weighted_extract(classes, speed, around, Format("WAsP .tab", ""), position)
