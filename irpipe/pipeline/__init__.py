"""The work behind each command, with no command line in it."""
