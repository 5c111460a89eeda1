"""Exporting a job in a test, and changing the file as a person with a spreadsheet program would."""

import re
from xml.sax.saxutils import escape

import openpyxl

from core.jobs.address import find_cell
from core.workbook.writing.placement import placement_of
from core.workbook.writing.writer import export_workbook
from tests.libreoffice import rewrite


def exported(job, path):
    export_workbook(job, path)
    return path


def spot(job, key, run=1, row=None, part="entry"):
    """The sheet and the address of a cell in the job's workbook."""
    cell = find_cell(job, key, run, row)
    strip = placement_of(job).strip(cell.field, cell.run, part)
    return strip.sheet, strip.cell(cell.row, strip.sheet)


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
