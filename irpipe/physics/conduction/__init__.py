"""Heat conduction as a network of conductances between the nodes of a graded, structured grid."""
