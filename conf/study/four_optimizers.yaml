# @package _global_
# The Istanbul stations study: Weibull, Rayleigh and gamma by GA, DE, PSO and GWO, per station.
defaults:
  - override /metric: pdf_rmse

rank_by: pdf_rmse
split: station
split_optional: true
distribution:
  bounds: {scale: [0.1, 10], shape: [1, 10]}
site:
  air_density: 1.225

hydra:
  sweeper:
    params:
      distribution: weibull,rayleigh,gamma
      optimizer: ga,de,pso,gwo
    when:
      optimizer=ga:
        optimizer: {selection: roulette, recombination: one_point, mutation: 0.15, elitism: 0.1}
      optimizer=de:
        optimizer: {crossover: 0.7, factor: 0.5}
      optimizer=pso:
        optimizer: {inertia: 0.1, cognitive: 2, social: 2}
      optimizer=gwo:
        optimizer: {population: 40, iterations: 100}
      # On the command line, this takes the place of the paper's air density.
      site.elevation: {site.air_density: null}
