"""From configs to runs: the plan, launchers, workers and the journal."""
