"""Methods that read thermograms."""
