"""Formulas fitted to a job, and written for people."""
