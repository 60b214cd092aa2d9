"""From a config to runs to results: sweeps, the journal and MLflow."""
