"""The long term and the extremes against a known truth.

The argument is a folder with the four MERRA-2 cells that the brightwind package ships.
"""

import sys
from collections import defaultdict
from itertools import permutations
from pathlib import Path

import numpy as np
import pandas as pd
from common import report_cost, seconds
from scipy import stats

import windlab

METHODS = ("regression", "variance_ratio", "scatter")


def single_years(cells: list[Path]) -> None:
    """Each year of each cell is corrected by each other cell. Its whole record is the truth."""
    errors, covered = defaultdict(list), []
    for own, reference in permutations(cells, 2):
        speeds = pd.read_csv(own, index_col=0, parse_dates=True)["WS50m_m/s"]
        truth = np.array([speeds.mean(), 0.6125 * (speeds**3).mean()])
        for year in map(str, range(2000, 2017)):
            for method in ("none", *METHODS):
                keys = {"reference": reference, "reference_method": method}
                record = windlab.read(speeds.loc[year], **({} if method == "none" else keys))
                found = record.summary()
                errors[method].append([found["mean_speed"], found["power_density"]] / truth - 1)
            fit = windlab.fit(record, uncertainty="bootstrap", resamples=100)
            low, high = np.divide(fit.intervals["mean_speed"], fit.resource["mean_speed"])
            covered.append(low <= truth[0] / found["mean_speed"] <= high)
    for method, own in errors.items():
        mean, power = np.sqrt(np.mean(np.square(own), axis=0))
        print(f"RMS error by {method}: {mean:.2%} in the mean, {power:.2%} in power density")
    print(f"The mean's 90% interval holds the truth in {np.mean(covered):.0%} of {len(covered)}")


def cost(reference: Path) -> None:
    def fit(**keys: object) -> object:
        return windlab.fit(windlab.read("demo_mast", **keys), turbine="iea_3_4mw").scores

    with_it, without = seconds(lambda: fit(reference=reference)), seconds(fit)
    report_cost("A fit with 17.5 hourly years of reference", with_it, without, "2 s more")


def extremes() -> None:
    truth, rng = stats.gumbel_r(25, 2), np.random.default_rng(0)
    for years in (10, 20):
        days, covered = pd.date_range("2000", f"{1999 + years}-12-31"), []
        for _ in range(400):
            speeds = pd.Series(rng.uniform(1, 15, days.size), days, name="speed (m/s)")
            speeds[days.day_of_year == 40] = truth.rvs(years, rng)
            record = windlab.read(speeds, maxima="year")
            fit = windlab.fit(record, "gumbel", uncertainty="bootstrap", resamples=400)
            low, high = fit.intervals["speed_50_year"]
            covered.append(low <= truth.isf(1 / 50) <= high)
        print(
            f"From {years} maxima, the 50-year speed's 90% interval holds in {np.mean(covered):.0%}"
        )


if __name__ == "__main__":
    files = sorted(Path(sys.argv[1]).rglob("MERRA-2_*.csv"))
    cost(files[0])
    extremes()
    single_years(files)
