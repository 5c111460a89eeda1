"""How files write cells, units, names and times."""
