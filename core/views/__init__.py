"""What the window, the workbook and the report have in common."""
