"""`irpipe pick`: setting up a study in the browser, with its answer in view."""
