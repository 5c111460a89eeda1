"""Entering a laboratory's results into the samples of a job."""
