import os
import zipfile

import openpyxl
import pytest

import forms
from core.errors import Cancelled, FluebookError
from core.workbook.writing.writer import export_workbook
from tests import libreoffice
from tests.jobs import put
from tests.sample_form import filled_job
from tests.workbooks import exported, spot, with_cells_changed, with_typed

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
    non_detect = [cell_of(live, spot(job, "metals.reading", row="Cd", part=p)).value for p in ("qualifier", "entry")]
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


@libreoffice.needs_libreoffice
def test_the_comparison_with_libreoffice_can_fail_and_a_blank_gives_no_number(tmp_path):
    job = filled_job()
    path, mass = exported(job, tmp_path / "book.xlsx"), spot(job, "metals.mass", row="Pb")
    wrong = with_cells_changed(path, tmp_path / "wrong.xlsx", {mass: lambda c: c.replace("<v>60.0<", "<v>60.000001<")})
    spoiled = [
        with_typed(path, tmp_path / f"{name}.xlsx", {spot(job, "status.volume"): value})
        for name, value in {"blank": None, "typo": "3oo", "impossible": -300}.items()
    ]
    again, *others = libreoffice.recalculated([wrong, *spoiled], tmp_path)
    assert libreoffice.disagreements(wrong, again) == [(*mass, 60.000001, 60)]
    for values in map(libreoffice.stored_values, others):
        assert mass not in values
        assert spot(job, "average.mean", row="Pb") not in values
        assert values[spot(job, "metals.mass", 2, "Pb")] == pytest.approx(0.4 * 300)


def test_no_printed_page_ends_between_a_less_than_sign_and_its_number(tmp_path):
    job = forms.example("m29")
    book = openpyxl.load_workbook(exported(job, tmp_path / "book.xlsx"))
    assert book[spot(job, "mercury.mass", row="3A")[0]].col_breaks.brk
    for sheet in book:
        for page_end in sheet.col_breaks.brk:
            last_column = [cell.value for (cell,) in sheet.iter_rows(min_col=page_end.id, max_col=page_end.id)]
            assert [text for text in last_column if text == "<" or '"<",""' in str(text)] == [], sheet.title
