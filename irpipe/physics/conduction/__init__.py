"""Heat conduction by vertex-centred finite volumes on graded, structured grids."""
