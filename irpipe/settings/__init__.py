"""The blocks of a study file, as validated models."""
