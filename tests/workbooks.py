"""Exporting a job in a test, and changing the file as a person with a spreadsheet program would."""

import re
from xml.sax.saxutils import escape

import openpyxl

from core.jobs.address import find_cell
from core.workbook.writing.locating import area_in_workbook
from core.workbook.writing.writer import export_workbook
from tests.libreoffice import formula_cells, rewrite, stored_values


def exported(job, path):
    export_workbook(job, path)
    return path


def spot(job, key, run=1, row=None, part=None):
    """The sheet and the address of a cell in the job's workbook."""
    cell = find_cell(job, key, run, row)
    area = area_in_workbook(job, cell, part)
    return area.sheet, area.text(area.sheet)


def with_cells_changed(source, target, changes):
    """`changes` give, for a sheet and an address, a function from the cell's XML to its new XML."""
    names = openpyxl.load_workbook(source, read_only=True).sheetnames

    def change(part, xml):
        for (sheet, address), make in changes.items():
            if part == f"xl/worksheets/sheet{names.index(sheet) + 1}.xml":
                old = re.search(rf'<c r="{address}"(?:[^>]*/>|.*?</c>)', xml)[0]
                xml = xml.replace(old, make(old))
        return xml

    return rewrite(source, target, change)


def typed(value):
    """The change that typing `value` over a cell makes."""

    def make(old):
        opening = re.match(r'<c r="\w+"(?: s="\d+")?', old)[0]
        if isinstance(value, str):
            return f'{opening} t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        return f"{opening}/>" if value is None else f"{opening}><v>{value!r}</v></c>"

    return make


def with_typed(source, target, values):
    return with_cells_changed(source, target, {place: typed(value) for place, value in values.items()})


def summary_results(path):
    """What the formulas on the summary's printed page give, but for its status and for what is withheld."""
    values = stored_values(path)
    cells = [
        each for each in formula_cells(path) if each[0] == "Summary" and re.fullmatch(r"[A-W]([2-9]|\d\d+)", each[1])
    ]
    found = (values.get(each) for each in cells)
    return [
        each
        for each in found
        if each not in (None, "withheld") and not str(each).startswith(("Inputs were", "Checks: ", "<"))
    ]
