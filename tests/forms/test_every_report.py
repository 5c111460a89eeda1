"""What must hold for every method's report and printed sheets."""

import pytest

import forms
from core.jobs.attachments import detach
from core.jobs.job import Job
from core.report import export_report, export_sheet
from core.report.typeset import pages
from core.report.typeset import text as t
from core.review.completeness import completeness

KEYS = [info.key for info in forms.available()]


@pytest.fixture
def written(monkeypatch):
    """The text of each line as it is drawn, which must lie within the margins and have all its letters."""
    lines = []

    def draw_line(canvas, line, size, x, baseline):
        text = "".join(span.text for span in line.spans)
        lines.append(text)
        assert "[U+" not in text
        if x > 0:
            assert x >= 54 and x + line.width <= canvas._pagesize[0] - 54 + 0.1, text
            assert baseline > pages.BOTTOM - 30, text

    monkeypatch.setattr(t, "draw_line", draw_line)
    return lines


@pytest.mark.parametrize("key", KEYS)
def test_examples_report_is_final_and_gives_every_item_a_page(key, tmp_path, written):
    job = forms.example(key)
    assert completeness(job.calculation).reasons == []
    export_report(job, tmp_path / "report.pdf", raw_data=True)
    assert "Worked calculation" in written
    assert not {"DRAFT", "MISSING", "missing", "does not apply"} & set(written)
    advice = {check.consequence for check in job.form.checks} | {g.note for s in job.form.sheets for g in s.grids}
    assert not [line for line in written if len(line) > 30 and any(text.startswith(line.strip()) for text in advice)]


@pytest.mark.parametrize("key", KEYS)
def test_empty_job_prints_as_a_draft_and_as_blank_sheets(key, tmp_path, written):
    job = Job(forms.find_form(key))
    export_report(job, tmp_path / "report.pdf")
    assert "DRAFT TEST REPORT" in written
    for sheet in job.form.sheets:
        export_sheet(job, sheet, None, tmp_path / "sheet.pdf", blank=True)
    assert written.count("Recorded by") == len(job.form.sheets)


@pytest.mark.parametrize(("key", "last"), [("m28whh", 17), ("m28whh-pts", 20)])
def test_each_clause_of_section_14_has_an_item(key, last):
    cites = [item.cite for item in forms.find_form(key).report_items]
    assert {cite.partition("§")[2] for cite in cites if "§" in cite} == {f"14.1.{n}" for n in range(2, last + 1)}


@pytest.mark.parametrize("key", ["e2515", "m5g", "m28whh", "m28whh-pts"])
def test_certification_items_are_asked_for(key):
    missing = completeness(Job(forms.find_form(key)).calculation).missing_items
    cite = "40 CFR 60.5475(b)(5)" if "whh" in key else "40 CFR 60.533(b)(5)"
    assert {"raw_data", "calculations", "validity", "anomalies", "categories", "summary"} <= {
        status.item.key for status in missing if status.item.cite == cite
    }


def test_series_that_lacks_a_category_has_no_weighted_results_to_report():
    job = forms.example("m28whh")
    job.remove_run(job.runs[1].id)
    state = completeness(job.calculation)
    assert not state.faults
    assert "results" in {status.item.key for status in state.missing_items}


def test_each_drawing_of_a_hydronic_report_is_required():
    job = forms.example("m28whh")
    for attachment in job.state.attachments:
        detach(job, attachment)
    missing = completeness(job.calculation).missing_items
    assert [status.item.cite.partition("§")[2] for status in missing] == ["14.1.6", "14.1.9", "14.1.10"]
