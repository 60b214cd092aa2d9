# @package _global_
# The 50-year speed, from the yearly maxima; or from the storms' peaks, with site.maxima=storm.
uncertainty: bootstrap
resamples: 1000
rank_by: aic

hydra:
  sweeper:
    params:
      site.maxima: year
      distribution: gumbel,gev
    when:
      site.maxima=storm & distribution=gumbel:
        distribution: exponential
      site.maxima=storm & distribution=gev:
        distribution: generalized_pareto
