"""From results to MLflow: the store, what is logged, and links into its UI."""
