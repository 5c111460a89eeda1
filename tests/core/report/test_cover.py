import re
from dataclasses import replace
from pathlib import Path

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from pypdf import PdfReader

import forms
from core import documents
from core.errors import FluebookError
from core.folders import user_folder
from core.inputs.state import Run
from core.jobs.address import find_cell
from core.jobs.job import Job
from core.model.fields import Text
from core.report import export_report, export_sheet
from core.report.letterhead import Letterhead, load_letterhead, save_letterhead
from core.report.typeset import scripts
from core.report.typeset import text as t
from tests.core.report.reading import Pdf, picture, pipe_job, report
from tests.jobs import put
from tests.judged_form import judged_job


def test_first_page_has_the_dates_and_the_result_beside_its_limit(tmp_path):
    first = report(judged_job(limit=3.5), tmp_path).pages[0]
    assert "Dates of the test 2026-03-01 to 2026-03-03" in first
    assert "Particulate 4.000 3.5 g/hr Does not meet 3.5 g/hr (Sample method §7)" in first
    assert "Emission rate g/hr 3 4 5 4.000" in first


def test_first_page_names_a_run_that_is_left_out_and_what_it_would_do(tmp_path):
    job = judged_job(rates=(3, 4, 9))
    put(job, "run.included", False, 3)
    put(job, "run.reason", "high", 3)
    first = report(job, tmp_path).pages[0]
    assert "Runs left out Run 3 (high)" in first
    assert "Counting it would fail the limit, with 5.333 g/hr" in first


def test_first_page_names_a_run_that_was_deleted_unless_that_was_undone(tmp_path):
    job = judged_job(rates=(3, 4, 9))
    job.user = "Analyst A"
    job.remove_run(job.add_run().id)
    before = job.state
    job.remove_run("run3")
    assert re.search(r"Runs deleted Run 3 [^.]*Analyst A.* 9 g/hr", report(job, tmp_path).pages[0])
    job.restore(before, "Undo")
    assert "Runs deleted" not in report(job, tmp_path).pages[0]


def test_deviation_is_a_reservation_and_the_failure_stays_in_the_record(tmp_path):
    job = judged_job()
    put(job, "setup.drift", 0.7)
    told = {"check": "setup.steady", "what": "Reweighed", "why": "Draught", "approved_by": "The agency"}
    for name, value in (told | {"approved_on": "2026-03-05"}).items():
        put(job, f"deviations.{name}", value, row=1)
    pdf = report(job, tmp_path)
    assert "Meets 4.1 g/hr (Sample method §7), with 1 reservation" in pdf.pages[0]
    assert "Reweighed (Draught), approved by The agency on 2026-03-05" in pdf.pages[0]
    assert "0.7 mg; allowed: at most 0.5 mg. Covered by deviation 1" in pdf.text


def test_method_29_is_worked_for_a_metal_that_has_a_limit_and_keeps_a_qualifier(tmp_path):
    job = forms.example("m29")
    put(job, "front.reading", "0.368 J", 1, "Pb")
    pdf = report(job, tmp_path)
    worked = pdf.text.partition("Each result is followed")[2]
    assert re.search(r"0\.368 × 1 × 300 = 110\.4 µg", worked) and "0.368 J µg/ml (entered)" in worked
    assert " Ba " not in worked
    assert "Qualified readings 1 in all. J: Run 1" in pdf.pages[0]
    assert re.search(r"Start of sampling \d\d:\d\d", pdf.pages[0])
    assert "J: the laboratory's qualifier" in pdf.text


def test_letterhead_is_kept_on_the_pc_and_heads_the_report_on_its_paper(tmp_path):
    job = pipe_job(tmp_path)
    logo = picture(tmp_path / "logo.png", (90, 30))
    save_letterhead(Letterhead("Simulated & Co", "1 Made-up Road\nNowhere", paper="A4").with_logo(logo))
    pdf = report(job, tmp_path)
    assert pdf.pages[0].startswith("Simulated & Co 1 Made-up Road Nowhere")
    assert [each.image.size for each in pdf.reader.pages[0].images] == [(90, 30)]
    assert {(round(page.mediabox.width), round(page.mediabox.height)) for page in pdf.reader.pages} == {(595, 842)}
    export_sheet(job, job.form.sheets[0], None, tmp_path / "sheet.pdf")
    assert round(Pdf(tmp_path / "sheet.pdf").reader.pages[0].mediabox.height) == 842
    documents.export(job, tmp_path / "other.pdf", paper="letter")
    assert Pdf(tmp_path / "other.pdf").reader.pages[0].mediabox.height == 792


