"""The workbook: its export, its reopening as a job, and its audit."""
