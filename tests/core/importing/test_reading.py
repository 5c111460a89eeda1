"""Each shape of table, and each way in which one can be misread."""

import io
import re
import zipfile
from datetime import datetime, time

import pytest

from core.errors import Cancelled, FluebookError
from core.importing import reading
from core.importing.description import document
from core.importing.files import source, workbook_rows
from core.importing.options import Question
from core.importing.reading import read_data_file
from core.importing.tables import body
from tests.core.importing.files import CAMPBELL, LABVIEW, LEMS, LOG, SHAPES_FOLDER, read, said, values, workbook, write

CLEAN = {"min": [0, 1, 2], "Scale": [6.25, 6.1, 5.85], "Flue": [210.5, 211, 212.5]}
ROWS = "0,6.25,210.5\n1,6.1,211\n2,5.85,212.5\n"
PLAIN = "min,Scale,Flue\n" + ROWS


def units(data):
    return [each["unit"] for each in document(data)["columns"]]


def elapsed(data):
    return document(data)["elapsed_seconds"]


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        "Stove test\nOperator,A\n\n# a comment, with commas, in it\n" + PLAIN,
        "min,Scale,Flue\nmin,kg,°C\n" + ROWS,
        "min,kg,°C\nmin,Scale,Flue\n" + ROWS,
        PLAIN.replace("\n", "\n\n,,\n"),
        PLAIN + "Average,6.07,211.3\n\nPrinted 2026-03-14\n",
        PLAIN + "Run 1 average,6.07,211.3\n",
        PLAIN.replace("1,6.1", "min,Scale,Flue\n1,6.1"),
        "min,Scale,Flue\n0,6.25,210.5\nmin,Flue,Scale\n1,211,6.1\n2,212.5,5.85\n",
        "sep=;\n" + PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace(",", "    "),
        PLAIN.replace("\n", ",\r"),
        PLAIN.replace("6.25", "６．２５").replace("6.1", '="6.1"').replace("5.85", "585e-2"),
        PLAIN.encode("utf-16-be"),
        PLAIN + "\0" * 40,
        PLAIN.replace("Flue\n", "Flue\n---,---,---\n"),
        workbook(Notes=[["Nothing here"]], Data=[["Title"], [], list(CLEAN), *zip(*CLEAN.values(), strict=True)]),
    ],
    ids=lambda content: "",
)
def test_an_ordinary_file_gives_what_a_clean_one_does(tmp_path, content):
    assert values(read(tmp_path, content, "named.xls")) == CLEAN


def test_what_is_left_out_is_named_by_row(tmp_path):
    data = read(tmp_path, "Stove test\n" + PLAIN + "Average,6.07,211.3\n")
    assert data.table.rows.tolist() == [3, 4, 5]
    assert "above the headings: row 1" in said(data) and "as totals or averages: row 6" in said(data)


def test_a_block_of_settings_is_not_taken_for_the_log(tmp_path):
    settings = "Channel,Gain,Offset,Range\n" + "".join(f"{n},1.5,0.2,100\n" for n in range(1, 7))
    data = read(tmp_path, f"{settings}\n{PLAIN.replace('min', 'Time (s)')}")
    assert values(data)["Scale"] == CLEAN["Scale"] and "above the headings: rows 2–7" in said(data)


def test_campbell(tmp_path):
    data = read(tmp_path, CAMPBELL)
    found = values(data)
    assert (found["Flue_Avg"], found["Scale"]) == ([210.5, None, None, 214.25], [6.25, 6.1, None, 5.7])
    assert found["RECORD"] == [7998, 7999, 8000, 8001]
    assert (units(data)[2:], elapsed(data)) == (["°C", "kg"], [0, 60, 120, 180])
    assert "marked as bad (“NAN”): rows 6–7" in said(data)


def test_labview_with_its_time_in_the_header(tmp_path):
    data = read(tmp_path, LABVIEW.encode("latin-1"))
    found = values(data)
    assert (found["X_Value"], found["Balança"]) == ([10, 12.5, 15], [6.25, 6.125, 6])
    assert units(data)[:3] == ["s", "°C", "kg"]


