import numpy as np
import pytest
from windlab_cuckoo import CuckooSearch

import windlab
from windlab.hooks import Search
from windlab.optimizers.box import Box
from windlab.testing import check_optimizer


def test_meets_the_contract():
    check_optimizer("cuckoo")


def test_comes_close_to_the_optimum_on_two_evaluations_for_each_nest_and_iteration():
    fit = windlab.fit(windlab.read("sand_point"), optimizer="cuckoo", metric="quantile_mae")
    assert fit.evaluations == 50 + 2 * 50 * 200
    assert fit.optimality_gap == pytest.approx(0, abs=0.01 * fit.objective)


def test_three_in_four_coordinates_move_on_discovery():
    seen, cube = [], Box(np.zeros(40), np.ones(40))
    search = Search(lambda points: seen.append(points.copy()) or np.zeros(len(points)), cube, 1)
    CuckooSearch().minimize(search, np.random.default_rng(0))
    assert np.mean(seen[2] != seen[0]) == pytest.approx(0.75, abs=0.05)
