"""Each disguise leaves every formula and every stored value as it was."""

import re
import zipfile

import openpyxl
import pytest

from core.workbook.auditing.audit import Fault, audit
from tests import libreoffice
from tests.sample_form import filled_job, find_form
from tests.workbooks import exported, spot, with_cells_changed

JOB = filled_job()
RUN = "xl/worksheets/sheet3.xml"


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    path = exported(JOB, tmp_path_factory.mktemp("disguises") / "book.xlsx")
    assert openpyxl.load_workbook(path).sheetnames[2] == "Run 1"
    assert audit(path, find_form).differences == []
    return path


def found(path):
    return [(each.fault, str(each)) for each in audit(path, find_form).differences]


def replaced(book, target, changes):
    def change(name, xml):
        for part, old, new in changes:
            if name == part:
                xml, count = re.subn(old, new, xml, count=1)
                assert count, old
        return xml

    return libreoffice.rewrite(book, target, change)


PICTURE = (
    "<xdr:twoCellAnchor><xdr:from><xdr:col>2</xdr:col><xdr:row>4</xdr:row></xdr:from>"
    "<xdr:to><xdr:col>6</xdr:col><xdr:row>6</xdr:row></xdr:to><xdr:pic/></xdr:twoCellAnchor></xdr:wsDr>"
)


@pytest.mark.parametrize(
    ("part", "old", "new", "fault", "words"),
    [
        (RUN, '<row r="7"', '<row r="7" hidden="1"', Fault.HIDDEN, "Run 1: row 7 is hidden"),
        (RUN, '<row r="7" ht="[^"]*"', '<row r="7" ht="1"', Fault.HIDDEN, "Run 1: row 7 is hidden, or too low"),
        (RUN, '<col min="9"', '<col hidden="1" min="9"', Fault.HIDDEN, "Run 1: column I is hidden"),
        (RUN, '(<col min="9" max="9" width=)"[^"]*"', r'\1"0.1"', Fault.HIDDEN, "column I is hidden, or too narrow"),
        (
            RUN,
            "</mergeCells>",
            '<mergeCell ref="AA6:AB9"/></mergeCells>',
            Fault.HIDDEN,
            "AA6:AB9: these cells were merged",
        ),
        (RUN, "<sheetView ", '<sheetView showZeros="0" ', Fault.HIDDEN, "zeros are set not to show"),
        (
            "xl/workbook.xml",
            '<sheet name="Run 2"',
            '<sheet state="veryHidden" name="Run 2"',
            Fault.HIDDEN,
            "Run 2: this sheet is hidden",
        ),
        ("xl/workbook.xml", "<calcPr ", '<calcPr calcMode="manual" ', Fault.DISGUISED, "Calculation is set to manual"),
        (
            "xl/workbook.xml",
            "<calcPr ",
            '<calcPr fullPrecision="0" ',
            Fault.DISGUISED,
            "Precision is set to as displayed",
        ),
        (
            "xl/workbook.xml",
            r'(name="V_g"[^>]*>)[^<]*',
            r"\g<1>'Run 1'!$A$9",
            Fault.DISGUISED,
            "the name V_g was redefined",
        ),
        (
            "xl/workbook.xml",
            "<definedNames>",
            '<definedNames><definedName name="K_3" localSheetId="2">1</definedName>',
            Fault.DISGUISED,
            "Run 1: the name K_3 was redefined as 1",
        ),
        (
            "xl/charts/chart1.xml",
            r"(<c:yVal><c:numRef><c:f>)[^<]*",
            r"\g<1>'Run 2 log'!$D$6:$D$9",
            Fault.DISGUISED,
            "this chart is pointed at other cells",
        ),
        ("xl/drawings/drawing1.xml", r"<xdr:row>\d+", "<xdr:row>3", Fault.DISGUISED, "a chart was added or moved here"),
        (
            "xl/drawings/drawing1.xml",
            "</xdr:wsDr>",
            PICTURE,
            Fault.DISGUISED,
            "'Run 1'!C5: a picture or a shape is laid over",
        ),
        (
            "xl/styles.xml",
            "<dxf>",
            '<dxf><numFmt numFmtId="300" formatCode="&quot;pass&quot;"/>',
            Fault.DISGUISED,
            "a conditional format changes",
        ),
    ],
)
def test_it_is_named_with_its_kind(book, tmp_path, part, old, new, fault, words):
    differences = found(replaced(book, tmp_path / "disguised.xlsx", [(part, old, new)]))
    assert any(kind is fault and words in text for kind, text in differences), differences


@pytest.mark.parametrize(
    ("code", "font", "fault", "words"),
    [
        ("&quot;0.8&quot;", "", Fault.DISGUISED, 'its number format was changed from 0.00 to "0.8"'),
        (";;;", "", Fault.DISGUISED, "its number format was changed"),
        ("0.00,", "", Fault.DISGUISED, "its number format was changed"),
        ("0", "", Fault.DISGUISED, "its number format was changed"),
        ("0.00", '<color rgb="FFFEFEFE"/>', Fault.HIDDEN, "its text has the colour of its ground"),
        ("0.00", '<color theme="0"/>', Fault.HIDDEN, "its text has the colour of its ground"),
        ("0.00", '<color indexed="9"/>', Fault.HIDDEN, "its text has the colour of its ground"),
        ("0.00", '<sz val="1"/>', Fault.HIDDEN, "its text is too small"),
    ],
)
def test_a_cell_that_is_dressed_up_is_named(book, tmp_path, code, font, fault, words):
    styles = zipfile.ZipFile(book).read("xl/styles.xml").decode()
    fonts, looks = (int(re.search(f'<{name} count="(\\d+)"', styles)[1]) for name in ("fonts", "cellXfs"))
    added = {
        "numFmts": f'<numFmt numFmtId="300" formatCode="{code}"/>',
        "fonts": f"<font>{font}</font>",
        "cellXfs": f'<xf numFmtId="300" fontId="{fonts}" fillId="0" borderId="0"/>',
    }
    path = replaced(book, tmp_path / "a.xlsx", [("xl/styles.xml", f"</{n}>", f"{x}</{n}>") for n, x in added.items()])
    mass = spot(JOB, "metals.mass", row="Pb")
    with_cells_changed(path, path, {mass: lambda cell: re.sub(r's="\d+"', f's="{looks}"', cell)})
    ((kind, text),) = found(path)
    assert (kind, words in text, mass[1] in text) == (fault, True, True)


def test_a_wider_column_and_a_taller_row_are_no_fault(book, tmp_path):
    changes = [
        (RUN, '(<col min="9" max="9" width=)"[^"]*"', r'\1"30"'),
        (RUN, '<row r="7" ht="[^"]*"', '<row r="7" ht="40"'),
    ]
    assert found(replaced(book, tmp_path / "a.xlsx", changes)) == []
