"""A pass has to be earned: runs left out, results that a blank hides, the permit's conditions, rounding."""

import pytest
from pytest import approx

from core.review.conclusions import conclusions
from tests.forms.m29.reading import LIMITED, all_but, approve, clean, line, remarks, told
from tests.jobs import get, outcome, put, put_column


def test_the_example_passes_cleanly_and_its_first_page_has_dates_limits_and_runs(job):
    assert clean(job) == list(LIMITED)
    page = conclusions(job.calculation)
    assert page.dates == "2026-05-12 to 2026-05-14"
    assert line(job, "Pb").sentence.startswith("Meets 0.00056 lb/MMBtu")
    assert all(len(each.runs) == 3 for each in page.verdicts)


def test_a_high_run_that_is_left_out_is_named_with_what_counting_it_would_do(job):
    job.copy_run(job.runs[0].id)
    put(job, "front.reading", 1.9, run=4, row="Pb")
    put(job, "front.dilution", 40, run=4, row="Pb")
    assert (line(job, "Pb").key, get(job, "verdicts.percent", row=1)) == ("fails", approx(434, abs=1))
    put(job, "run.included", False, run=4)
    put(job, "run.reason", "high", run=4)
    assert (line(job, "Pb").key, get(job, "verdicts.verdict", row=1)) == ("incomplete", "Incomplete")
    assert job.runs[3].name in remarks(job, "Pb")
    assert "Counting it would fail the limit" in remarks(job, "Pb")


def cancel_beryllium_by_its_blank(job):
    for half in ("front", "back"):
        put(job, f"{half}_blank.reading", 0.004, row="Be")
        for run in (1, 2, 3):
            put(job, f"{half}.reading", 0.003, run=run, row="Be")


@pytest.mark.parametrize("has_limit", [True, False])
def test_a_result_that_its_blank_cancels_does_not_show_a_limit_under_the_detection_limit(job, has_limit):
    at_detection_limit = get(job, "verdicts.average", row=3)
    cancel_beryllium_by_its_blank(job)
    put(job, "limits.limit", at_detection_limit / 4, row=3)
    if not has_limit:
        put(job, "metals.limit", None, row="Be")
    assert get(job, "verdicts.average", row=3) == 0
    assert line(job, "Be").key == "incomplete"
    assert get(job, "verdicts.verdict", row=3).startswith("Not shown")


def test_such_a_result_meets_a_limit_above_the_detection_limit_and_says_what_it_is(job):
    at_detection_limit = get(job, "verdicts.average", row=3)
    cancel_beryllium_by_its_blank(job)
    put(job, "limits.limit", at_detection_limit, row=3)
    assert (line(job, "Be").key, get(job, "verdicts.detection", row=3)) == ("meets", "BDL after blank")
    assert "under its detection limit" in remarks(job, "Be")


def test_silver_keeps_its_number_and_is_marked_in_every_table_of_results(job):
    assert get(job, "average.ug_dscm", row="Ag") == approx(0.056, abs=0.0005)
    assert get(job, "average.detection", row="Ag") == approx(0.097, abs=0.0005)
    marks = [get(job, "run_marks.detection", run, "Ag") for run in (1, 2, 3)]
    assert {*marks, get(job, "average_marks.detection", row="Ag")} == {"BDL after blank"}
    labels = [each.label for each in conclusions(job.calculation).results if "after blank" in each.label]
    assert labels and all(label.startswith("Ag") for label in labels)
    put(job, "metals.in_sum_a", True, row="Ag")
    assert get(job, "average_marks.detection", row="A") == "Partly BDL after blank"


@pytest.mark.parametrize(("key", "least"), [("minutes", 180), ("volume", 120), ("points", 25)])
def test_no_verdict_is_given_where_the_permits_least_sampling_is_not_met(job, key, least):
    put(job, f"permit.least_{key}", least)
    assert (line(job, "Pb").key, get(job, "verdicts.verdict", row=1)) == ("not_judged", "Not judged")
    assert f"the permit requires {least}" in remarks(job, "Pb")
    approve(job, f"sampled.{key}")
    assert (line(job, "Pb").key, clean(job)) == ("meets", [])


