# Finds the optimum of any distribution and metric, deterministically.
name: auto
