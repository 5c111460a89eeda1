"""What a job keeps beside its inputs: history, sign-off, stored results and drawings."""