@pytest.mark.parametrize(("content", "why"), [("{", "cannot be read"), ('{"format": 2}', "a newer Fluebook")])
def test_letterhead_that_cannot_be_used_is_named(content, why):
    (user_folder() / "letterhead.json").write_text(content)
    with pytest.raises(FluebookError, match=f"letterhead.json: .*{why}"):
        load_letterhead()


def test_unknown_paper_and_a_logo_that_is_no_picture_are_refused():
    with pytest.raises(FluebookError, match="Letter or A4"):
        Letterhead().on_paper("legal")
    with pytest.raises(FluebookError, match="not a PNG or JPEG"):
        Letterhead().with_logo(Path(__file__))


@pytest.fixture
def made_up_font(tmp_path, monkeypatch):
    """The PC's only font: 中 is a square of 0.8 em, א one of 0.2 em and ב one of 0.5 em."""
    sizes = {"中": 800, "א": 200, "ב": 500}
    glyphs = {}
    for name, size in {".notdef": 1, **{f"u{ord(letter)}": size for letter, size in sizes.items()}}.items():
        pen = TTGlyphPen(None)
        pen.moveTo((0, 0))
        for corner in ((0, size), (size, size), (size, 0)):
            pen.lineTo(corner)
        pen.closePath()
        glyphs[name] = pen.glyph()
    font = FontBuilder(1000, isTTF=True)
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap({ord(letter): f"u{ord(letter)}" for letter in sizes})
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics(dict.fromkeys(glyphs, (1000, 0)))
    font.setupHorizontalHeader(ascent=900, descent=-100)
    font.setupNameTable({"familyName": "Squares", "styleName": "Regular"})
    font.setupOS2()
    font.setupPost()
    font.save(tmp_path / "squares.ttf")
    caches = (scripts._faces, scripts.font_for, scripts.outline, t._font_of, t._unit_width)
    monkeypatch.setattr("matplotlib.font_manager.findSystemFonts", lambda: [str(tmp_path / "squares.ttf")])
    for each in caches:
        each.cache_clear()
    yield
    for each in caches:
        each.cache_clear()


def test_name_in_another_script_is_drawn_in_the_pcs_font_and_can_be_searched(made_up_font, tmp_path):
    job = pipe_job(tmp_path)
    put(job, "lab.name", "Lab 中中 한")
    pdf = report(job, tmp_path)
    assert "Lab 中中 [U+D55C]" in pdf.pages[0]
    assert b"1.800 0.800 l" in pdf.reader.pages[0].get_contents().get_data()  # the second square's corner


def test_right_to_left_script_starts_at_the_right(made_up_font):
    corners = scripts.outline("אב")[0]
    assert "0.500 0.500 l" in corners and "1.200 0.200 l" in corners


@pytest.mark.parametrize("odd", ["W" * 40_000, "a\ud800\x07\x00\u202e\U0010ffff\n" * 20], ids=["long", "unprintable"])
def test_odd_text_in_every_place_is_printed_on_few_pages(odd, tmp_path):
    job: Job = judged_job()
    with job.unrecorded():
        job.restore(replace(job.state, runs=(Run("run1", odd[:60]), *job.runs[1:])), "As a job file may name it")
        put(job, "run.included", False)
        for field in job.form.entries:
            if isinstance(field, Text):
                put(job, field.key, odd, row=1 if field.table is job.form.deviations else None)
        job.set_note(find_cell(job, "sampling.rate", 1), odd)
    export_report(job, tmp_path / "odd.pdf", letterhead=Letterhead(odd, odd))
    pages = PdfReader(tmp_path / "odd.pdf").pages
    assert any("Particulate 4.500" in " ".join(page.extract_text().split()) for page in pages[:2])
    assert len(pages) < 150


def test_first_page_keeps_its_signatures_however_many_runs_there_are(tmp_path):
    job = judged_job()
    for number in range(12):
        job.copy_run("run1", f"The north stack on day {number}")
    pdf = report(job, tmp_path)
    assert "Meets 4.1 g/hr" in pdf.pages[0] and "Reviewed by" in pdf.pages[0]
    assert "Emission rate g/hr 3 4 5" in pdf.pages[1]


def test_history_gives_every_change_and_first_entries_in_one_line(tmp_path):
    job = judged_job()
    put(job, "sampling.rate", 2.5, 3)
    history = report(job, tmp_path).text.rpartition("History")[2]
    assert re.search(r"\d+ first entries", history) and "Sample label S" not in history
    assert "Run 3 · Sampling · Emission rate 5 g/hr 2.5 g/hr" in history
