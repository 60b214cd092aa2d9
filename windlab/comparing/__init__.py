"""From runs to ranks, a recommendation, and verdicts on optimizers."""
