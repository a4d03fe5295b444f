"""`tps` and `probe`, and what they share: fitting a transient, many runs, and the verdict on a vacuum panel."""
