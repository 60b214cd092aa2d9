import numpy as np
import pytest

import windlab
from windlab.testing import check_distribution


def test_meets_the_contract():
    check_distribution("power_lindley")


@pytest.mark.parametrize("optimizer", ["mle", "l_moments"])
def test_recovers_known_parameters(optimizer):
    """A Lindley variable is a mixture of two gammas."""
    shape, rate, rng = 1.4, 0.15, np.random.default_rng(0)
    stages = np.where(rng.random(50_000) < rate / (1 + rate), 1, 2)
    speeds = rng.gamma(stages, 1 / rate) ** (1 / shape)
    fit = windlab.fit(speeds, "power_lindley", optimizer)
    assert fit.params == pytest.approx({"shape": shape, "rate": rate}, rel=0.03)
