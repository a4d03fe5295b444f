"""What `hfm_average` and `hfm_dynamic` share: the flux of a plate or a camera, and the rows made from it."""
