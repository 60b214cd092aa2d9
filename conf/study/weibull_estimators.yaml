# @package _global_
# Alrashidi (2023): Weibull by five classical rules and by NNA, overall and per month.
defaults:
  - override /metric: pdf_sse

rank_by: pdf_sse
split_optional: true
site:
  air_density: 1.225

hydra:
  sweeper:
    params:
      split: none,month
      optimizer: least_squares,mle,moments,justus,energy_pattern,nna
    when:
      optimizer=justus:
        optimizer.exponent: 1.089
      optimizer=nna:
        optimizer.population: 50
        optimizer.iterations: 1000
        distribution.bounds: {shape: [0, 10], scale: [0, 10]}
      # On the command line, this takes the place of the paper's air density.
      site.elevation: {site.air_density: null}
