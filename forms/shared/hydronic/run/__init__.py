"""One run, from its fuel and its log to its results."""
