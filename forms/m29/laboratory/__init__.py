"""From the containers to the mass of each metal."""
