"""Ways to choose parameters: one module for each algorithm."""

from windlab import hookimpl
from windlab.optimizers import (
    auto,
    cma,
    de,
    em,
    ga,
    gwo,
    l_moments,
    nna,
    pso,
    weibull_estimators,
    woa,
)
from windlab.optimizers.base import Optimizer


@hookimpl
def register_optimizers() -> list[Optimizer]:
    return [
        auto.Auto(),
        ga.GeneticAlgorithm(),
        pso.ParticleSwarm(),
        de.DifferentialEvolution(),
        gwo.GreyWolf(),
        woa.Whale(),
        nna.NeuralNetwork(),
        cma.CovarianceAdaptation(),
        auto.MaximumLikelihood(),
        em.ExpectationMaximisation(),
        l_moments.LMoments(),
        weibull_estimators.LeastSquares(),
        weibull_estimators.Moments(),
        weibull_estimators.Justus(),
        weibull_estimators.EnergyPattern(),
        weibull_estimators.Openwind(),
        weibull_estimators.Wasp(),
    ]
