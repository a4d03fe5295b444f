"""Joints in a thermogram: finding their lattice, and fitting a conduction model to the profile across them."""
