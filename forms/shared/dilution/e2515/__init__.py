"""What ASTM E2515 has and Method 5G lacks."""
