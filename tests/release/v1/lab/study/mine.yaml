# @package _global_
defaults:
  - override /metric: quantile_mae

rank_by: quantile_rmse
validation: blocks
folds: 2
uncertainty: bootstrap
resamples: 20

hydra:
  sweeper:
    params:
      seed: range(2)
      optimizer: thumb,de,quick_cloud
      distribution: weibull,chi
    when:
      optimizer=de:
        optimizer.iterations: 10
