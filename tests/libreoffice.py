"""LibreOffice as a second engine. It shows stored results without recalculating, so they are stripped first.

Workbooks are read here by a few lines that share nothing with Fluebook's own reader.
"""

import html
import math
import re
import shutil
import subprocess
import zipfile
from xml.sax.saxutils import escape, unescape

import pytest
from openpyxl.formula.translate import Translator

PROGRAM = shutil.which("soffice") or shutil.which("libreoffice")
needs_libreoffice = pytest.mark.skipif(PROGRAM is None, reason="LibreOffice is not installed")


def rewrite(source, target, change):
    """Copy a workbook, passing each part's name and text through `change`."""
    with zipfile.ZipFile(source) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for name, content in parts.items():
            new.writestr(name, change(name, content.decode()) if name.endswith(".xml") else content)
    return target


def without_results(source, target):
    return rewrite(
        source, target, lambda _, xml: re.sub(r'(?: t="\w+")?(><f[^>]*(?:/>|>[^<]*</f>))<v>[^<]*</v>', r"\1", xml)
    )


def saved(paths, folder):
    """Each workbook opened and saved again, all in one start of the program."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [PROGRAM, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "saved", *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=900)
    return [folder / "saved" / path.name for path in paths]


def recalculated(paths, folder):
    (folder / "stripped").mkdir(parents=True)
    return saved([without_results(path, folder / "stripped" / path.name) for path in paths], folder)


def _cells(path):
    """The sheet, address, type and XML of each cell that holds anything."""
    with zipfile.ZipFile(path) as archive:
        names = re.findall('<sheet [^>]*?name="([^"]*)"', archive.read("xl/workbook.xml").decode())
        for number, name in enumerate(map(html.unescape, names), 1):
            xml = archive.read(f"xl/worksheets/sheet{number}.xml").decode()
            for cell in re.findall(r'<c r="(\w+)"(?: s="\d+")?(?: t="(\w+)")?>(.*?)</c>', xml, re.DOTALL):
                yield name, *cell


def formula_cells(path):
    """The sheet and address of every formula."""
    return [(name, address) for name, address, _, xml in _cells(path) if xml.startswith(("<f>", "<f "))]


def stored_values(path):
    with zipfile.ZipFile(path) as archive:
        shared = archive.read("xl/sharedStrings.xml").decode() if "xl/sharedStrings.xml" in archive.namelist() else ""
    texts = [_text(each) for each in re.findall("<si>(.*?)</si>", shared, re.DOTALL)]
    readers = {"": float, "n": float, "b": "1".__eq__, "e": lambda _: "an error", "s": lambda at: texts[int(at)]}
    values = {}
    for name, address, kind, xml in _cells(path):
        if text := _text(xml):
            values[name, address] = readers.get(kind, str)(text)
    return {place: value for place, value in values.items() if value != ""}


def _text(xml):
    return html.unescape("".join(re.findall("<[vt](?: [^>]*)?>([^<]*)", xml)))


def disagreements(exported, recalculation, but=()):
    """Each formula cell, outside the sheets `but`, whose stored result is not the recalculated one to 1e-9."""
    cells = [cell for cell in formula_cells(exported) if cell[0] not in but]
    assert cells
    ours, theirs = stored_values(exported), stored_values(recalculation)
    return [(*cell, ours.get(cell), theirs.get(cell)) for cell in cells if not _agree(ours.get(cell), theirs.get(cell))]


def _agree(one, other):
    if isinstance(one, int | float) and isinstance(other, int | float):
        # LibreOffice turns what is left of a − a into 0.
        return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-9 if other == 0 else 1e-12)
    return one == other


def without_sharing(source, target):
    """With a formula that is filled down written out in each of its cells."""
    firsts = {}

    def written_out(cell):
        opening, address, number, text = cell.groups()
        if text:
            firsts[number] = Translator("=" + unescape(text), address)
        return f"{opening}<f>{escape(firsts[number].translate_formula(address)[1:])}</f>"

    shared = r'(<c r="(\w+)"[^>]*>)<f t="shared"[^>]* si="(\d+)"(?:/>|>([^<]*)</f>)'
    return rewrite(source, target, lambda _, xml: re.sub(shared, written_out, xml))


def printed(path, folder):
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [PROGRAM, profile, "--headless", "--convert-to", "pdf", "--outdir", folder, path]
    subprocess.run(command, check=True, capture_output=True, timeout=900)
    return folder / f"{path.stem}.pdf"
