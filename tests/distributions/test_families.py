import numpy as np
import pytest
from scipy import integrate
from support import FAMILIES, MIXTURES, SINGLE, by_scipy, wind

from windlab.registry import registry
from windlab.testing import check_distribution

P = np.array([1e-9, 1e-4, 0.01, 0.3, 0.5, 0.9, 0.9999, 1 - 1e-7])


def across_the_range(name, count=6):
    """Both corners of the usual box, and seeded points inside it."""
    parameters, rng = FAMILIES[name].parameters, np.random.default_rng(0)
    low, high = np.transpose(
        [np.array([p.low, p.high]) * (7 if p.speed else 1) for p in parameters]
    )
    return low + (high - low) * np.vstack(
        [[0] * low.size, [1] * low.size, rng.random((count, low.size))]
    )


@pytest.mark.parametrize("name", SINGLE)
def test_agrees_with_scipy_into_both_tails(name):
    family = FAMILIES[name]
    for params in across_the_range(name):
        peer = SINGLE[name](*params)
        speeds = peer.ppf(P)
        assert family.ppf(P, *params) == pytest.approx(speeds, rel=1e-6, abs=1e-9)
        inner = speeds[1:-1]
        assert family.cdf(inner, *params) == pytest.approx(peer.cdf(inner), rel=1e-6)
        above = np.where(P[1:-1] < 0.5, 1 - peer.cdf(inner), peer.sf(inner))
        assert family.sf(inner, *params) == pytest.approx(above, rel=1e-6)
        assert family.logpdf(inner, *params) == pytest.approx(
            peer.logpdf(inner), rel=1e-7, abs=1e-7
        )


@pytest.mark.parametrize("name", SINGLE)
def test_limits_and_speeds_outside_the_support(name):
    family, outside = FAMILIES[name], np.array([-np.inf, -1e3, 0, 1e4, np.inf])
    for params in across_the_range(name, 3)[2:]:
        peer = SINGLE[name](*params)
        assert family.ppf(np.array([0.0, 1.0]), *params) == pytest.approx(peer.support())
        with np.errstate(all="ignore"):
            assert family.cdf(outside, *params) == pytest.approx(peer.cdf(outside), abs=1e-12)
            assert family.pdf(outside[1:-1], *params) == pytest.approx(
                np.nan_to_num(peer.pdf(outside[1:-1]), posinf=np.inf), abs=1e-12
            )


@pytest.mark.parametrize("name", ["gev", "generalized_pareto"])
@pytest.mark.parametrize("shape", [0.0, 1e-14, -1e-9])
def test_a_shape_of_zero_is_no_special_case(name, shape):
    speeds, params = np.array([5.5, 8, 30]), np.array([shape, 5, 2])
    for method, values in (("pdf", speeds), ("cdf", speeds), ("ppf", P)):
        expected = by_scipy(name, (0, 5, 2), method, values)
        assert getattr(FAMILIES[name], method)(values, *params) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("name", SINGLE)
@pytest.mark.parametrize("order", [1, 3])
def test_moments_of_the_positive_part_match_integration(name, order):
    params = np.array(FAMILIES[name].guess(7, 3), dtype=float)
    peer = SINGLE[name](*params)
    low, high = peer.support()
    expected = integrate.quad(lambda v: v**order * peer.pdf(v), max(low, 0), high, limit=200)[0]
    assert FAMILIES[name].moment(order, *params) == pytest.approx(expected, rel=1e-6)


def test_a_barely_finite_moment_is_right():
    moment = FAMILIES["generalized_pareto"].moment(3, *np.array([0.33, 1, 2]))
    assert moment == pytest.approx(SINGLE["generalized_pareto"](0.33, 1, 2).moment(3), rel=1e-6)


@pytest.mark.parametrize(
    ("name", "params"),
    [
        ("gev", (0.34, 5, 2)),
        ("student_t", (3, 5, 2)),
        ("log_logistic", (3, 5)),
        ("burr12", (2, 1.5, 5)),
    ],
)
def test_heavy_tails_have_no_third_moment(name, params):
    assert FAMILIES[name].moment(3, *np.array(params, dtype=float)) == np.inf


