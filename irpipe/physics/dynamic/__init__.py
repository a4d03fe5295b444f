"""The dynamic method, following ISO 9869-1:2014, Annex B."""

from irpipe.physics.dynamic.fit import DynamicFit, fit_dynamic
from irpipe.physics.dynamic.terms import Series

__all__ = ["DynamicFit", "Series", "fit_dynamic"]
