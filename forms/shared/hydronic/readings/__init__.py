"""What is written down and logged during a run."""
