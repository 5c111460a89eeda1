"""A pass has to be earned. The runs give 3, 4 and 5 g/hr against a limit of 4.1, unless a test says otherwise."""

import pytest

from core.calc.engine import Calculation
from core.jobs.job import Job
from core.model.fields import Outcome
from core.review.conclusions import conclusions
from core.review.findings import grouped_findings
from core.review.reservations import Ground
from tests.jobs import get, outcome, put
from tests.judged_form import FORM, judged_job


def judged(job):
    """The outcome's key, the released text, and the remarks."""
    (line,) = conclusions(job.calculation).verdicts
    (afresh,) = conclusions(Calculation(FORM, job.state)).verdicts
    assert line == afresh
    return line.key, get(job, "verdict.text"), [str(remark) for remark in line.remarks]


def deviate(job, check, row=1, **more):
    entries = {"check": check, "what": "Used as is", "why": "No spare", "approved_by": "Agency"}
    for name, value in {**entries, "approved_on": "2026-03-05", **more}.items():
        put(job, f"deviations.{name}", value, row=row)


def leave_out(job, run, reason):
    put(job, "run.included", False, run)
    put(job, "run.reason", reason, run)


def test_a_clean_job_meets_with_nothing_to_add():
    job = judged_job()
    found = conclusions(job.calculation)
    assert judged(job) == ("meets", "Pass", [])
    assert found.verdicts[0].sentence == "Meets 4.1 g/hr (Sample method §7)"
    assert found.verdicts[0].is_clean
    assert found.dates == "2026-03-01 to 2026-03-03"
    assert [job.value(cell) for cell in (*found.results[0].runs, found.results[0].of_test)] == [3, 4, 5, 4]
    assert (found.unconfirmed, set(found.checks)) == ("", {Outcome.PASS})


def test_an_empty_job_is_incomplete():
    assert judged(Job(FORM)) == ("incomplete", None, ["Bars a pass: No measurement is entered yet"])
    assert judged(judged_job([3]))[2] == ["Bars a pass: Run 2, Run 3. No measurement is entered yet"]


def test_a_failed_requirement_is_a_reservation_and_withholding_it_is_one_too():
    job = judged_job()
    put(job, "setup.drift", -0.7)
    failure = "Departs from the method: “It is steady” does not hold: found 0.7 mg, allowed at most 0.5 mg"
    assert judged(job) == ("meets", "Pass, with failed checks", [f"{failure} (Sample method §2)"])
    put(job, "setup.drift", None)
    assert judged(job) == (
        "meets",
        "Pass, with checks still open",
        ["Not shown: Set-up. No data show that it is steady"],
    )
    put(job, "setup.audited", False)
    assert judged(job)[:2] == ("meets", "Pass, with checks still open")


@pytest.mark.parametrize("leak", [0.03, None])
def test_a_voiding_check_that_fails_or_is_not_shown_bars_a_pass_but_not_a_failure(leak):
    job = judged_job()
    put(job, "leaks.rate", leak, 2, "b")
    assert judged(job)[:2] == ("incomplete", None)
    assert judged(job)[2][0].startswith("Bars a pass: Run 2")
    put(job, "setup.limit", 3)
    assert judged(job)[:2] == ("fails", "Fail")


def test_a_job_from_before_a_check_was_added_keeps_its_released_text_and_is_told_what_it_lacks():
    job = judged_job()
    put(job, "sampling.room", None, 1)
    assert judged(job)[1] == "Pass, with checks still open"
    for run in (2, 3):
        put(job, "sampling.room", None, run)
    assert judged(job) == (
        "meets",
        "Pass",
        ["Not shown: Run 1, Run 2, Run 3 · Run. No data show that the room is mild"],
    )
    assert [finding.severity.value for finding in grouped_findings(job.calculation)] == ["warning"]


def test_an_unusual_input_behind_the_result_is_noted_and_changes_no_outcome():
    job = judged_job((3, 0.004, 5))
    put(job, "sampling.oxygen", 0.96)
    noted = "Note: Entered outside the usual range: Run 2 · Sampling · Emission rate, 0.004 g/hr"
    assert judged(job) == ("meets", "Pass", [noted])


def test_paperwork_stands_apart():
    job = judged_job()
    put(job, "sampling.label", None, 1)
    (line,) = conclusions(job.calculation).verdicts
    assert (line.key, [remark.ground for remark in line.remarks]) == ("meets", [Ground.PAPERWORK])


def test_no_verdict_is_given_where_a_condition_is_not_met():
    job = judged_job()
    put(job, "setup.fuel", "coal")
    assert judged(job) == (
        "not_judged",
        "Not judged",
        ["Condition of the limit: The limit is for wood (Sample method §1)"],
    )


