"""The propagation against a published example and against Monte Carlo, on the real forms."""

from dataclasses import replace

import numpy as np
import pytest

import forms
from core.jobs.address import find_cell, find_field
from core.jobs.job import Job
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


def simulated(job, chance):
    """The job as it might have been measured. Nothing is held: every branch and phase falls anew."""
    shared, entries = {}, dict(job.state.entries)
    for (field, run), column in job.state.entries.items():
        if tolerance := getattr(field, "tolerance", None):
            assert job.state.unit(field, run) == field.unit
            # Tolerances are at 95 %, which is two standard deviations.
            common = shared.setdefault(tolerance.instrument or field, chance.normal(0, 0.5, 2))
            offset, scale = chance.normal(0, 0.5, (2, len(column))) if tolerance.independent else common
            numbers = column.numbers * (1 + scale * tolerance.percent / 100) + offset * tolerance.absolute
            entries[field, run] = replace(column, numbers=numbers)
    return Job(job.form, replace(job.state, entries=entries))


def test_monte_carlo_agrees_on_a_hydronic_run():
    job, chance = forms.example("m28whh"), np.random.default_rng(1)
    for run in job.state.run_ids[1:]:
        job.remove_run(run)
    # A negative catch counts as zero, and some lie within their uncertainty of it: there no linear law is exact.
    for field in (find_field(job, f"tare.weight_{number}") for number in (1, 2)):
        job.set_column(field, "run1", job.state.column(field, "run1").numbers - 0.5)
    keys = ("efficiency.delivered", "output.rate", "emissions.per_hour", "emissions.per_million_btu")
    found = budgets(job, results=[find_field(job, key) for key in keys])
    trials = (simulated(job, chance) for _ in range(600))
    spreads = 2 * np.array([[trial.value(each.cell) for each in found] for trial in trials], float).std(axis=0, ddof=1)
    # 600 trials give a standard deviation to 1 / √(2 × 600) = 2.9 %.
    assert len(found) == len(keys)
    assert [each.uncertainty for each in found] == pytest.approx(spreads, rel=0.09)