def test_labviews_own_times_outrank_its_step(tmp_path):
    text = LABVIEW.replace("\t210", "0,0\t210").replace("\t211", "0,4\t211").replace("\t212", "3,1\t212")
    assert elapsed(read(tmp_path, text)) == [0, 0.4, 3.1]


def test_lems(tmp_path):
    data = read(tmp_path, LEMS)
    assert (data.format, units(data), elapsed(data)) == ("LEMS log", ["", "s", "ppm", "°C", "°C"], [0, 1, 2])
    assert (values(data)["CO"], values(data)["TC2"]) == ([-3.18, 12.5, None], [None] * 3)


@pytest.mark.parametrize("mark", ["NaN", "-9999", "#N/A", "OL", "---", "9.9E+37", "1O.2", "1.2.3", "1400 g"])
def test_a_bad_value_is_a_gap_that_is_named(tmp_path, mark):
    data = read(tmp_path, PLAIN.replace("6.1", mark).replace("Scale", "Scale (kg)"))
    assert values(data)["Scale (kg)"] == [6.25, None, 5.85]
    assert "has 1 gap" in said(data) and "row 3" in said(data)


def test_a_number_that_may_be_a_mark_is_pointed_out_until_it_is_declared(tmp_path):
    text = PLAIN.replace("211", "9999")
    assert "has 9999 in row 3" in said(read(tmp_path, text))
    assert values(read(tmp_path, text, bad_values=(9999,)))["Flue"] == [210.5, None, 212.5]


@pytest.mark.parametrize(
    "stamps",
    [
        ("23:59:30", "00:00:30"),
        ("11:59:30 PM", "12:00:30 AM"),
        ("12:59:30", "1:00:30"),
        ("2026-03-14T23:59:30Z", "2026-03-15T00:00:30Z"),
        ("2026-03-29T01:59:30+01:00", "2026-03-29T03:00:30+02:00"),
        ("3/14/2026 11:59 PM", "3/15/2026 12:00 AM"),
        ("12.03.2026 23:59:30", "13.03.2026 00:00:30"),
        ("14-Mar-26 09:30", "14-Mar-26 09:31"),
        ("26/03/17 23:59:30", "26/03/18 00:00:30"),
        ("17.03.26 23:59:30", "18.03.26 00:00:30"),
        ("11:59:30:125", "12:00:30:125"),
        ("2026/3/17 上午 11:59:30", "2026/3/17 下午 12:00:30"),
        ("오후 11:59:30", "오전 12:00:30"),
        ("17.03.2026 12:59:30 nachm.", "17.03.2026 1:00:30 nachm."),
        ("46095.5", "46095.500694444"),
        ("1773480600", "1773480660"),
    ],
    ids=lambda stamps: stamps[0],
)
def test_a_minute_in_the_usual_spellings(tmp_path, stamps):
    assert elapsed(read(tmp_path, f"Time,Scale\n{stamps[0]},6.25\n{stamps[1]},6.1\n")) == [0, 60]


def test_a_workbooks_own_dates_times_and_formulas(tmp_path):
    rows = [["Date", "Time", "Scale"], [datetime(2026, 3, 4), time(23, 59), 1.234]]
    data = read(tmp_path, workbook(Log=[*rows, [datetime(2026, 3, 5), time(0, 1), "=C2*2"]]))
    assert (elapsed(data), values(data)["Scale"]) == ([0, 120], [1.234, 2.468])
    assert "no result for 1 formula" in said(data)


@pytest.mark.parametrize(("formula", "cause"), [("Cal!A1:A2", "CAL!A1 holds #N/A"), ("Gone!A1:A2", "no sheet GONE")])
def test_a_formula_that_uses_an_error_is_a_gap_with_its_cause(tmp_path, formula, cause):
    rows = [["min", "n", "Scale"], [0, 1, 6.25], [1, 2, f"=C2+SUM({formula})"], [2, 3, "=IFERROR(C3,5.5)"]]
    data = read(tmp_path, workbook(Log=rows, Cal=[["#N/A"], [2]]), sheet="Log")
    assert values(data)["Scale"] == [6.25, None, 5.5] and cause in said(data)


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_excel_97_and_opendocument(tmp_path, kind):
    content = (SHAPES_FOLDER / f"workbook.{kind}").read_bytes()
    found = [(r.row, r.analyte, r.below, r.value) for r in read(tmp_path, content).lab.results]
    assert found == [(4, "Cd", False, 0.0412), (4, "Pb", False, 0.377), (5, "Cd", True, 0.002), (5, "Pb", False, 1.234)]
    log = read(tmp_path, content, sheet="Log")
    assert (elapsed(log), values(log)["Scale (kg)"]) == ([0, 120], [6.25, 6.125])


