"""Inputs are changed in an exported workbook, and LibreOffice must then calculate what Fluebook does."""

import forms
from core.jobs.address import find_cell
from core.jobs.fingerprint import fingerprint
from core.workbook.auditing.audit import audit
from core.workbook.reading.reader import open_workbook
from core.workbook.writing.placement import CHART_DATA, HISTORY, NOTES, SUMMARY, UNCERTAINTY
from tests import libreoffice
from tests.jobs import get
from tests.workbooks import exported, spot, with_typed

pytestmark = libreoffice.needs_libreoffice


def edited(key, inputs, folder):
    """The job that results from typing into the workbook, once LibreOffice is seen to calculate what Fluebook does."""
    job = forms.example(key)
    typed = {spot(job, *cell): new for cell, new in inputs.items()}
    typed |= {spot(job, *cell, "qualifier"): None for cell in inputs if cell[0].endswith(".reading")}
    book = with_typed(exported(job, folder / "first.xlsx"), folder / "typed.xlsx", typed)
    (again,) = libreoffice.recalculated([book], folder)
    for cell, value in inputs.items():
        job.set(find_cell(job, *cell), value)
    assert fingerprint(open_workbook(again, forms.find_form)) == fingerprint(job)
    # These sheets list what was found at export, so their cells move. The audit holds the summary's formulas.
    fresh = exported(job, folder / "fresh.xlsx")
    assert libreoffice.disagreements(fresh, again, but=[SUMMARY, UNCERTAINTY, HISTORY, NOTES, CHART_DATA]) == []
    assert [str(each) for each in audit(again, forms.find_form).differences] == []
    return job


def test_blank_rules_switch_branch_in_the_workbook(tmp_path):
    example, metals = forms.example("m29"), ["Cr", "Pb", "Zn", "Cu", "Mn", "Ni"]
    inputs = {
        (f"{half}_blank.reading", None, metal): reading
        for half in ("front", "back")
        for metal, reading in zip(metals, [0.0001, 0.9, 0.03, 0, 0.5, 0.05], strict=True)
    }
    inputs |= {
        ("mercury_blank.reading", None, row): 0.4 for row in example.form.fields["mercury_blank.reading"].rows.keys
    }
    inputs["options.non_detects", None, None] = list(example.form.fields["options.non_detects"].choices.values())[1]
    job = edited("m29", inputs, tmp_path)
    for rule in ("front_rule.branch", "back_rule.branch"):
        assert sum(get(job, rule, row=metal) != get(example, rule, row=metal) for metal in metals) >= 3
    assert get(job, "mercury_rule.branch") != get(example, "mercury_rule.branch")


def test_a_phase_boundary_moves_and_a_run_is_left_out_in_the_workbook(tmp_path):
    example = forms.example("m28whh-pts")
    heavier = get(example, "pieces.weight", row=1) + 9
    inputs = {("pieces.weight", 1, 1): heavier, ("run.included", 2, None): "no", ("flue.co", 2, 40): None}
    job = edited("m28whh-pts", inputs, tmp_path)
    assert get(job, "phases.minutes", row="startup") != get(example, "phases.minutes", row="startup")


def test_a_run_is_left_out_of_a_weighted_series_in_the_workbook(tmp_path):
    job, example = edited("m5g", {("run.included", 2, None): "no"}, tmp_path), forms.example("m5g")
    assert any(get(job, field.key) != get(example, field.key) for field in job.form.headline if not field.per_run)
