"""Finding the samples, analytes and results in a laboratory's table."""
