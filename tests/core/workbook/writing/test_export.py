import os
import re
import zipfile

import openpyxl
import pytest

from core.errors import Cancelled, FluebookError
from core.workbook.writing.writer import export_workbook
from tests import libreoffice
from tests.jobs import put
from tests.sample_form import filled_job
from tests.workbooks import exported, spot, summary_results, with_cells_changed, with_typed

AWKWARD = ["=1+1", "+49 30", "<b>x</b> & $x$", "Zoë Ørsted", "0012", "_x000D_", "http://localhost/", "TRUE"]


def cell_of(book, place):
    return book[place[0]][place[1]]


def test_inputs_are_plain_and_unlocked_and_results_live_and_stored(tmp_path):
    job = filled_job()
    path = exported(job, tmp_path / "book.xlsx")
    live, stored = openpyxl.load_workbook(path), openpyxl.load_workbook(path, data_only=True)
    assert live.active.title == "Summary"
    volume, mass = cell_of(live, spot(job, "status.volume")), cell_of(live, spot(job, "metals.mass", row="Pb"))
    assert (volume.value, volume.protection.locked) == (300, False)
    assert (mass.data_type, mass.protection.locked) == ("f", True)
    assert volume.fill.fgColor.rgb != mass.fill.fgColor.rgb
    assert cell_of(stored, spot(job, "metals.mass", row="Pb")).value == pytest.approx(0.2 * 300)
    non_detect = [cell_of(live, spot(job, "metals.reading", row="Cd", part=p)).value for p in ("mark", "entry")]
    assert non_detect == ["<", 0.001]
    assert [sheet.title for sheet in live if sheet.protection.password] == []
    assert [s.title for s in live if s.sheet_state == "visible" and not s.print_area] == []
    assert live[spot(job, "log.meter", row=1)[0]].print_title_rows
    assert [name for name in zipfile.ZipFile(path).namelist() if "vba" in name or "external" in name] == []


@pytest.mark.parametrize("text", AWKWARD)
def test_text_stays_text(tmp_path, text):
    job = filled_job()
    put(job, "status.sample_id", text)
    cell = cell_of(openpyxl.load_workbook(exported(job, tmp_path / "book.xlsx")), spot(job, "status.sample_id"))
    assert (cell.data_type, openpyxl.utils.escape.unescape(cell.value)) == ("s", text)


def test_a_failed_or_cancelled_export_leaves_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "book.xlsx"
    path.write_text("old")

    def cancel(share, doing):
        if doing.startswith("Writing"):
            raise Cancelled

    def open_elsewhere(*_):
        raise PermissionError(13, "Permission denied")

    with pytest.raises(Cancelled):
        export_workbook(filled_job(), path, cancel)
    monkeypatch.setattr(os, "replace", open_elsewhere)
    with pytest.raises(FluebookError, match=r"book\.xlsx"):
        export_workbook(filled_job(), path)
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("book.xlsx", "old")]


def formula(book, job, *cell, **options):
    return cell_of(book, spot(job, *cell, **options)).value


def test_a_formula_is_its_arithmetic_in_names_and_every_run_reads_alike(tmp_path):
    job = filled_job()
    book = openpyxl.load_workbook(exported(job, tmp_path / "book.xlsx"))
    mass = spot(job, "metals.mass", row="Pb")[1]
    assert {formula(book, job, "metals.concentration", run, "Pb") for run in (1, 2)} == {f"={mass}/(V_g*K_3)"}
    sheet, volume = spot(job, "gas.volume", 2)
    assert book[sheet].defined_names["V_g"].attr_text.replace("$", "") == f"'{sheet}'!{volume}"
    mark = spot(job, "metals.reading", row="Cd", part="mark")[1]
    assert formula(book, job, "metals.below", row="Cd") == f'={mark}="<"'
    beside = [cell.value for cell in book[sheet][cell_of(book, (sheet, volume)).row] if cell.value]
    assert beside[:2] == ["Gas volume", "V_g"]
    assert any("ΔV" in text for text in beside[2:] if not text.startswith("="))


def test_typed_arithmetic_stays_live_and_a_missing_input_is_an_error_and_never_zero(tmp_path):
    job = filled_job()
    put(job, "status.volume", "=312.5-12.5")
    put(job, "status.volume", None, run=2)
    path = exported(job, tmp_path / "book.xlsx")
    live, stored = openpyxl.load_workbook(path), openpyxl.load_workbook(path, data_only=True)
    assert (formula(live, job, "status.volume"), formula(stored, job, "status.volume")) == ("=312.5-12.5", 300)
    assert formula(stored, job, "status.volume", 2) == formula(stored, job, "metals.mass", 2, "Pb") == "#N/A"


def test_a_name_with_an_ampersand_keeps_its_page_header_and_the_draft_mark(tmp_path):
    job = filled_job()
    job.rename_run("run1", "P&G 1")
    put(job, "status.volume", None)
    with zipfile.ZipFile(exported(job, tmp_path / "book.xlsx")) as book:
        headers = re.findall("<oddHeader>(.*?)</oddHeader>", "".join(book.read(n).decode() for n in book.namelist()))
    assert "&amp;L&amp;9 P&amp;&amp;G 1&amp;R&amp;9&amp;BDRAFT" in headers


@libreoffice.needs_libreoffice
def test_the_comparison_with_libreoffice_can_fail_and_a_spoiled_input_withholds_the_summary(tmp_path):
    job = filled_job()
    path, mass = exported(job, tmp_path / "book.xlsx"), spot(job, "metals.mass", row="Pb")
    wrong = with_cells_changed(path, tmp_path / "wrong.xlsx", {mass: lambda c: c.replace("<v>60.0<", "<v>60.000001<")})
    typed = {"changed": 250, "blank": None, "typo": "3oo", "impossible": -300}
    spoiled = [with_typed(path, tmp_path / f"{n}.xlsx", {spot(job, "status.volume"): v}) for n, v in typed.items()]
    again, changed, *others = libreoffice.recalculated([wrong, *spoiled], tmp_path)
    assert libreoffice.disagreements(wrong, again) == [(*mass, 60.000001, 60)]
    assert {"Inputs changed since export"} == statuses(changed) - {"All inputs as exported"}
    assert len(summary_results(changed)) == len(summary_results(path)) == 3
    for book in others:
        assert {"An input is lacking or impossible"} == statuses(book) - {"All inputs as exported"}
        assert summary_results(book) == []


def statuses(path):
    values = libreoffice.stored_values(path).items()
    return {value for (_, cell), value in values if re.fullmatch("[A-W]1", cell) and "nput" in str(value)[:12]}


def test_in_si_a_result_and_a_measured_value_stand_beside_their_own_unit(tmp_path):
    job = filled_job()
    job.set_unit_system("SI")
    sheet = openpyxl.load_workbook(exported(job, tmp_path / "book.xlsx"), data_only=True)["Run 1"]
    rows = [[each for each in row[:23] if each is not None] for row in sheet.iter_rows(values_only=True)]
    found = [
        row[at - 1 : at + 1]
        for row in rows
        if row[:1] == ["Gas volume"]
        for at, each in enumerate(row)
        if each in ("ft³", "m³")
    ]
    metric = [pytest.approx(16 * 0.3048**3), "m³"]
    assert found == [[16, "ft³"], metric, metric]
