# Pearson's correlation of readings and quantiles.
name: quantile_r
