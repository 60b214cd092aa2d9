"""One grid point of a NetCDF file, or of an xarray object, as a Table."""

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from windlab.arrays import Array
from windlab.errors import WindlabError, listing
from windlab.reading.tables.sources import Source, check_rows
from windlab.reading.tables.table import Row, Selection, Table

_AXES = {"latitude": ("lat", "xlat", "nav_lat"), "longitude": ("lon", "long", "xlong", "nav_lon")}
# A lone cell does not show its size. This is half of one in the coarsest common reanalysis.
_LONE_CELL_DEGREES = 0.32
_METRES = ("m", "meter", "meters", "metre", "metres")


def netcdf_table(source: Source, selection: Selection) -> Table:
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
        return dataset_table(source.name, dataset, selection, "NetCDF")


def dataset_table(name: str, dataset: Any, selection: Selection, container: str) -> Table:
    point, preamble = _at_point(dataset, selection)
    stamps = [v for v in point.variables.values() if v.ndim == 1 and _holds_times(v)]
    stamp = max(stamps, key=lambda variable: variable.size, default=None)
    if stamp is None and len(point.sizes) != 1 and "time" not in point.sizes:
        raise WindlabError("it has no time axis. Give a time series of wind.")
    time = (
        stamp.dims[0]
        if stamp is not None
        else "time"
        if "time" in point.sizes
        else next(iter(point.sizes))
    )
    check_rows(name, point.sizes[time])
    point = point.squeeze([dim for dim, size in point.sizes.items() if size == 1 and dim != time])
    columns: dict[str, tuple[Array, str]] = {}
    if stamp is not None:
        times = stamp.to_numpy()
        columns["time"] = times.astype("datetime64[s]" if times.dtype.kind == "M" else str), ""
    for key, variable in point.data_vars.items():
        if time in variable.dims and variable.dtype.kind in "fiu":
            columns |= dict(_series(str(key), variable, time, selection))
        elif not variable.ndim:
            preamble.append([str(key), f"{variable.item()} {variable.attrs.get('units', '')}"])
    cells = [pa.array(values) for values, _ in columns.values()]
    descriptions = [[text for _, text in columns.values()]]
    return Table.of(
        list(columns), cells, preamble=preamble, subheaders=descriptions, container=container
    )


def _holds_times(variable: Any) -> bool:
    """Climate models' calendars give objects, and not numpy's times."""
    kind = variable.dtype.kind
    return bool(
        kind == "M" or (kind == "O" and variable.size and hasattr(variable.values[0], "year"))
    )


def _coordinate(dataset: Any, key: str) -> Any:
    for name in dataset.variables:
        found = dataset[name]
        if str(name).lower() in (key, *_AXES[key]) or found.attrs.get("standard_name") == key:
            return found.isel({dim: 0 for dim in found.dims if "time" in dim.lower()})
    return None


def _at_point(dataset: Any, selection: Selection) -> tuple[Any, list[Row]]:
    """The nearest point of any grid or list of stations, and lines that say where it is."""
    import xarray

    north, east = (_coordinate(dataset, key) for key in _AXES)
    if north is None or east is None:
        return dataset, []
    north, east = xarray.broadcast(north, east)
    grid = np.stack([north.to_numpy(), east.to_numpy()], axis=-1).astype(float)
    low, high = (extreme(grid.reshape(-1, 2), axis=0) for extreme in (np.nanmin, np.nanmax))
    extent = f"latitudes {low[0]:g} to {high[0]:g} and longitudes {low[1]:g} to {high[1]:g}"
    wanted = np.array([selection.latitude, selection.longitude], dtype=float)
    if (np.isnan(wanted) & (low < high)).any():
        raise WindlabError(
            f"it is a grid, with {extent}. Pick a point with site.latitude and site.longitude."
        )
    wanted = np.where(np.isnan(wanted), low, wanted)
    offsets = np.abs((grid - wanted + 180) % 360 - 180)
    distances = np.hypot(offsets[..., 0], offsets[..., 1] * np.cos(np.radians(wanted[0])))
    nearest = np.unravel_index(np.nanargmin(distances), distances.shape)
    if (offsets[nearest] > _reach(grid, nearest)).any():
        raise WindlabError(
            f"it covers {extent}, and {wanted[0]:g}, {wanted[1]:g} lies outside. Set site.latitude "
            "and site.longitude within them."
        )
    place = [[key, f"{value:g}"] for key, value in zip(_AXES, grid[nearest], strict=True)]
    return dataset.isel(dict(zip(north.dims, map(int, nearest), strict=True))), place


def _reach(grid: Array, node: tuple[Any, ...]) -> Array:
    """How far a node's cell extends, in degrees of latitude and of longitude."""
    reach = np.zeros(2)
    for axis, size in enumerate(grid.shape[:-1] if grid.ndim > 2 else ()):
        other = (*node[:axis], node[axis] + (1 if node[axis] + 1 < size else -1), *node[axis + 1 :])
        reach += 0.55 * np.abs((grid[other] - grid[node] + 180) % 360 - 180)
    return np.where(reach > 0, reach, reach.max() or _LONE_CELL_DEGREES)


def _is_height(level: Any) -> bool:
    name, unit = str(level.name).lower(), level.attrs.get("units", "m")
    named = "height" in name or (level.ndim and name in ("z", "alt", "altitude", "level", "lev"))
    return bool(named) and unit in _METRES and ("height" in name or "units" in level.attrs)


def _series(
    name: str, variable: Any, time: str, selection: Selection
) -> Iterator[tuple[str, tuple[Array, str]]]:
    """Each height of a variable: its name, its values and its description."""
    attributes = variable.attrs
    unit = f" ({attributes['units']})" if "units" in attributes else ""
    text = str(attributes.get("standard_name", "")).replace("unknown", "")
    text = str(attributes.get("long_name", "")) + " " + text
    # ERA5 keeps its final and its preliminary data side by side, each blank where the other is not.
    if "expver" in variable.dims:
        variable = variable.max("expver")
    others = [dimension for dimension in variable.dims if dimension != time]
    if not others:
        levels = [c for c in variable.coords.values() if not c.ndim and _is_height(c)]
        height = f" at {float(levels[0]):g} m" if len(levels) == 1 else ""
        yield name + unit, (variable.to_numpy(), (text + height).strip())
    elif len(others) == 1 and others[0] in variable.coords and _is_height(variable[others[0]]):
        for index, level in enumerate(variable[others[0]].to_numpy()):
            values = variable.isel({others[0]: index}).to_numpy()
            yield f"{name} {float(level):g}m{unit}", (values, text.strip())
    elif selection.is_wanted(name):
        raise WindlabError(
            f"{name} also varies with {listing(others)}. Select one of each, and save that."
        )
