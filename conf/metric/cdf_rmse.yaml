# Root mean square error of the CDF, once per distinct speed.
name: cdf_rmse
