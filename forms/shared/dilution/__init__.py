"""Sampling from a dilution tunnel, by ASTM E2515 or Method 5G."""
