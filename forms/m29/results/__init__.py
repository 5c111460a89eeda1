"""Emissions, their averages, and the permit."""
