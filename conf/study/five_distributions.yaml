# @package _global_
# Wadi (2021): five families by GWO and WOA, at three heights, per year.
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
optimizer:
  population: 50
  iterations: 200
  target: 1e-6

hydra:
  sweeper:
    params:
      site.hub_height: 30,60,80
      distribution: rayleigh,weibull,gamma,burr12,gev
      optimizer: gwo,woa
    when:
      optimizer=woa:
        optimizer.variant: code
      # On the command line, this takes the place of the paper's air density.
      site.elevation: {site.air_density: null}
