"""The record of a job in the window: history, notes, sign-off, drawings and uncertainty."""
