"""What `tps` and `probe` share: fitting a transient, handling many runs, and the verdict on a vacuum panel."""
