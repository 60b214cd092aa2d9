import pytest

import windlab
from windlab.testing import check_optimizer


def test_meets_the_contract():
    check_optimizer("cuckoo")


def test_comes_close_to_the_optimum_on_two_evaluations_for_each_nest_and_iteration():
    fit = windlab.fit(windlab.read("sand_point"), optimizer="cuckoo", metric="quantile_mae")
    assert fit.evaluations == 50 + 2 * 50 * 200
    assert fit.optimality_gap == pytest.approx(0, abs=0.01 * fit.objective)
