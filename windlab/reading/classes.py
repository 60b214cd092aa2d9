"""Classes of speed with their weights: how they are labelled, and the channel that they make."""

import re
from dataclasses import dataclass, replace

import numpy as np

from windlab.arrays import Array
from windlab.errors import WindlabError
from windlab.reading.channels import Channel, Extract
from windlab.reading.columns import Column
from windlab.reading.formats.format import Format
from windlab.reading.formats.words import plain, says, words
from windlab.reading.speeds import Surroundings, speed_unit
from windlab.reading.tables.cells import number_in
from windlab.reading.units import without_speed_units
from windlab.resource.air import HOURS_A_YEAR

_NUMBER = r"(\d+(?:[.,]\d+)?)"


@dataclass(frozen=True)
class Classes:
    """One entry for each class and direction. Where only a middle is given, it is both bounds."""

    low: Array
    high: Array
    weight: Array
    direction: Array | None = None


def bounds_of(text: str) -> tuple[float, float] | None:
    """Of a class such as `2-4`, `(2, 4]`, `<1` or `25+`. A lone number is both of its bounds."""
    if (number := number_in(text)) is not None:
        return number, number
    folded = without_speed_units(plain(text)).strip(" ()[]")
    if any(folded.startswith(word) for word in words("calm")):
        return 0, 0
    numbers = [float(n.replace(",", ".")) for n in re.findall(_NUMBER, folded)]
    letters = re.findall(r"[^\W\d_]{2,}", folded)
    if len(numbers) == 2 and numbers[0] < numbers[1] and len(letters) < 2:
        return numbers[0], numbers[1]
    if len(numbers) != 1:
        return None
    if re.search(r"[>≥+]|inf", folded) or says(folded, "above"):
        return numbers[0], np.inf
    if re.search(r"[<≤]", folded) or says(folded, "below"):
        return 0, numbers[0]
    return None if letters else (numbers[0], numbers[0])


def classes_of(labels: list[str], title: str) -> tuple[Array, Array]:
    """Each label's bounds, NaN for a row such as a total. `title` says what a lone number marks."""
    low, high = np.array([bounds_of(label) or (np.nan, np.nan) for label in labels], float).T
    lone = (low == high) & (np.array([number_in(label) is not None for label in labels]))
    marks = np.unique(low[lone])
    if marks.size > 1 and says(title, "upper_edge"):
        low[lone] = np.append(max(2 * marks[0] - marks[1], 0), marks)[
            np.searchsorted(marks, low[lone])
        ]
    elif marks.size > 1 and says(title, "lower_edge"):
        high[lone] = np.append(marks, 2 * marks[-1] - marks[-2])[
            np.searchsorted(marks, low[lone]) + 1
        ]
    return low, high


def is_whole(weights: Array) -> bool:
    return any(abs(np.nansum(weights) / whole - 1) < 0.02 for whole in (1, 100, 1000))


def weighted_extract(
    classes: Classes,
    speed: Column,
    around: Surroundings,
    described: Format,
    position: dict[str, float],
) -> Extract:
    channel, factor = speed_unit(speed, around)
    low, high, weight = classes.low * factor, classes.high * factor, classes.weight
    if (weight < 0).any() or not weight.any() or np.nanmax(low) > 150:
        raise WindlabError("it looks like a frequency table, but its classes or weights cannot be.")
    last = np.where(np.isfinite(high), high, -1).argmax()
    usual = float(high[last] - low[last]) or float(np.diff(np.unique(low[np.isfinite(high)]))[-1])
    middle = np.where(np.isinf(high), low + usual / 2, (low + high) / 2)
    # Where classes leave a gap, or only middles are given, they meet halfway.
    _, first = np.unique(middle, return_index=True)
    lows, highs = low[first], np.where(np.isinf(high), low + usual, high)[first]
    inner = (highs[:-1] + lows[1:]) / 2
    ends = 2 * middle[first][[0, -1]] - inner[[0, -1]]
    edges = np.concatenate([[max(ends[0], 0)], inner, ends[1:]])
    warnings = []
    if (share := weight[np.isinf(high)].sum() / weight.sum()) > 0.002:
        warnings.append(
            f"The last class has no upper edge, and holds {share:.1%}. It is taken to be as wide "
            "as "
            "the one before, which may understate the power."
        )
    if (
        is_whole(weight)
        or weight.sum() < 50
        or ((weight != weight.round()).any() and weight.sum() < 1100)
    ):
        weight = weight * HOURS_A_YEAR / weight.sum()
        warnings.append("The table gives shares and no counts, so it is weighed as 8,760 readings.")
    used = weight > 0
    reasons = np.zeros(int(used.sum()), dtype=np.int8)
    channels = {"speed": [replace(channel, values=middle[used], reasons=reasons)]}
    if classes.direction is not None:
        vane = Column(-1, "sectors", "", "direction", height=speed.height)
        channels["direction"] = [Channel(vane, classes.direction[used])]
        if (count := np.unique(classes.direction[np.isfinite(classes.direction)]).size) % 12:
            warnings.append(f"The table has {count} sectors. Sector figures need sectors={count}.")
    return Extract(
        described, "text", around.columns, reasons.size, channels, position=position,
        warnings=tuple(warnings), weights=weight[used], edges=tuple(edges.tolist()),
    )  # fmt: skip
