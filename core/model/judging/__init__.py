"""What verdicts are declared with."""
