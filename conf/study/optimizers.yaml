# @package _global_
# Every registered optimizer on eighteen problems with five seeds, ending in a verdict.
optimizer:
  budget: 10000

hydra:
  sweeper:
    params:
      distribution: weibull,gamma,burr12,gev,log_logistic,weibull_weibull
      metric: nll,quantile_mae,pdf_rmse
      optimizer: glob(*)
      seed: range(5)
    when:
      # These use no random numbers, so one seed is enough.
      optimizer=auto,mle,em,l_moments,least_squares,moments,justus,energy_pattern,openwind,wasp:
        seed: 0
      optimizer=woa:
        optimizer.variant: code
      # Either of these on the command line sets the cost in the budget's place.
      optimizer.iterations: {optimizer.budget: null}
      optimizer.polish=true: {optimizer.budget: null}
