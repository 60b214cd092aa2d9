# @package _global_
# Every distribution, ranked, with intervals and the one to use.
uncertainty: bootstrap
resamples: 100

hydra:
  sweeper:
    params:
      distribution: glob(*)
