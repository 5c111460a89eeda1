"""Sheets that several methods use."""
