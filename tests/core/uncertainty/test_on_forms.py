"""The propagation against a published example and against Monte Carlo, on the real forms."""

import pytest

import forms
from core.jobs.address import find_cell, find_field
from core.uncertainty.propagation import budgets, measured_inputs


def appendix_x1(section):
    (case,) = (case for case in forms.validation_cases("e2515") if case.source == f"ASTM E2515 {section}")
    return case.job(forms.find_form("e2515"), None)


def train_a(job):
    cell = find_cell(job, "trains.mass", 1, "A")
    return next(budget for budget in budgets(job, results=[cell.field]) if budget.cell == cell)


@pytest.mark.parametrize(("section", "printed"), [("X1.3.4", "13.00 ± 0.44 g"), ("X1.3.5", "13.0 ± 1.3 g")])
def test_astm_e2515_appendix_x1(section, printed):
    """The form's own tolerances for the weighings and the meters are the appendix's: 0.27 mg a catch, and 1 %."""
    job = appendix_x1(section)
    kept = {"tare.weight_1", "final.weight_1", "meters.factor"}
    for field in measured_inputs(job.form, [find_field(job, "trains.mass")]):
        if field.tolerance and field.key not in kept:
            job.set_uncertainty(field, 0)
    # The appendix takes 2 % for the whole tunnel flow, which goes as the root of the velocity pressure.
    job.set_uncertainty(find_field(job, "tunnel_log.dp"), percent=4)
    assert train_a(job).text == printed


def test_the_weighings_lead_the_budget_of_appendix_x1_at_600_scfm_with_the_default_tolerances():
    budget = train_a(appendix_x1("X1.3.5"))
    assert budget.text == "13.0 ± 1.3 g"
    assert {field.key for each in budget.contributions[:2] for field in each.fields} == {
        "tare.weight_1",
        "final.weight_1",
    }
