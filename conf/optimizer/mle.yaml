# Maximum likelihood, whatever the objective.
name: mle
