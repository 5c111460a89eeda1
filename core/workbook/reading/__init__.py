"""Reading a workbook as data, and opening it as a job."""
