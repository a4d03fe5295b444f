"""Reports of laboratory instruments."""
