# @package _global_
# Every distribution, ranked, with the simplest one that is not clearly worse than the best.
uncertainty: bootstrap
resamples: 100

hydra:
  sweeper:
    params:
      distribution: glob(*)
