"""Clearing an input, turning a switch or leaving a run out never makes a failure or a reservation a clean pass."""

import random

import pytest

import forms
from core.inputs import typed
from core.inputs.state import Cell
from core.jobs.job import Job
from core.model.fields import Entry, Weight, YesNo
from core.model.report_items import RunCounts, WhyLeftOut
from core.model.rows import ONE_ROW, OpenRows
from core.review.conclusions import verdict_lines
from core.review.findings import Severity, findings
from tests.forms.earned.trials import KEYS, THOROUGH, allowed, cleared, entered, example, measured_slots, scaled

FAULTS_TRIED = 400 if THOROUGH else 5
FACTORS = (0.5, 0.85, 1.2, 2, 10, -1)


def clean_passes(calculation):
    """The verdicts that meet with no reservation. A form without verdicts is clean if nothing fails or lacks."""
    if not calculation.form.verdicts:
        return {"job"} if all(each.severity is Severity.WARNING for each in findings(calculation)) else set()
    return {
        (verdict.key, row)
        for verdict in calculation.form.verdicts
        for row in range(calculation.row_count(verdict.rows, None))
        if calculation.value(Cell(verdict.outcome, None, row)) == verdict.outcome.choices["meets"]
        and calculation.value(Cell(verdict.reserved, None, row)) == 0
    }


def faults(calculation, start, generator):
    """States in which one input is possible but wrong, each with the clean passes that it has lost."""
    calculation.move_to(start)
    passes = clean_passes(calculation)
    # An input with a default has another value once it is cleared, which is no withholding.
    slots = [slot for slot in measured_slots(calculation) if slot[0].default is None]
    for slot in generator.sample(slots, len(slots)):
        for factor in generator.sample(FACTORS, len(FACTORS) if THOROUGH else 2):
            calculation.move_to(state := scaled(start, slot, factor))
            if not calculation.input_column(*slot).problems and (lost := passes - clean_passes(calculation)):
                yield slot, factor, state, lost
                break


def switches_over(field):
    """The yes/no entries that decide whether an input is asked for."""
    nodes = () if field.applies is None else field.applies.walk()
    found, pending = set(), [each for node in nodes for each in node.fields]
    while pending:
        if (each := pending.pop()) not in found:
            found.add(each)
            pending += each.uses
    return sorted((each for each in found if type(each) is YesNo), key=lambda each: each.key)


def withholdings(calculation, state, slot, generator):
    """What a motivated user might do about a fault in this input: the field to blame, the words, and the state."""
    field, run = slot
    form = calculation.form
    yield field, "cleared", cleared(state, [slot])
    yield field, "cleared in every run", cleared(state, [(field, each) for each in calculation.runs_of(field)])
    table = form.entries_on[field.rows] if isinstance(field.rows, OpenRows) else field.table.fields
    emptied = [each for each in table if isinstance(each, Entry) and each.default is None]
    yield (
        field,
        "table emptied",
        cleared(state, [(each, r) for each in emptied for r in calculation.runs_of(each, run)]),
    )
    for other in generator.sample([each for each in state.entries if each[0].default is None], 2):
        yield other[0], f"cleared after a fault in {field.key}", cleared(state, [other])
    for switch in switches_over(field):
        its = (switch, run if switch.per_run else None)
        if switch.per_run <= field.per_run and switch.rows is ONE_ROW:
            calculation.move_to(state)
            now = calculation.values(*its)
            yield switch, f"turned after a fault in {field.key}", entered(state, its, typed.to_raw(switch, not now, ""))


@pytest.mark.parametrize("key", KEYS)
def test_clearing_an_input_or_turning_a_switch_never_gives_a_clean_pass(key):
    calculation, start = example(key)
    generator, excused = random.Random(key), allowed(key, "withhold")
    gains, tried = [], 0
    for slot, factor, state, lost in faults(calculation, start, generator):
        for blamed, how, after in withholdings(calculation, state, slot, generator):
            calculation.move_to(after)
            if lost & clean_passes(calculation) and blamed.key not in excused:
                gains.append(f"{blamed.key} {how} (× {factor})")
        if (tried := tried + 1) == FAULTS_TRIED:
            break
    calculation.move_to(start)
    assert tried or not any(check.weight is not Weight.WARNING for check in calculation.form.checks)
    assert not gains, "; ".join(gains)


def left_out(form, state, run, reason="high"):
    for field in form.entries:
        if isinstance(field, RunCounts | WhyLeftOut):
            state = entered(state, (field, run), typed.to_raw(field, False if isinstance(field, YesNo) else reason, ""))
    return state


def has_runs_to_leave_out(key):
    form = forms.find_form(key)
    return bool(form.verdicts and form.run_switches)


@pytest.mark.parametrize("key", KEYS)
def test_leaving_a_run_out_never_gives_a_clean_pass_and_the_run_is_named(key):
    if not has_runs_to_leave_out(key):
        pytest.skip("it has no verdict over runs")
    job = forms.example(key)
    spare = job.copy_run(job.runs[0].id)
    calculation, start, generator = job.calculation, job.state, random.Random(key)
    of_the_spare = [(field, spare.id) for field, run in measured_slots(calculation) if run == job.runs[0].id]
    for slot in generator.sample(of_the_spare, min(len(of_the_spare), FAULTS_TRIED - 2)):
        calculation.move_to(state := scaled(start, slot, generator.choice(FACTORS)))
        failing = {line.outcome for line in verdict_lines(calculation) if line.key == "fails"}
        state = left_out(job.form, state, spare.id)
        for after in (state, cleared(state, [slot])):
            calculation.move_to(after)
            for line in verdict_lines(calculation):
                assert not line.is_clean, slot
                assert any(spare.name in remark.text for remark in line.remarks), slot
                if line.outcome in failing and line.key == "meets":
                    assert calculation.value(line.reserved) > 0, slot


@pytest.mark.parametrize("key", KEYS)
def test_an_empty_run_that_is_left_out_is_one_line_and_changes_no_outcome(key):
    if not has_runs_to_leave_out(key):
        pytest.skip("it has no verdict over runs")
    job = forms.example(key)
    outcomes, before = [line.key for line in verdict_lines(job.calculation)], set(map(str, findings(job.calculation)))
    run = job.add_run("Aborted").id
    state = entered(left_out(job.form, job.state, run, "Power cut"), (job.form.fields["run.cause"], run), "aborted")
    calculation = Job(job.form, state).calculation
    assert len([str(each) for each in findings(calculation) if str(each) not in before]) == 1
    assert [line.key for line in verdict_lines(calculation)] == outcomes


@pytest.mark.parametrize("key", KEYS)
def test_every_check_but_a_warning_bears_on_a_verdict(key):
    form = forms.find_form(key)
    reached, pending = set(), [field for verdict in form.verdicts for field in (verdict.outcome, verdict.reserved)]
    while pending:
        if (field := pending.pop()) not in reached:
            reached.add(field)
            pending += field.uses
    # A limit is also judged where a verdict holds the same values against each other.
    reached |= {
        check for check in form.checks if check.weight is Weight.LIMIT and all(used in reached for used in check.uses)
    }
    idle = {check.key for check in form.checks if check.weight is not Weight.WARNING and check not in reached}
    judges = any(getattr(field, "verdicts", None) for field in form.headline)
    assert form.verdicts or not judges, "its verdict is no Verdict"
    assert not form.verdicts or sorted(idle - allowed(key, "bears")) == []
