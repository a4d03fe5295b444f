"""Per-pixel results as NetCDF."""

from pathlib import Path
from typing import TYPE_CHECKING

import h5netcdf
import numpy as np

if TYPE_CHECKING:
    import xarray as xr


def write_map(path: Path, array: "xr.DataArray") -> None:
    """Not `to_netcdf`, which imports a dask cluster's whole client to look for a lock."""
    with h5netcdf.File(path, "w") as file:
        file.dimensions = dict(array.sizes)
        for name, variable in {**array.coords, array.name or "values": array}.items():
            gap = np.nan if variable.dtype.kind == "f" else None
            stored = file.create_variable(str(name), variable.dims, data=variable.values, fillvalue=gap)
            stored.attrs.update(variable.attrs)