def test_percentages_and_errors_in_excel_97(tmp_path):
    data = read(tmp_path, (SHAPES_FOLDER / "formats.xls").read_bytes())
    assert values(data)["O2"] == [20.9, None, 15.5] and "#N/A" in said(data)


def test_percentages_and_errors_in_opendocument(tmp_path):
    def row(*cells, times=1):
        return f'<table:table-row table:number-rows-repeated="{times}">{"".join(cells)}</table:table-row>'

    def cell(kind, value, shown, more=""):
        value = f'office:value="{value}"' if kind != "string" else more
        return f'<table:table-cell office:value-type="{kind}" {value}><text:p>{shown}</text:p></table:table-cell>'

    rows = [
        row(cell("string", "", "n"), cell("string", "", "O2")),
        row(cell("float", 1, 1), cell("percentage", 0.209, "20.9%"), times=2),
        row(cell("float", 2, 2), cell("string", "", "#N/A", 'table:formula="of:=NA()" office:string-value=""')),
        row(cell("float", 3, 3), cell("percentage", 0.155, "15.5%")),
    ]
    stream = io.BytesIO()
    with zipfile.ZipFile(SHAPES_FOLDER / "workbook.ods") as model, zipfile.ZipFile(stream, "w") as package:
        for name in model.namelist():
            table = f'<table:table table:name="Log">{"".join(rows)}</table:table>'.encode()
            package.writestr(name, re.sub(rb"(?s)<table:table .*</table:table>", table, model.read(name)))
    data = read(tmp_path, stream.getvalue())
    assert values(data)["O2"] == [20.9, 20.9, None, 15.5] and "#N/A" in said(data)


def test_the_clipboard_is_read_as_a_file_is():
    data = read_data_file(source.Pasted(PLAIN.replace(",", "\t").replace("\n", "\r\n")))
    assert (data.source.name, values(data)) == ("Clipboard", CLEAN)


def test_a_table_that_is_too_large_is_refused_before_its_rows_are_read(tmp_path, monkeypatch):
    monkeypatch.setattr(body.Body, "read", lambda *_: pytest.fail("the rows were read"))
    monkeypatch.setattr(reading, "MOST_CELLS", 8)
    with pytest.raises(FluebookError, match="cells; split it"):
        read(tmp_path, PLAIN)
    monkeypatch.setattr(workbook_rows, "MOST_ROWS", 2)
    with pytest.raises(FluebookError, match="rows; split it"):
        read(tmp_path, workbook(Log=[list(CLEAN), *zip(*CLEAN.values(), strict=True)]))


TWO_SHEETS = workbook(One=[["n", "x"], [0, 1], [1, 2]], Two=[["n", "x"], [0, 3], [1, 4]])


@pytest.mark.parametrize(
    ("content", "option", "cause", "answers"),
    [
        ("n\tx\n0\t1,234\n1\t2,345\n", "decimal", "row 2, column “x”: “1,234”", {".": 1234, ",": 1.234}),
        ("n;x\n0;1.234\n1;2.345\n", "decimal", "could be 1234 or 1.234", {".": 1.234, ",": 1234}),
        ("x,n\n03/04/2026,1\n03/04/2026,2\n", "dates", "03/04/2026",
         {"mdy": "2026-03-04 00:00:00", "dmy": "2026-04-03 00:00:00"}),
        ("x,n\n26/03/17,1\n26/03/17,2\n", "dates", "26/03/17",
         {"ymd": "2026-03-17 00:00:00", "dmy": "2017-03-26 00:00:00"}),
        ("# 0,.5\nn,x\n0,10\n1,12\n", "multipliers", "row 1 looks like", {"apply": 5, "ignore": 10}),
        ("x,n\n0:30,1\n1:00,2\n", "clock", "“0:30”", {"h:mm": "00:30:00", "m:ss": "00:00:30"}),
        ("n,x\n0,1,5\n1,2\n2,3\n", "odd_rows", "line 2 has 3 cells", {"skip": 2, "keep": 1}),
        (TWO_SHEETS, "sheet", "several sheets", {"One": 1, "Two": 3}),
    ],
    ids=["comma", "point", "dates", "year", "multipliers", "clock", "odd rows", "sheet"],
)  # fmt: skip
def test_what_has_two_readings_is_asked(tmp_path, content, option, cause, answers):
    with pytest.raises(Question, match=cause) as asked:
        read(tmp_path, content)
    assert (asked.value.option, set(asked.value.choices)) == (option, set(answers))
    assert {answer: values(read(tmp_path, content, **{option: answer}))["x"][0] for answer in answers} == answers


