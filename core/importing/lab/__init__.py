"""A laboratory's results: samples and analytes, in whatever layout."""
