"""Decoding of camera, logger and instrument files, each recognised by its content."""
