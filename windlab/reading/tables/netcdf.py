"""One grid point of a NetCDF file, such as ERA5's, as columns."""

import warnings
from typing import Any

import numpy as np

from windlab.arrays import Array
from windlab.errors import WindlabError, listing
from windlab.reading.tables.sources import Source, check_rows
from windlab.reading.tables.table import Row, Selection

_AXES = {"latitude": ("latitude", "lat"), "longitude": ("longitude", "lon")}


def netcdf_columns(source: Source, selection: Selection) -> tuple[dict[str, Array], list[Row]]:
    """The series at the nearest grid point, and preamble lines that say where that is."""
    try:
        with warnings.catch_warnings(action="ignore"):
            import netCDF4
        import xarray
    except ImportError as error:
        raise WindlabError(
            "NetCDF needs windlab's netcdf extra: pip install xarray netCDF4."
        ) from error
    store = xarray.backends.NetCDF4DataStore(netCDF4.Dataset("memory", memory=source.data))
    with xarray.open_dataset(store) as dataset:
        point, preamble = _at_point(dataset, selection)
        times = [name for name in point.dims if point[name].dtype.kind == "M"]
        if not times:
            raise WindlabError("it has no time axis. Give a time series of wind.")
        time = max(times, key=point.sizes.get)
        check_rows(source.name, point.sizes[time])
        point = point.squeeze(
            [name for name in point.dims if point.sizes[name] == 1 and name != time]
        )
        columns = {"time": point[time].to_numpy().astype("datetime64[s]")}
        for name, variable in point.data_vars.items():
            if time in variable.dims and variable.dtype.kind in "fiu":
                columns |= _series(str(name), variable, time)
    return columns, preamble


def _at_point(dataset: Any, selection: Selection) -> tuple[Any, list[Row]]:
    preamble = []
    for key, spellings in _AXES.items():
        axis = next((name for name in spellings if name in dataset.coords), None)
        if axis is None or dataset[axis].ndim > 1:
            continue
        values, wanted = np.atleast_1d(dataset[axis].to_numpy()), getattr(selection, key)
        extent = f"{key}s {values.min():g} to {values.max():g}"
        if wanted is None and values.size > 1:
            raise WindlabError(
                f"it is a grid, with {extent}. Pick a point with site.latitude and site.longitude."
            )
        distances = np.abs((values - (values[0] if wanted is None else wanted) + 180) % 360 - 180)
        spacing = np.abs(np.diff(values)).max() if values.size > 1 else 0.5
        if distances.min() > spacing:
            raise WindlabError(f"it covers {extent}. Set site.{key} within them, not {wanted:g}.")
        if dataset[axis].ndim:
            dataset = dataset.isel({dataset[axis].dims[0]: int(distances.argmin())})
        preamble.append([key, f"{values[distances.argmin()]:g}"])
    return dataset, preamble


def _series(name: str, variable: Any, time: str) -> dict[str, Array]:
    # ERA5 keeps its final and its preliminary data side by side, each blank where the other is not.
    if "expver" in variable.dims:
        variable = variable.max("expver")
    unit = f" ({variable.attrs['units']})" if "units" in variable.attrs else ""
    others = [dimension for dimension in variable.dims if dimension != time]
    if not others:
        return {name + unit: variable.to_numpy()}
    if len(others) > 1 or "height" not in others[0].lower():
        raise WindlabError(
            f"{name} also varies with {listing(others)}. Save a file with one of each of them."
        )
    return {
        f"{name} {float(height):g}m{unit}": variable.sel({others[0]: height}).to_numpy()
        for height in variable[others[0]].to_numpy()
    }
