"""What Excel asks of a file, since none is at hand: the Office Open XML schema, and its published limits."""

import re
import zipfile
from itertools import pairwise
from xml.sax.saxutils import unescape

from openpyxl.utils import range_boundaries
from openxml_audit import OpenXmlValidator

from tests.libreoffice import rewrite

_REFERENCE = re.compile(r"[A-Z]{1,3}\d+|[RC]\d*|R\d*C\d*", re.IGNORECASE)
_ROWS_VALIDATED = 40
_EXCEL_2016 = (
    "ABS AND AVERAGE COUNT COUNTA COUNTIF EDATE EXP IF IFERROR INDEX INT ISERROR ISNA ISNUMBER ISTEXT LARGE LEN "
    "LN LOG10 MATCH MAX MIN MOD NA NOT OR PI ROUND ROW SMALL SQRT STDEV SUM SUMPRODUCT TINV"
)


def schema_faults(path, scratch):
    """The validator takes a minute for the examples' logs, whose later rows are written as their first are."""

    def shortened(_, xml):
        rows = xml.split("<row ")
        is_log = 'orientation="landscape"' in xml and len(rows) > 2 * _ROWS_VALIDATED
        return "<row ".join(rows[:_ROWS_VALIDATED] + rows[-1:]) if is_log else xml

    return [str(error) for error in OpenXmlValidator().validate(rewrite(path, scratch, shortened)).errors]


def limit_faults(path):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist() if name.endswith(".xml")}
    book, faults = parts["xl/workbook.xml"], []
    tabs = [unescape(name) for name in re.findall('<sheet name="([^"]*)"', book)]
    faults += [f"tab {tab}" for tab in tabs if len(tab) > 31 or re.search(r"[][:*?/\\]|^'|'$", tab)]
    names = re.findall(r'<definedName name="(?!_xlnm)([^"]*)"( localSheetId="\d+")?', book)
    faults += [f"name {n}" for n, _ in names if _REFERENCE.fullmatch(n) or not re.fullmatch(r"[A-Za-z_]\w{0,254}", n)]
    faults += ["two names differ only in case"] * (len({(n.lower(), scope) for n, scope in names}) < len(names))
    faults += ["too many styles"] * (parts["xl/styles.xml"].count("<xf ") > 65_490)
    for name, xml in parts.items():
        if name.startswith("xl/worksheets/sheet"):
            faults += [f"{name}: {fault}" for fault in _sheet_faults(xml)]
    return faults


def _sheet_faults(xml):
    for formula in set(map(unescape, re.findall("<f[^>/]*>([^<]+)</f>", xml))):
        bare = re.sub(r'"[^"]*"|\'[^\']*\'', "", formula)
        depth = max(
            bare[: found.end()].count("(") - bare[: found.end()].count(")") for found in re.finditer(r"\(|$", bare)
        )
        texts = re.findall('"([^"]*)"', formula)
        unknown = set(re.findall(r"([A-Za-z_.\d]+)\(", bare)) - set(_EXCEL_2016.split())
        if len(formula) > 8191 or depth > 64 or bare.count(",") > 254 or unknown or max(map(len, ["", *texts])) > 255:
            yield f"formula {formula[:80]}"
    for text in map(unescape, re.findall("<t[ >][^<]*", xml)):
        if len(text.partition(">")[2]) > 32_767 or text.count("\n") > 253:
            yield "a text is too long"
    for text in re.findall('<odd(?:Header|Footer)>([^<]*)| error="([^"]*)"', xml):
        if len(unescape("".join(text))) > 255:
            yield "a header or a message is too long"
    if xml.count("<brk ") > 1026 or any(float(height) > 409 for height in set(re.findall(' ht="([^"]*)"', xml))):
        yield "too many page breaks, or too tall a row"
    merged = sorted(
        (top, left, right) for left, top, right, _ in map(range_boundaries, re.findall('<mergeCell ref="([^"]*)"', xml))
    )
    if any(one[0] == other[0] and one[2] >= other[1] for one, other in pairwise(merged)):
        yield "merged cells overlap"
    arrays = {range_boundaries(cell)[1::-1] for cell in re.findall('t="array" ref="([^"]*)"', xml)}
    if arrays & {each[:2] for each in merged}:
        yield "an array formula stands in a merged cell"
