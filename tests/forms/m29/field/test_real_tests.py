"""Two published tests, entered as they are printed. The self-test compares their results; here is the rest."""

import pytest

import forms
from core.model.fields import Outcome
from core.review.findings import Severity, findings
from forms.m29.results.units import UNITS
from tests import libreoffice
from tests.jobs import get, outcome, put, put_column
from tests.workbooks import exported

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


@libreoffice.needs_libreoffice
def test_libreoffice_agrees_on_them_in_si_and_with_a_limit_in_every_unit(tmp_path):
    diesel, gas = job_of("309/21"), job_of("ISO-300-02-23")
    gas.set_unit_system("SI")
    for key, values in {"pollutant": ["PM"] * len(UNITS), "unit": list(UNITS), "limit": [9] * len(UNITS)}.items():
        put_column(diesel, f"limits.{key}", values)
    for key, value in {"basis.factor": "carbon", "basis.source": "table", "factors.fuel": "oil"}.items():
        put(diesel, key, value)
    put(diesel, "process.rate", "4 Mg/hr")
    for job in (diesel, gas):
        job.remove_run("run2")
        job.remove_run("run3")
    for key, value in {"minute": 26, "leak": 0.03, "advance": 0}.items():
        put(diesel, f"changes.{key}", value, row=1)
    paths = [exported(job, tmp_path / f"{name}.xlsx") for name, job in {"diesel": diesel, "gas": gas}.items()]
    for pair in zip(paths, libreoffice.recalculated(paths, tmp_path), strict=True):
        assert libreoffice.disagreements(*pair) == []
