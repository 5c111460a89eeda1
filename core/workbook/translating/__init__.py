"""From fitted declarations to spreadsheet formulas, before it is known where any cell will stand."""
