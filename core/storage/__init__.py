"""The job file, its lock and its recovery copy."""
