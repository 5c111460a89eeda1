"""A run, from its fuel to its results."""
