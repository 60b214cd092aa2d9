"""Figures printed in the papers, through the product's own code."""

import numpy as np
import pytest
from support import FAMILIES, reference, wind

import windlab
from windlab.metrics.quantile import net_fitness
from windlab.optimizers.weibull_estimators import wasp
from windlab.resource.shear import shear_from_roughness

PUBLISHED = reference("published")


def curve(row):
    return windlab.fit(wind(), row["distribution"], fixed=row["params"])


@pytest.mark.parametrize("row", PUBLISHED["quantiles"]["rows"])
def test_quantiles(row):
    table = PUBLISHED["quantiles"]
    assert curve(row).ppf(table["probabilities"]) == pytest.approx(row["speeds"], rel=table["rtol"])


@pytest.mark.parametrize("row", PUBLISHED["net_fitness"]["rows"])
def test_net_fitness(row):
    value = net_fitness(row["mae"], row["rmse"], row["r2"], row["r"])
    assert value == pytest.approx(row["net_fitness"], abs=PUBLISHED["net_fitness"]["atol"])


@pytest.mark.parametrize("row", PUBLISHED["power_density"]["rows"])
def test_power_density(row):
    expected = pytest.approx(row["power_density"], rel=PUBLISHED["power_density"]["rtol"])
    assert curve(row).resource["power_density"] == expected


@pytest.mark.parametrize("row", PUBLISHED["surrogate_refit"]["rows"])
def test_single_families_refitted_to_a_year_drawn_from_the_papers_mixture(row):
    table = PUBLISHED["surrogate_refit"]
    year = curve(row["truth"]).ppf((np.arange(8760) + 0.5) / 8760).round(1).clip(0.1)
    for printed in row["fits"]:
        fit = windlab.fit(year, printed["distribution"], "mle", positions="ecdf")
        assert fit.params == pytest.approx(printed["params"], rel=table["params_rtol"])
        assert fit.scores["cdf_rmse"] == pytest.approx(
            printed["cdf_rmse"], rel=table["cdf_rmse_rtol"]
        )


@pytest.mark.parametrize("row", PUBLISHED["weibull_from_moments"]["rows"])
def test_weibull_from_moments(row):
    table, even = PUBLISHED["weibull_from_moments"], np.linspace(-1, 1, 999)
    speeds = row["mean"] + row["std"] * even / even.std(ddof=1)
    for rule, options in (("moments", {}), ("justus", {"exponent": table["justus_exponent"]})):
        fit = windlab.fit(speeds, optimizer=rule, optimizer_options=options)
        assert fit.params == pytest.approx(row[rule], rel=table["rtol"])


def test_shear_from_roughness():
    row = PUBLISHED["shear_from_roughness"]
    alpha = shear_from_roughness(row["roughness_length"], row["height"], row["mean_speed"])
    assert alpha == pytest.approx(row["alpha"], abs=row["atol"])


def test_wasp():
    row = PUBLISHED["wasp"]
    found = wasp(row["mean"], row["mean_cube"], row["share_above_mean"])
    assert found == pytest.approx((row["shape"], row["scale"]), abs=row["atol"])


def test_the_catalogue_is_whole():
    assert len(FAMILIES) == 25 + 6
