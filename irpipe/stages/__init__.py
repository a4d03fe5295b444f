"""The verbs: load, align, extract, fuse, correct, flux."""