@pytest.mark.parametrize("name", [*MIXTURES, "gev_lognormal"])
def test_a_mixture_is_the_weighted_sum_and_inverts_its_cdf(name):
    family = registry().get("distribution", name)
    for guesses in (((2, 1), (12, 2)), ((7, 3), (7, 3)), ((30, 4), (0.5, 0.1))):
        params = np.array(
            [0.3, *family.first.guess(*guesses[0]), *family.second.guess(*guesses[1])]
        )
        speeds = family.ppf(P, *params)
        assert by_scipy(name, params, "cdf", speeds) == pytest.approx(P, rel=1e-8)
        assert np.exp(family.logpdf(speeds, *params)) == pytest.approx(
            by_scipy(name, params, "pdf", speeds)
        )


@pytest.mark.parametrize(
    "name", ["gamma", "inverse_gaussian", "student_t", "nakagami", "weibull_gamma"]
)
def test_quick_quantiles_stay_close_to_the_exact_ones(name):
    family, speeds = FAMILIES[name], np.sort(wind(size=400, decimals=None))
    p = (np.arange(400) + 0.5) / 400
    params = family.starts(speeds, np.ones(400)).T[..., None]
    exact = family.ppf(p, *params)
    assert family.search_quantiles(p, speeds, False)(*params) == pytest.approx(
        exact, rel=5e-3, abs=1e-4
    )
    assert family.search_quantiles(p, speeds, True)(*params) == pytest.approx(exact, rel=1e-6)


@pytest.mark.parametrize("name", [*SINGLE, "wakeby", "weibull_rayleigh", "rayleigh_rayleigh"])
def test_meets_the_plugin_contract(name):
    check_distribution(name)


@pytest.mark.parametrize(
    "name", ["weibull", "weibull3", "wakeby", "dagum", "exponentiated_weibull"]
)
def test_quantiles_from_a_table_of_powers_are_the_exact_ones(name):
    family, p = FAMILIES[name], np.array([6e-5, 0.01, 0.5, 0.99, 1 - 6e-5])
    inside = across_the_range(name, 30)
    for rows in (inside, inside[1:] * 3, inside / 9):
        params = rows.T[..., None]
        with np.errstate(all="ignore"):
            quick = family.search_quantiles(p, p, False)(*params)
        assert quick == pytest.approx(family.ppf(p, *params), rel=1e-7, abs=1e-9)


@pytest.mark.parametrize(
    "params",
    [
        *across_the_range("wakeby", 20)[1:],
        (1, -2, 3, 2, 0.2),
        (1, -1.5, 4, 2, -0.4),
        (0, 5, 1.1, 0, 0),
        (0, 0, 0, 3, 0.2),
        (0, 9, 300, 1e-3, 0.9),
    ],
)
def test_wakebys_cdf_inverts_its_formula(params):
    xi, alpha, beta, gamma, delta = params = np.array(params, dtype=float)
    family, p = FAMILIES["wakeby"], P[1:-1]
    speeds = xi + (alpha and alpha / beta * (1 - (1 - p) ** beta))
    speeds -= gamma and gamma / delta * (1 - (1 - p) ** -delta)
    slope = alpha * (1 - p) ** (beta - 1) + gamma * (1 - p) ** (-delta - 1)
    assert family.ppf(p, *params) == pytest.approx(speeds)
    assert family.cdf(speeds, *params) == pytest.approx(p, rel=1e-7)
    assert family.pdf(speeds, *params) == pytest.approx(1 / slope, rel=1e-6)
    outside = np.array([-np.inf, xi - 1, family.ppf(np.array(1.0), *params) + 1])
    assert family.cdf(outside, *params).tolist() == [0, 0, 1]
    assert not family.pdf(outside, *params).any()
