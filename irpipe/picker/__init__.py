"""`irpipe pick`: drawing a study's regions in the browser."""
