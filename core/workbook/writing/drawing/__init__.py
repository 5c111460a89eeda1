"""The parts that a sheet is drawn from."""
