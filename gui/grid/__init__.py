"""A declared grid as a spreadsheet: its model, how it is drawn, and how it is edited."""
