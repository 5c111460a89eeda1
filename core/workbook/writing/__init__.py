"""Laying a job out as worksheets, and writing the file."""
