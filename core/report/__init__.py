"""The PDF report and printed sheets. Importing this loads reportlab, so it is imported where it is used."""

from core.report.document import export_report
from core.report.sheet import export_sheet

__all__ = ["export_report", "export_sheet"]
