# Share of the readings' variance that the quantiles explain.
name: quantile_r2
