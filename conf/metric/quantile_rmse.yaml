# Root mean square error of the quantiles.
name: quantile_rmse
