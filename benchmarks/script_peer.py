"""What a user would write for one fit: pandas, scipy, one plot, and MLflow."""

import sys

import pandas as pd
from scipy import stats

speeds = pd.read_csv(sys.argv[1])["speed"]
shape, _, scale = stats.weibull_min.fit(speeds[speeds > 0], floc=0)
print(f"The weibull fit has shape {shape:.3f}, scale {scale:.3f}", flush=True)

# These come late, so that the answer does not wait for them.
import matplotlib.pyplot as plt  # noqa: E402
import mlflow  # noqa: E402

figure, axes = plt.subplots()
_, edges, _ = axes.hist(speeds, 30, density=True)
axes.plot(edges, stats.weibull_min.pdf(edges, shape, scale=scale))
mlflow.set_tracking_uri("sqlite:///mlflow.db")
with mlflow.start_run():
    mlflow.log_params({"shape": shape, "scale": scale})
    mlflow.log_figure(figure, "fit.png")
