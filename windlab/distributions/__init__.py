"""Families of distributions: arrays in, arrays out."""

from windlab import hookimpl
from windlab.distributions import (
    exponentiated,
    extreme,
    gamma,
    johnson,
    normal,
    symmetric,
    wakeby,
    weibull,
)
from windlab.distributions.base import Distribution
from windlab.distributions.mixture import Mixture


@hookimpl
def register_distributions() -> list[Distribution]:
    return [
        weibull.Weibull(),
        weibull.Rayleigh(),
        gamma.Gamma(),
        weibull.Burr12(),
        extreme.GeneralizedExtremeValue(),
        extreme.GumbelMin(),
        normal.InverseGaussian(),
        symmetric.Logistic(),
        weibull.LogLogistic(),
        normal.HalfNormal(),
        extreme.GeneralizedPareto(),
        symmetric.StudentT(),
        weibull.Weibull3(),
        normal.Lognormal(),
        extreme.Gumbel(),
        gamma.Nakagami(),
        normal.BirnbaumSaunders(),
        gamma.GeneralizedGamma(),
        normal.TruncatedNormal(),
        extreme.Exponential(),
        extreme.Kappa(),
        wakeby.Wakeby(),
        johnson.JohnsonSb(),
        exponentiated.Dagum(),
        exponentiated.ExponentiatedWeibull(),
        Mixture(weibull.Weibull(), weibull.Weibull()),
        Mixture(gamma.Gamma(), gamma.Gamma()),
        Mixture(weibull.Rayleigh(), weibull.Rayleigh()),
        Mixture(weibull.Weibull(), gamma.Gamma()),
        Mixture(weibull.Weibull(), weibull.Rayleigh()),
        Mixture(gamma.Gamma(), weibull.Rayleigh()),
    ]
