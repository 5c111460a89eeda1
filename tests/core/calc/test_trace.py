import forms
from core.calc import trace
from core.jobs.address import find_cell
from core.views.display import gap_text
from tests.jobs import put
from tests.sample_form import filled_job, runs, setup


def keys(links):
    return {(link.field.key, link.row) for link in links}


def test_what_a_cell_uses_and_what_uses_it():
    job = filled_job()
    mass = find_cell(job, "metals.mass", 1, "Cd")
    assert keys(trace.uses(job.calculation, mass)) == {
        ("metals.share", 1),
        ("metals.reading", 1),
        ("metals.dilution", 1),
        ("status.volume", 0),
        ("blanks.mass", 1),
    }
    assert keys(trace.used_by(job.calculation, mass)) == {("metals.concentration", 1)}


def test_a_reading_is_used_by_its_own_row_and_the_next():
    job = filled_job()
    assert keys(trace.used_by(job.calculation, find_cell(job, "log.meter", 1, 2))) == {("log.step", 1), ("log.step", 2)}


def test_an_empty_result_names_the_input_that_it_waits_for():
    job = filled_job()
    put(job, "log.meter", None, run=2, row=3)
    average = find_cell(job, "average.mean", None, "Pb")
    gaps = trace.why_empty(job.calculation, average)
    assert [gap_text(job.calculation, gap, average) for gap in gaps] == [
        "Waits for Run 2 · Log · row 3 · Meter reading"
    ]


def test_an_unconfirmed_constant_marks_its_results_until_it_is_checked():
    job = filled_job()
    assert trace.unconfirmed_in(job.calculation, runs.lead, None) == {setup.factor}
    assert not trace.unconfirmed_in(job.calculation, runs.included, None)
    job.set_checked(setup.factor, True)
    assert not trace.unconfirmed_in(job.calculation, runs.lead, None)


def test_a_condition_that_only_withholds_a_result_does_not_mark_it():
    job = forms.example("m28whh")
    marked = {key for key, field in job.form.fields.items() if trace.unconfirmed_in(job.calculation, field, "run1")}
    assert {"weighted.stack_loss", "efficiency.plausible"} <= marked
    assert "table_1c.output" not in marked
