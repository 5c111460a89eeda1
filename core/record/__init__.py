"""The record of what was changed in a job, when and by whom."""
