from concurrent.futures import ThreadPoolExecutor

import pytest
from windlab_niapy import register_optimizers

import windlab
from windlab.testing import check_optimizer


def test_meets_the_contract():
    check_optimizer("niapy_artificial_bee_colony_algorithm")


@pytest.mark.parametrize("optimizer", register_optimizers(), ids=lambda own: own.name)
def test_each_spends_exactly_its_budget(optimizer):
    options = {"budget": 103, "population": 20}
    fit = windlab.fit(windlab.read("sand_point"), "weibull", optimizer, optimizer_options=options)
    assert fit.evaluations == 103


def test_a_fault_outside_the_main_thread_is_not_lost():
    record, failing = windlab.read("sand_point"), "niapy_monarch_butterfly_optimization"
    with ThreadPoolExecutor() as pool, pytest.raises(IndexError):
        pool.submit(windlab.fit, record, "rayleigh", failing).result()