@pytest.mark.parametrize("other", ["0\t0.5\t1", "0\t1\t0.5"], ids=["row", "column"])
def test_thousands_that_only_other_cells_prove_are_pointed_out(tmp_path, other):
    data = read(tmp_path, f"n\tx\ty\n{other}\n1\t1,002\t2\n")
    assert values(data)["x"][1] == 1002
    assert "row 3, column “x”: 1,002 is read as 1002" in said(data)


def test_a_short_row_is_named(tmp_path):
    assert "Fewer cells than other rows, read from the left: row 5" in said(read(tmp_path, PLAIN + "3,5.5\n4,5,6\n"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (" \n", "is empty"),
        ("min,Scale\n", "no table"),
        (b"%PDF-1.7", "is a PDF"),
        (b"\xd0\xcf\x11\xe0....", "Excel 97"),
        (b"PK\x03\x04 not a package", "is damaged"),
        (bytes(range(256)) * 4, "neither text nor"),
        ("<html><table></table></html>", "web page"),
        (PLAIN.replace("6.25", '"6.25'), "line 2: a quotation mark"),
        ("min,Scale\nmin,kg\n0,1.5\n1,1.4\nmin,lb\n2,3.1\n", "row 5: the unit of “Scale” changes"),
    ],
    ids=lambda each: each[:12] if isinstance(each, str) and each.isprintable() else "",
)
def test_what_cannot_be_read_is_refused_with_its_cause(tmp_path, content, cause):
    with pytest.raises(FluebookError, match=f"data.csv: .*{cause}"):
        read(tmp_path, content)


def test_a_file_over_200_mb_is_refused_unread(tmp_path, monkeypatch):
    path = tmp_path / "large.csv"
    with path.open("wb") as file:
        file.truncate(200 * 2**20 + 1)
    monkeypatch.setattr(type(path), "read_bytes", lambda _: pytest.fail("it was read"))
    with pytest.raises(FluebookError, match="the limit is 200 MB"):
        read_data_file(path)


def test_far_too_many_lines_are_refused_before_any_is_parsed(tmp_path):
    with pytest.raises(FluebookError, match="has 1,100,001 lines, and the limit is 1,000,000 rows"):
        read(tmp_path, "a,b\n" + "1,2\n" * 1_100_000)


def test_the_limit_on_rows_is_exact(tmp_path, monkeypatch):
    monkeypatch.setattr(body, "MOST_ROWS", 3)
    assert len(read(tmp_path, PLAIN).table) == 3
    with pytest.raises(FluebookError, match="more than 3 rows"):
        read(tmp_path, PLAIN + "3,5.5,213\n")


def test_too_many_columns(tmp_path):
    with pytest.raises(FluebookError, match="more than 2,000 columns"):
        read(tmp_path, ("1.5," * source.MOST_COLUMNS + "1\n") * 3)


def test_a_workbook_that_unpacks_too_far(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook_rows, "MOST_UNPACKED_BYTES", 2**20)
    path = write(tmp_path, TWO_SHEETS)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as package:
        package.writestr("xl/padding.xml", b" " * 2**21)
    with pytest.raises(FluebookError, match="unpacks to 2 MB, and the limit is 1 MB"):
        read_data_file(path)


def test_reading_can_be_cancelled(tmp_path):
    def cancel(share, doing):
        raise Cancelled

    with pytest.raises(Cancelled):
        read_data_file(write(tmp_path, LOG), None, cancel)
