"""Holding a workbook against its inputs, its formulas and its export."""