def test_a_condition_that_the_testers_results_cannot_show_leaves_the_verdict_incomplete(job):
    put(job, "options.field_data", "tester")
    for run in (1, 2, 3):
        for key, value in {"volume": 92, "o2": 9.6, "isokinetic": 100}.items():
            put(job, f"tester.{key}", value, run=run)
    assert line(job, "Cd").key == "meets"
    put(job, "permit.least_minutes", 120)
    assert line(job, "Cd").key == "incomplete"


def test_where_rounding_decides_a_finding_says_so_and_the_option_takes_it(job):
    put(job, "limits.limit", 4.1, row=4)
    assert (line(job, "Cd").key, outcome(job, "verdict.rounding_decides", row=4)) == ("fails", "warning")
    put(job, "rounding.to_limit", True)
    assert (line(job, "Cd").key, get(job, "verdicts.verdict", row=4)) == ("meets", "Pass")


def test_a_reading_far_below_zero_is_no_non_detect_to_pass_on(job):
    put(job, "front.reading", -0.368, row="Pb")
    assert (line(job, "Pb").key, clean(job)) == ("incomplete", all_but("Pb"))
    assert "736 times its detection limit below zero" in remarks(job, "Pb")


def test_a_negative_mass_never_counts_towards_a_pass(job):
    put(job, "options.blank_limit", "unlimited")
    put(job, "front_blank.reading", 0.036, row="Cd")
    assert get(job, "emissions.ug", row="Cd") < 0
    assert line(job, "Cd").key == "incomplete"
    assert "negative mass" in remarks(job, "Cd")


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ([("floors.filter_diameter", None, 82.6)], "82.6 in is unusual"),
        ([("permit.inlet", None, True), ("limits.reduction", 2, 0.85)], "Did you mean 85"),
        ([("volumes.fraction_2", None, 162.5)], "Container 4 held 662.5 ml"),
        ([("containers.received", "4", "2026-05-01")], "before the day of its run"),
        ([("front.reading", "Pb", 0.00368)], "the other runs"),
    ],
)
def test_a_slip_is_remarked_on(job, entries, words):
    for key, row, value in entries:
        put(job, key, value, row=row)
    assert any(words in finding for finding in told(job)), told(job)


def test_a_limit_on_a_sum_names_its_metals(job):
    put(job, "limits.pollutant", "A", row=4)
    assert line(job, "Cd").subject == "Sum A (Cd + Tl)"
    put(job, "check_standards.found", 0.7, row=15)
    assert "Tl: the check standard" in remarks(job, "Cd")


def test_slips_in_a_derived_limit_warn(job):
    put(job, "derived_terms.wanted", True)
    put_column(job, "observations.value", [82, 95, 0.77, 101])
    put(job, "derived_terms.lowest", 60000)
    assert [outcome(job, "observations.like_others", row=row) for row in (1, 3)] == ["pass", "warning"]
    assert outcome(job, "derived_limit.bounds_near") == "warning"


@pytest.mark.parametrize(
    ("key", "row", "value"),
    [
        ("blank_times.digestion", None, 12),
        ("blank_times.analysed", None, "2026-05-25 09:00"),
        ("mercury_blank.aliquot", "2B", 5),
        ("blank_containers.at_mark", "9", False),
    ],
)
def test_switching_the_blanks_off_does_not_lift_their_failed_check(job, key, row, value):
    put(job, "options.blanks", False)
    assert clean(job) == list(LIMITED)
    put(job, key, value, row=row)
    assert clean(job) == ["PM"]


@pytest.mark.parametrize(
    ("key", "row", "value", "standing"),
    [
        ("times.digestion", None, 12, "Deviates"),
        ("front.reading", "Pb", 60, "Deviates"),
        ("acidity.received", "3", None, "Not all checked"),
    ],
)
def test_a_run_is_not_called_valid_while_a_check_of_its_analysis_is_not_met(job, key, row, value, standing):
    put(job, key, value, row=row)
    assert [get(job, "run_standing.validity", run) for run in (1, 2)] == [standing, "Valid"]
