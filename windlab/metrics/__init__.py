"""Goodness of fit: arrays in, arrays out."""

from windlab import hookimpl
from windlab.metrics import cumulative, histogram, likelihood, power, quantile
from windlab.metrics.base import Metric


@hookimpl
def register_metrics() -> list[Metric]:
    return [
        quantile.QuantileMae(),
        quantile.QuantileRmse(),
        quantile.QuantileR2(),
        quantile.QuantileR(),
        quantile.NetFitness(),
        histogram.PdfSse(),
        histogram.PdfMae(),
        histogram.PdfRmse(),
        histogram.PdfR2(),
        cumulative.CdfRmse(),
        cumulative.CdfR2(),
        cumulative.CdfChi2(),
        cumulative.KolmogorovSmirnov(),
        cumulative.CramerVonMises(),
        cumulative.AndersonDarling(),
        likelihood.NegativeLogLikelihood(),
        likelihood.Aic(),
        likelihood.Bic(),
        likelihood.BinnedNll(),
        likelihood.Spacing(),
        power.PowerDensityError(),
        power.EnergyError(),
    ]
