"""The workbook of a job with what the example lacks: repeats, deviations, sums, other blanks, mixed results."""

from tests import libreoffice
from tests.forms.m29.reading import add_row, approve
from tests.forms.test_every_workbook import assert_readable
from tests.jobs import put, put_column
from tests.workbooks import exported


@libreoffice.needs_libreoffice
def test_libreoffice_agrees_and_formulas_stay_short(job, tmp_path):
    for metal in ("Sb", "As", "Ba", "Co", "Cu", "Mn", "Ni", "P", "Se", "Zn"):
        put(job, "metals.analysed", False, row=metal)
    put(job, "check_standards.found", 0.7, row=9)
    add_row(job, "check_standards", metal="Pb", true=0.5, found=0.51, repeat=True)
    put(job, "control_samples.found", 0.5, row=5)
    approve(job, "control_samples.check")
    put(job, "audits.measured", 501, row=1)
    add_row(job, "audits", day="2026-05-12", balance="field", certified=500, measured=500.1, repeat=True)
    for row, name in enumerate(("R1*", "R1a", "R1~b", "r1A"), 17):
        put(job, "duplicates.sample", name, row=row)
    put(job, "metals.technique", "icap", row="Cr")
    put(job, "options.mixed", True)
    put(job, "front.given", "mass", run=3, row="Pb")
    put(job, "front.reported", 120.6, run=3, row="Pb")
    put(job, "back.reading", "ND", row="Cd")
    put(job, "other_blanks.field", True)
    put(job, "field_blank.front", "<0.2", row="Pb")
    put_column(job, "field_blank_mercury.mass", [0.1, "<0.2"])
    put(job, "permit.least_minutes", 120)
    add_row(job, "limits", pollutant="A", limit=4.2, unit="ug_dscm_o2")
    add_row(job, "limits", pollutant="Ag", limit=0.07, unit="ug_dscm")
    assert_readable(job)
    ours = exported(job, tmp_path / "job.xlsx")
    (saved,) = libreoffice.recalculated([ours], tmp_path / "recalculated")
    assert libreoffice.disagreements(ours, saved) == []
