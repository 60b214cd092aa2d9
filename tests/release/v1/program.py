"""A program written against format version 1. It uses the whole documented Python API.

It needs plugin.py installed, and prints what it finds as JSON.
"""

import json

import numpy as np
import pandas as pd

import windlab
from windlab.testing import check_distribution, check_metric, check_optimizer

found = {}

record = windlab.read(
    "mast.csv", name="mast", speed="speed 40 m (m/s)", direction="direction", time="time",
    time_format="yearfirst", unit="m/s", height=40, encoding="utf-8", latitude=55, longitude=8,
    hub_height=60, shear=0.2, air_density=1.2, calms="exclude", calm_threshold=0.4, step=0.05,
    starting_threshold=0.5,
)  # fmt: skip
found["summary"], found["warnings"] = record.summary(), type(record.warnings).__name__
found["resource"] = record.resource(turbine={"path": "curve.csv", "hub_height": 60}, sectors=4)
found["parts"] = {
    by: {label: part.summary()["n_valid"] for label, part in record.split(by, sectors=4).items()}
    for by in ("year", "month", "season", "sector")
}
found["frame"] = record.to_frame().mean().to_dict()
found["tab"] = record.to_tab(bin_width=2, sectors=4).splitlines()
found["windio"] = [line.split(":")[0] for line in record.to_windio(sectors=4).splitlines()]
found["bundled"] = windlab.read("sand_point", roughness=0.03, elevation=100).summary()
found["format"] = windlab.read("harbour.csv").summary()

fit = windlab.fit(
    record, "gamma", "gwo", "quantile_mae", seed=1, positions="ecdf", bin_width=0.5,
    optimizer_options={"population": 12, "iterations": 40}, bounds={"shape": (1, 8)},
    turbine="iea_3_4mw", validation="blocks", folds=3, uncertainty="bootstrap", resamples=30,
    confidence=0.8,
)  # fmt: skip
names = ("params", "objective", "scores", "missing_scores", "evaluations", "optimality_gap")
found["fit"] = {name: getattr(fit, name) for name in (*names, "resource", "descriptors")}
found["curves"] = [fit.pdf(5), fit.cdf(5), *fit.ppf([0.5, 0.9])]
found["convergence"] = [len(fit.convergence), *fit.convergence[-1]]
found["intervals"] = {name: low < high for name, (low, high) in fit.intervals.items()}
found["kinds"] = [type(value).__name__ for value in (fit.seconds, fit.warnings, fit.params)]

speeds = record.to_frame()["speed"]
found["array"] = windlab.fit(np.array(speeds), fixed={"shape": 2}).params
found["series"] = windlab.fit(data=pd.Series(speeds), distribution="rayleigh").params
found["plugin"] = [
    windlab.fit(record, "chi", "cloud", "worst_quantile", optimizer_options={"shrink": 0.8}).params,
    windlab.fit(record, "exponential", metric="closeness").params,
    windlab.fit(record, optimizer="thumb").params,
]

table = windlab.compare(
    record, ["weibull", "exponential", "gamma"], optimizer="auto", metric="nll", rank_by="aic",
    uncertainty="bootstrap", resamples=30, turbine="curve.csv",
)  # fmt: skip
found["columns"] = dict.fromkeys(table.columns, True)
found["table"] = table[["rank", "distribution", "status", "aic", "params"]].to_dict("list")
advice = table.attrs["recommendation"]
found["recommendation"] = {key: type(value).__name__ for key, value in advice.items()}
found["recommended"] = dict.fromkeys(advice["models"][0], True)
found["skipped"] = windlab.compare(record, ["gamma"], optimizer="thumb")["reason"].tolist()

try:
    windlab.read("absent.csv")
except windlab.WindlabError:
    found["refuses"] = True

check_distribution("exponential")
check_optimizer("cloud")
check_metric("worst_quantile")
print(json.dumps(found, indent=1, default=float))
