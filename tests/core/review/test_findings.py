import pytest

from core.jobs.job import Job
from core.review.completeness import completeness
from core.review.findings import findings, grouped_findings
from tests.jobs import put
from tests.judged_form import FORM, judged_job


def lines(job, listing=findings):
    return [str(finding) for finding in listing(job.calculation)]


def test_a_right_job_has_none():
    assert lines(judged_job()) == []


def test_a_failure_gives_the_numbers_then_what_to_do_then_the_clause():
    job = judged_job()
    put(job, "leaks.rate", 0.020001, 2, "b")
    assert lines(job) == [
        "Run 2 · Leak checks · Train B: Leak rate: 0.020001 cfm, where at most 0.02 cfm is required. "
        "Repeat. (Sample method §5)"
    ]


def test_one_cause_in_several_runs_is_one_line_for_people_and_one_for_each_run_for_scripts():
    job = judged_job()
    for run in (1, 3):
        put(job, "leaks.rate", 0.03, run, "b")
    assert len(lines(job)) == 2
    (line,) = grouped_findings(job.calculation)
    assert (line.place, len(line.parts)) == ("Run 1, Run 3 · Leak checks · Train B", 2)


@pytest.mark.parametrize(
    ("key", "typed", "told"),
    [
        ("sampling.oxygen", 0.96, "Oxygen: 0.96 % vol is unusual; 3 to 20 % vol is expected. Did you mean 9.6 % vol?"),
        ("sampling.stack", 7.52, "Did you mean 7.52 ft or 75.2 in?"),
        ("sampling.stack", "2.3 mm", "2.3 mm is unusual; 305 to 10160 mm is expected. Did you mean 2300 mm?"),
        ("sampling.oxygen", 0, "Check the value and its unit."),
    ],
)
def test_an_unusual_input_is_used_with_a_warning_that_guesses_what_was_meant(key, typed, told):
    job = judged_job()
    put(job, key, typed)
    (finding,) = findings(job.calculation)
    assert finding.severity.value == "warning"
    assert finding.message.endswith(told)


@pytest.mark.parametrize("end", [3, 20])
def test_a_plausible_range_includes_its_ends(end):
    job = judged_job()
    put(job, "sampling.oxygen", end)
    assert lines(job) == []


def test_a_new_job_has_one_line_for_each_sheet_that_asks_for_something():
    assert [line for line in lines(Job(FORM), grouped_findings) if "Set-up" in line] == [
        "Set-up: Nothing is entered yet"
    ]


def test_an_empty_run_that_is_left_out_is_one_line():
    job = judged_job((3, 4))
    for key, value in {"included": False, "reason": "Rain", "cause": "aborted"}.items():
        put(job, f"run.{key}", value, 3)
    assert lines(job) == ["Run 3: The run is left out, and has no data (The run was not finished: Rain)"]


def test_evidence_that_is_lacking_is_told_once_its_sheet_asks_for_nothing_else_and_makes_no_draft():
    job = judged_job()
    put(job, "leaks.rate", None, 2, "a")
    assert lines(job) == [
        "Run 2 · Leak checks · Train A: No data show that the train is tight. "
        "Enter “Leak rate” under Leak checks. (Sample method §5)"
    ]
    assert not completeness(job.calculation).is_draft
    put(job, "leaks.rate", 0.005, 2, "a")
    for key in ("sampling.rate", "sampling.room"):
        put(job, key, None, 2)
    assert lines(job) == ["Run 2 · Sampling: Emission rate is missing"]
