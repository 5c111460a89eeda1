"""The job's file and recovery copy, and what is exported from it."""
