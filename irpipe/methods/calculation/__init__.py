"""Methods that calculate a wall from its build-up."""
