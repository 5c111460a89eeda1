"""What a job amounts to: its findings, its results, and whether it is complete."""
