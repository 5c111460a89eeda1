"""The series: which runs fill each category, the printed tables, the weighting and the verdicts."""
