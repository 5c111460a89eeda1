"""All the sheets of a job's workbook. The export writes them, and the audit holds a file against them."""

from core.progress import Progress
from core.workbook.canvas import Canvas
from core.workbook.export import Export
from core.workbook.grids import draw_page
from core.workbook.writing import notes as appendices
from core.workbook.writing.charts import ChartData
from core.workbook.writing.summary import draw_summary


def part_of(progress: Progress, start: float, end: float) -> Progress:
    return lambda share, doing: progress(start + share * (end - start), doing)


def draw_workbook(export: Export, progress: Progress) -> list[Canvas]:
    charts, pages = ChartData(export), export.placement.pages
    sheets = []
    for number, page in enumerate(pages):
        progress(0.5 * number / len(pages), f"Laying out {page.name}")
        sheets.append(draw_page(export, page))
        for plot in page.plots:
            charts.draw(sheets[-1], page, plot)
    checks, cells, outcomes = appendices.draw_checks(export)
    behind = [
        checks if outcomes else None,
        appendices.draw_equations(export),
        appendices.draw_uncertainty(export, part_of(progress, 0.5, 1)),
        appendices.draw_notes(export),
        appendices.draw_history(export),
        appendices.draw_lists(export),
    ]
    sheets += filter(None, behind)
    sheets.insert(0, draw_summary(export, (cells, outcomes), sheets))
    if charts.columns:
        sheets.append(charts.canvas)
    return sheets
