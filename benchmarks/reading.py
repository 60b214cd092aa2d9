"""A million rows, against a `pandas.read_csv` that is told its columns and date format."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from common import report_cost, seconds, weibull_series

import windlab

ROWS = 1_000_000

if __name__ == "__main__":
    frame = pd.DataFrame(
        {
            "time": pd.date_range("2001-01-01", periods=ROWS, freq="10min"),
            "speed (m/s)": weibull_series(0, ROWS, correlation=0.98).round(2),
            "direction": np.random.default_rng(0).integers(360, size=ROWS),
        }
    )
    for layout, dialect in (
        ("%Y-%m-%d %H:%M:%S", {}),
        ("%Y-%m-%dT%H:%M:%SZ", {}),
        ("%d.%m.%Y %H:%M", {"sep": ";", "decimal": ","}),
    ):
        with tempfile.TemporaryDirectory() as folder:
            frame.to_csv(
                path := Path(folder, "mast.csv"), index=False, date_format=layout, **dialect
            )
            told = {"usecols": list(frame), "parse_dates": ["time"], "date_format": layout}
            peer = seconds(partial(pd.read_csv, path, **told, **dialect), 3)
            ours = seconds(lambda path=path: windlab.read(path).summary(), 3)
            report_cost(f"A million rows, {layout}", ours, peer, "1")
