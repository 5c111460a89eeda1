"""Entering a table into a log, or another grid of open rows."""
