import re
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from core.errors import Cancelled, FluebookError
from core.inputs.entries import Origin
from core.jobs.address import find_cell
from core.jobs.attachments import attach, detach
from core.jobs.fingerprint import fingerprint
from core.jobs.job import Job
from core.jobs.signing import sign_off
from core.jobs.stored_results import current_results
from core.report import export_report
from core.version import VERSION
from tests import sample_form
from tests.core.report.reading import FORM, log, picture, pipe_job, report
from tests.jobs import put, put_column

AWKWARD = "<b>Müller</b> & $x$ =1+1 a_b CO2 (µ≤Δ) \\n %s"


@pytest.fixture
def job(tmp_path):
    return pipe_job(tmp_path)


@pytest.fixture(scope="module")
def complete(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    job = pipe_job(folder)
    return job, report(job, folder)


def test_every_page_is_numbered_and_names_the_lab_the_program_and_the_inputs(complete):
    job, pdf = complete
    for number, page in enumerate(pdf.pages, 1):
        assert f"Page {number} of {len(pdf.pages)}" in page
        assert all(part in page for part in ("Simulated laboratory", VERSION, fingerprint(job)))
        assert "DRAFT" not in page
    assert all(part in pdf.pages[0] for part in ("Prepared by", "Reviewed by", "Signature", "Not signed off"))


def test_plot_of_each_run_is_drawn(complete):
    # The speeds are 10 to 30 ft/min in one run and 20 to 60 in the other, and each has an axis to fit.
    assert re.search(r"Run 1 ft/min [\d. ]+ Time \(min\) 5 10 15 20 25 30 35 ", complete[1].text)
    assert re.search(r"Run 2 ft/min [\d. ]+ Time \(min\) 10 20 30 40 50 60 70 ", complete[1].text)


def test_contents_give_each_sections_page(complete):
    pdf = complete[1]
    sections = [entry for entry in pdf.reader.outline if not isinstance(entry, list)][1:]
    assert len(sections) >= 8
    for entry in sections:
        page = pdf.pages[pdf.reader.get_destination_page_number(entry)]
        assert entry.title in page
        assert pdf.page_after(entry.title) == page


@pytest.mark.parametrize(
    ("clause", "content"),
    [
        ("§4", "How it was measured. With a tape."),
        ("§5", "Drawing 1. The pipe from above"),
        ("§6", "Speed in the pipe Run 1"),
        ("§7", "It holds for this pipe alone."),
        ("§8", "Pipe method, Eq. 1"),
    ],
)
def test_index_gives_each_items_page(complete, clause, content):
    assert content in complete[1].page_after(f"Pipe method {clause} ")


def test_worked_calculation_has_symbols_numbers_result_and_citation(complete):
    text = complete[1].text.replace(" ", "")
    assert "Pipemethod,Eq.1Ap=π×Dp24=π×224=3.142ft²DpDiameter2ft(entered)" in text
    assert "Pipemethod,Eq.2Q=mean(v)×Ap=10+20+303×3.14159=62.83cfm" in text


def test_failed_check_is_told_with_what_was_measured_and_allowed_and_no_advice(complete):
    # 40 ft/min × π ft² = 125.7 cfm
    assert "1 passed, 1 failed" in complete[1].pages[0]
    assert "125.7 cfm; allowed: at most 100 cfm fail Departs from the method" in complete[1].text
    assert "at most 100 cfm pass 62.83 cfm fail 125.7 cfm" in complete[1].text
    assert "Repeat the run" not in complete[1].text


def test_uncertainty_is_stated_with_its_budget(complete):
    # 1 % of the diameter is 2 % of the flow: 1.26 cfm.
    text = complete[1].text
    assert "62.8 ± 1.3 cfm ± 2.0 %" in text
    assert "Diameter ± 1.3 cfm 100.0 %" in text
    assert re.search("Counted as exact.*Speed", text)


def test_missing_item_makes_every_page_a_draft(job, tmp_path):
    detach(job, job.state.attachments[0])
    pdf = report(job, tmp_path)
    assert all("DRAFT" in page for page in pdf.pages)
    assert "1 missing report item" in pdf.pages[0]
    assert "Sketch of the pipe No drawing is attached. Pipe method §5 MISSING" in pdf.text


def test_missing_and_invalid_inputs_are_named_and_give_no_result(job, tmp_path):
    put(job, "pipe.diameter", "two")
    put(job, "lab.name", None)
    pdf = report(job, tmp_path)
    assert "1 invalid input, 1 missing input" in pdf.pages[0]
    assert all(part in pdf.text for part in ("two (invalid)", "Laboratory is missing", "No value."))
    assert "62.83" not in pdf.text


def test_run_that_is_left_out_is_reported_with_its_reason_and_not_worked(job, tmp_path):
    put(job, "run.included", False, 1)
    put(job, "run.reason", "The probe slipped.", 1)
    pdf = report(job, tmp_path)
    assert "Runs left out Run 1 (The probe slipped.)" in pdf.pages[0]
    assert all(part in pdf.text for part in ("Left out: The probe slipped.", "62.83", "with the numbers of Run 2"))


def test_text_comes_out_as_typed(job, tmp_path):
    put(job, "lab.name", f"lab {AWKWARD}")
    put(job, "pipe.story", f"story {AWKWARD}")
    put(job, "run.remarks", f"remark {AWKWARD}")
    job.rename_run("run1", "$x^$ <i>é")
    job.set_note(find_cell(job, "pipe.diameter"), f"note {AWKWARD}")
    attach(job, picture(tmp_path / "other.png", colour="red"), f"caption {AWKWARD}")
    sign_off(job, "Reviewer É", f"comment {AWKWARD}")
    pdf = report(job, tmp_path)
    for where in ("lab", "story", "remark", "note", "caption", "comment"):
        assert f"{where} {AWKWARD}" in pdf.text
    assert "Speed in the pipe $x^$ <i>é" in pdf.text
    assert "Signed off by Reviewer É" in pdf.pages[0]


def test_text_longer_than_a_page_is_printed_whole(job, tmp_path):
    with job.unrecorded():
        put(job, "pipe.story", " ".join(f"s{n}" for n in range(2000)))
        job.set_note(find_cell(job, "pipe.diameter"), " ".join(f"n{n}" for n in range(2000)))
    text = report(job, tmp_path).text
    for letter in "sn":
        assert re.findall(rf"\b{letter}(\d+)\b", text) == [str(n) for n in range(2000)]


def test_record_holds_edits_imported_files_and_moved_results(job, tmp_path):
    job.user = "Analyst A"
    origin = Origin("logger.csv", "ab" * 32, np.array([2, 3, 4]))
    job.set_column(log.speed, "run1", [11, 20, 29], origin=origin)
    with job.editing("Correct", "Misread tape"):
        put(job, "pipe.diameter", 2.5)
    stored = current_results(job)
    stored.values[""]["pipe.area"][""] = 4.0
    job.keep(replace(job.record, results=replace(stored, state=job.state)))
    text = report(job, tmp_path).text
    assert re.search(r"Analyst A Correct Pipe · Diameter 2 ft 2.5 ft Misread tape", text)
    assert f"logger.csv {'ab' * 32} Run 1 · Log" in text
    assert "Pipe · Area 4 ft² 4.9087 ft²" in text


def test_options_readings_and_unconfirmed_constants(tmp_path):
    job = sample_form.filled_job()
    put(job, "setup.non_detects", "half")
    text = report(job, tmp_path).text
    assert "A non-detect counts as Half" in text
    assert "§2 The limit includes its end point." in text
    assert re.search("Made-up factor K 2.5 Sample method §1 Not confirmed", text)
    assert "Lead †" in text and "† Rests on a constant" in text
    job.set_checked(sample_form.setup.factor, True)
    text = report(job, tmp_path).text
    assert "Checked by the laboratory" in text and "Lead †" not in text


def test_conversion_of_units_is_worked(job, tmp_path):
    put(job, "pipe.diameter", "24 in")
    assert "Dp=Dp(inin)12=2412=2ft" in report(job, tmp_path).text.replace(" ", "")


def test_raw_data_has_every_reading_once_and_in_order(job, tmp_path):
    with job.unrecorded():
        put_column(job, "log.minute", range(1500))
        put_column(job, "log.speed", [7000.25 + n if n != 700 else None for n in range(1500)])
    without, full = report(job, tmp_path).text, report(job, tmp_path, raw_data=True).text
    assert "8400.25" not in without and "not printed in this copy" in without
    rows = re.findall(r"\b(\d+) (\d+) (\d{4}\.25|missing)", full.rpartition("Raw data")[2])
    assert rows == [(str(n + 1), str(n), f"{7000.25 + n}" if n != 700 else "missing") for n in range(1500)]


def test_drawings_are_upright_and_on_white(job, tmp_path):
    turned = Image.Exif()
    turned[0x0112] = 6
    attach(job, picture(tmp_path / "photo.jpg", (300, 100), exif=turned))
    attach(job, picture(tmp_path / "clear.png", (70, 50), "RGBA", (0, 0, 0, 0)))
    attach(job, picture(tmp_path / "deep.png", (60, 50), "I;16", 128 * 256))
    images = {each.image.size: each.image for page in report(job, tmp_path).reader.pages for each in page.images}
    assert (100, 300) in images
    assert images[70, 50].getpixel((5, 5)) == (255, 255, 255)
    assert images[60, 50].getpixel((5, 5)) == (128, 128, 128)


def test_progress_rises_and_a_cancel_leaves_the_old_file(job, tmp_path):
    folder = tmp_path / "out"
    folder.mkdir()
    (folder / "old.pdf").write_bytes(b"old")
    shares = []

    def progress(share, doing):
        shares.append(share)
        if share >= 1:
            raise Cancelled

    with pytest.raises(Cancelled):
        export_report(job, folder / "old.pdf", progress)
    assert len(set(shares)) > 10 and shares == sorted(shares)
    assert [(path.name, path.read_bytes()) for path in folder.iterdir()] == [("old.pdf", b"old")]


def test_path_that_cannot_be_written_is_named(tmp_path):
    with pytest.raises(FluebookError, match=r"x\.pdf: cannot be written: its folder does not exist"):
        export_report(Job(FORM), tmp_path / "nowhere" / "x.pdf")
