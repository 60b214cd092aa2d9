# Expectation-maximisation from many starts, for mixtures.
name: em
tolerance: 0.0001
iterations: 2000
