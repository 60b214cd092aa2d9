# Mean absolute error of the quantiles.
name: quantile_mae
