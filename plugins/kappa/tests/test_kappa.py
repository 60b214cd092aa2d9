import numpy as np
import pytest
from scipy import stats

import windlab
from windlab.testing import check_distribution


def test_meets_the_contract():
    check_distribution("kappa")


def test_recovers_known_parameters():
    truth = {"h": 0.3, "k": 0.15, "loc": 5.0, "scale": 3.0}
    speeds = stats.kappa4.ppf((np.arange(300) + 0.5) / 300, **truth)
    fit = windlab.fit(speeds, distribution="kappa", metric="quantile_rmse")
    assert fit.params == pytest.approx(truth, rel=1e-3)
