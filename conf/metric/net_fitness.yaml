# Mean of quantile MAE, RMSE, 1 - R² and 1 - R.
name: net_fitness
