import numpy as np
import pytest
from support import KNOT, wind

import windlab
from windlab.rounding import MPH, detect_rounding

EXACT = wind(decimals=None)


def on_grid(speeds, step):
    return np.round(speeds / step) * step


@pytest.mark.parametrize(
    ("speeds", "step"),
    [
        (EXACT, 0),
        (EXACT.round(2), 0.01),
        (EXACT.round(1), 0.1),
        (EXACT.round(), 1),
        (on_grid(EXACT, KNOT), KNOT),
        (on_grid(EXACT, KNOT).round(1), KNOT),
        (on_grid(EXACT, MPH), MPH),
        (on_grid(EXACT, MPH).round(2), MPH),
        (on_grid(on_grid(EXACT, KNOT), MPH), KNOT),
        (on_grid(EXACT, 0.383) + 0.35, 0.383),
    ],
)
def test_the_recording_step_is_found(speeds, step):
    assert detect_rounding(speeds[speeds > 0], False).step == pytest.approx(step)


def test_a_few_strays_do_not_lower_the_starting_threshold():
    knots = np.round(EXACT / KNOT)
    speeds = np.append(knots[knots >= 3], [1, 2, 2]) * KNOT
    assert detect_rounding(speeds.round(1), True).threshold == pytest.approx(3 * KNOT)


def test_the_user_can_override_both():
    summary = windlab.read("greensboro", step=0.25, starting_threshold=2).summary()
    assert (summary["step"], summary["starting_threshold"]) == (0.25, 2)
