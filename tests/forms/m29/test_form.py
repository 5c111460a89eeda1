"""What a job shows for what it is asked to do."""

from collections import defaultdict

import numpy as np

import forms
from core.jobs.job import Job
from core.views.layout import is_shown
from tests.jobs import put, put_column


def asked_for(job):
    """The keys of the entries in view, each with its rows' flags."""
    calculation = job.calculation
    flags = {
        field.key: (calculation.applies(field, run) != 0) & is_shown(calculation, field, run)
        for field, run in calculation.slots()
        if field in job.form.entries
    }
    return {key: rows for key, rows in flags.items() if np.any(rows)}


def tables(keys):
    return {key.partition(".")[0] for key in keys}


def test_a_masses_only_job_has_no_permit_and_no_silica_gel(job):
    put(job, "options.field_data", "none")
    asked = asked_for(job)
    on_the_page = job.form.workflow.pages["Permit"]
    assert not [key for key in asked if job.form.homes[job.form.fields[key]][0].key in on_the_page]
    assert not asked["containers.sample_id"][job.form.fields["containers.sample_id"].rows.index["6"]]


def test_a_job_without_metals_asks_for_nothing_about_them():
    job = Job(forms.find_form("m29"))
    put(job, "options.particulate", True)
    put_column(job, "metals.analysed", [False] * 17)
    of_metals = {"acidity", "volumes", "floors", "quality", "check_standards", "duplicates", "calibration_standards"}
    assert not tables(asked_for(job)) & of_metals


def test_a_symbol_has_one_unit():
    units = defaultdict(set)
    for field in forms.find_form("m29").fields.values():
        if field.symbol and not field.retired:
            units[field.symbol].add(field.unit)
    # A detection limit and the terms of a fitted line are in the unit of whatever they belong to.
    of_any_unit = {"DL", "b", "Δx", "Δx²", "ΔxΔy", "x_add", "x_0"}
    assert {symbol for symbol, found in units.items() if len(found) > 1} == of_any_unit


def test_quality_control_that_is_reported_elsewhere_is_not_asked_for_but_stays_in_view_if_entered(job):
    of_controls = {"check_standards", "spikes", "calibration_standards", "mercury_calibration_standards"}
    new = Job(job.form)
    for each in (new, job):
        put(each, "quality.elsewhere", True)
    assert (tables(asked_for(new)) & of_controls, tables(asked_for(job)) & of_controls) == (set(), of_controls)
