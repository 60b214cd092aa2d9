"""From results to terminal tables, plots, HTML and exports."""
