"""Declarations, evaluation, files and exports. Knows no test method."""
