# @package _global_
# Servi, Gündüz, Erişoğlu and Yalçın (2020): three families by likelihood, and six mixtures by EM.
defaults:
  - override /optimizer: em

positions: ecdf
rank_by: aic
site:
  air_density: 1.225

hydra:
  sweeper:
    params:
      distribution: >-
        weibull,gamma,rayleigh,weibull_weibull,gamma_gamma,rayleigh_rayleigh,weibull_gamma,
        weibull_rayleigh,gamma_rayleigh
    when:
      distribution=weibull,gamma,rayleigh:
        optimizer: mle
      # On the command line, this takes the place of the paper's air density.
      site.elevation: {site.air_density: null}
