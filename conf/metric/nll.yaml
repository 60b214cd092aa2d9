# Total negative log-likelihood.
name: nll
