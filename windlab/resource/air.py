"""Air density, and the power that moving air carries."""

import math

from windlab.arrays import Array

STANDARD_DENSITY = 1.225
HOURS_A_YEAR = 8760
HOURS_A_MONTH = 730
_DRY_AIR_CONSTANT = 287.05


def density_at_elevation(elevation: float) -> float:
    """The standard atmosphere's density in kg/m³, at an elevation in m."""
    return STANDARD_DENSITY * math.pow(1 - 2.25577e-5 * elevation, 4.25588)


def pressure_at_elevation(elevation: float) -> float:
    """The standard atmosphere's pressure in hPa."""
    return 1013.25 * math.pow(1 - 2.25577e-5 * elevation, 5.25588)


def pressure_from_sea_level(pressure: Array, temperature: Array, elevation: float) -> Array:
    """The barometric formula with the standard lapse rate, from the site's own °C."""
    kelvin = temperature + 273.15
    return pressure * (kelvin / (kelvin + 0.0065 * elevation)) ** 5.25588


def density_of_dry_air(temperature: Array, pressure: Array) -> Array:
    """The ideal gas law: kg/m³ from °C and hPa."""
    return 100 * pressure / (_DRY_AIR_CONSTANT * (temperature + 273.15))


def power_density(mean_cube: float, air_density: float) -> float:
    """`rho/2 mean(v³)` in W/m²."""
    return air_density / 2 * mean_cube


def energy_density(power: float, hours: float = HOURS_A_YEAR) -> float:
    """kWh/m² from W/m²."""
    return power * hours / 1000
