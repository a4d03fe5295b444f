"""The stages one at a time, on xarray and pandas objects."""
