# Negative log-likelihood of each reading's rounding interval, with calms censored.
name: binned_nll
