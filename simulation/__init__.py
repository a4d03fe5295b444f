"""Simulated data for the samples, tests and benchmarks. Not part of the installed package."""
