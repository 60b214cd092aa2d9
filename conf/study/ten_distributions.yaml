# @package _global_
# Wadi, Elmasry and Tamyiğit (2022): ten families by GA and PSO, at two heights, per year.
defaults:
  - override /metric: quantile_mae

positions: ecdf
rank_by: net_fitness
split: year
split_optional: true
site:
  calms: keep
  shear: 0.143
  air_density: 1.225
# Each setting goes to the optimizers that have it.
optimizer:
  population: 50
  iterations: 200
  target: 1e-6
  crossover: 0.1
  mutation: 0.01
  inertia: 0.69
  cognitive: 1.43
  social: 1.43
  speed_limit: 1

hydra:
  sweeper:
    params:
      site.hub_height: 30,60
      distribution: >-
        weibull,burr12,gev,gumbel_min,inverse_gaussian,logistic,log_logistic,half_normal,
        generalized_pareto,student_t
      optimizer: ga,pso
    when:
      # On the command line, this takes the place of the paper's air density.
      site.elevation: {site.air_density: null}
