"""Method 28: the fuel and burn rate of a wood heater run, and the weighted average of a series."""
