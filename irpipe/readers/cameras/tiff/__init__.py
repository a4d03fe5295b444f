"""TIFF: floating-point pages in °C, or integer pages with a scale from the user."""