def test_a_high_run_left_out_needs_a_cause_and_is_named_with_what_counting_it_would_give():
    job = judged_job((3, 4, 11))
    leave_out(job, 3, "high")
    counting = "It gave 11 g/hr. Counting it would fail the limit, with 6.000 g/hr"
    barred = f"Bars a pass: Run 3 is left out (high), with no failed check or recorded cause. {counting}"
    assert judged(job) == ("incomplete", None, [barred])
    put(job, "sampling.rate", None, 3)
    assert judged(job)[0] == "incomplete"
    put(job, "sampling.rate", 11, 3)
    put(job, "run.cause", "equipment", 3)
    named = f"Run left out: Run 3 is left out (The test equipment failed: high). {counting}"
    assert judged(job) == ("meets", "Pass, with reservations", [named])


def test_a_void_run_may_be_left_out():
    job = judged_job((3, 4, 11))
    put(job, "leaks.rate", 0.03, 3, "a")
    leave_out(job, 3, "leak")
    key, _, (remark,) = judged(job)
    assert key == "meets"
    assert "Run 3 is void (leak; leak rate: 0.03 cfm, where at most 0.02 cfm is required)" in remark
    assert remark.endswith("Counting it would fail the limit, with 6.000 g/hr")


def test_runs_that_change_the_outcome_only_together_are_named_together():
    job = judged_job((3, 4, 5))
    job.copy_run("run3")
    for run in (3, 4):
        leave_out(job, run, "high")
    # 3, 4 and 5 give 4.0; with the second 5 the mean is 4.25.
    assert judged(job)[2][-1] == "Run left out: Counting Run 3 and Run 4 would fail the limit, with 4.250 g/hr"


def test_a_run_within_the_limit_is_only_named():
    job = judged_job((3, 4, 4))
    leave_out(job, 3, "spare")
    assert judged(job) == ("meets", "Pass", ["Run left out: Run 3 is left out (spare). It gave 4 g/hr"])
    leave_out(job, 2, "spare")
    assert judged(job)[0] == "incomplete"
    assert judged(job)[2][0] == "Bars a pass: Only 1 run counts; 2 are required"


def test_a_deviation_covers_the_cells_that_it_names_and_stays_in_view():
    job = judged_job()
    for run, train in [(1, "a"), (1, "b"), (2, "b")]:
        put(job, "leaks.rate", 0.03, run, train)
    deviate(job, "leaks.tight", run="run 1", where="Train B")
    assert [outcome(job, "leaks.tight", *cell) for cell in [(1, "a"), (1, "b"), (2, "b")]] == [
        "fail",
        "deviation",
        "fail",
    ]
    assert judged(job)[0] == "incomplete"
    deviate(job, "leaks.tight", run=None, where=None)
    key, text, remarks = judged(job)
    assert (key, text, len(remarks)) == ("meets", "Pass, with reservations", 2)
    put(job, "leaks.rate", 0.005, 1, "a")
    assert judged(job)[2][0].startswith("Recorded deviation: Run 1, Run 2, Train B. Leak rate: 0.03 cfm")
    assert "covered by deviation 1: Used as is (No spare), approved by Agency on 2026-03-05" in remarks[0]


def test_a_deviation_follows_its_run_to_a_new_name():
    job = judged_job()
    put(job, "leaks.rate", 0.03, 1, "a")
    deviate(job, "leaks.tight", run="Run 1")
    job.rename_run("run1", "Morning")
    assert (outcome(job, "leaks.tight", 1, "a"), get(job, "deviations.run", row=1)) == ("deviation", "Morning")


@pytest.mark.parametrize(
    "slip", [{"approved_by": None}, {"why": " "}, {"approved_on": "soon"}, {"run": "Run 9"}, {"where": "Train C"}]
)
def test_a_deviation_that_is_not_fully_recorded_covers_nothing(slip):
    job = judged_job()
    put(job, "leaks.rate", 0.03, 1, "a")
    deviate(job, "leaks.tight", **slip)
    assert outcome(job, "leaks.tight", 1, "a") == "fail"


@pytest.mark.parametrize(
    ("check", "key", "value"), [("sampling.real", "sampling.rate", -1), ("setup.wood", "setup.fuel", "coal")]
)
def test_no_deviation_covers_an_impossible_result_or_a_limit(check, key, value):
    job = judged_job()
    put(job, key, value)
    deviate(job, check)
    assert outcome(job, check) == "fail"
    assert judged(job)[0] != "meets"


# The first three are the examples of EPA's memorandum; an exact half goes to the even figure.
@pytest.mark.parametrize(
    ("result", "limit", "meets"),
    [(90.357, 90, True), (90.5, 90, True), (90.639, 90, False), (4.147, 4.1, True), (4.15, 4.1, False),
     (140.4, 140, True), (144, 140, False), (4.154, 4.15, True), (4.16, 4.15, False), (1.04e-7, 1e-7, True),
     (1.06e-7, 1e-7, False)],
)  # fmt: skip
def test_rounding_is_an_option_and_a_finding_says_where_it_would_decide(result, limit, meets):
    job = judged_job([result] * 3, limit)
    assert (judged(job)[0], outcome(job, "verdict.rounding_decides")) == ("fails", "warning" if meets else "pass")
    assert conclusions(job.calculation).unconfirmed == ""
    put(job, "rounding.to_limit", True)
    assert judged(job)[0] == ("meets" if meets else "fails")
    assert conclusions(job.calculation).unconfirmed.startswith("The verdict rests on")
