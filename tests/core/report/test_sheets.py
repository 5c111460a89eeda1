from core.jobs.address import find_cell
from core.report import export_sheet
from tests.core.report.reading import Pdf
from tests.jobs import put
from tests.sample_form import FORM, filled_job

SHEETS = {sheet.key: sheet for sheet in FORM.sheets}


def printed(job, key, folder, blank, run="run2"):
    export_sheet(job, SHEETS[key], run, folder / "sheet.pdf", blank)
    return Pdf(folder / "sheet.pdf")


def test_filled_sheet_has_its_runs_values_checks_and_notes(tmp_path):
    job = filled_job()
    job.set_note(find_cell(job, "log.meter", 2, 4), "Read twice")
    job.set_note(find_cell(job, "log.meter", 1, 4), "Of the other run")
    text = printed(job, "log", tmp_path, blank=False).text
    assert all(part in text for part in ("Log · Run 2", "117.000 91", "fail", "Read twice", "Checked by"))
    assert "116.000" not in text and "other run" not in text and "DRAFT" not in text


def test_filled_sheet_of_an_unfinished_job_is_a_draft(tmp_path):
    job = filled_job()
    put(job, "status.volume", None, 2)
    text = printed(job, "field", tmp_path, blank=False).text
    assert "DRAFT" in text and "Solution volume V ml missing" in text


def test_blank_log_fills_one_page_with_the_inputs_in_the_jobs_units(tmp_path):
    job = filled_job()
    job.set_unit(FORM.fields["log.temperature"], "run2", "°C")
    (page,) = printed(job, "log", tmp_path, blank=True).pages
    assert all(part in page for part in ("Meter reading", "°C", "Recorded by"))
    assert not any(part in page for part in ("°F", "117", "Volume so far", "DRAFT"))


def test_blank_sheet_has_boxes_to_tick_and_only_the_rows_in_use(tmp_path):
    job = filled_job()
    put(job, "blanks.wanted", False, row="Cd")
    assert "☐ Its limit ☐ Half" in printed(job, "job", tmp_path, blank=True).text
    assert "Pb Zn" in printed(job, "metals", tmp_path, blank=True).text
