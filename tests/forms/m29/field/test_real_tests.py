"""Two published tests, entered as they are printed. The self-test compares their results; here is the rest."""

import pytest

import forms
from core.model.fields import Outcome
from core.review.findings import Severity, findings
from tests.jobs import get, outcome

CASES = {case.title.rpartition(" ")[2]: case for case in forms.validation_cases("m29") if "real test" in case.title}
UNSHOWN_IN_BOTH = {"equipment.meter_checked", "equipment.nozzle_round", "acetone.weighed_again"}
FIELD_SHEETS = ("equipment", "field", "gas", "acetone", "particulate")


def job_of(report):
    return CASES[report].job(forms.find_form("m29"), None)


@pytest.mark.parametrize(
    ("report", "unshown"),
    [("309/21", UNSHOWN_IN_BOTH), ("ISO-300-02-23", UNSHOWN_IN_BOTH | {"leaks.checked", "filter_range.held"})],
)
def test_what_a_report_does_not_print_is_not_shown_and_nothing_is_questioned(report, unshown):
    job = job_of(report)
    checks = [check for check in job.form.checks if job.form.homes[check][0].key in FIELD_SHEETS]
    assert {
        check.key for check in checks if job.calculation.tally(check, "run1", Outcome.NOT_EVALUATED.value)
    } == unshown
    for finding in findings(job.calculation):
        assert finding.severity is Severity.MISSING or finding.cell.field.key in unshown or "shown" in finding.message


def test_a_blank_without_residue_needs_no_density_or_volume():
    job = job_of("ISO-300-02-23")
    assert (get(job, "particulate.subtracted"), outcome(job, "particulate.scalable")) == (0, None)
