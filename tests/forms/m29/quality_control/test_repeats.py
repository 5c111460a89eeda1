"""Quality control that is lacking, fails, is repeated or is covered, and the verdicts that it reaches."""

import pytest

from tests.forms.m29.reading import LIMITED, add_row, all_but, approve, clean, empty_table, line, remarks, told
from tests.jobs import get, outcome, put, put_column

TABLES = ("check_standards", "calibration_blanks", "control_samples", "interference", "duplicates", "spikes")
LEAD = 9  # its row in each of the example's tables


def test_a_failure_is_named_in_the_verdict_of_its_own_metal_only(job):
    put(job, "check_standards.found", 0.7, row=LEAD)
    assert clean(job) == all_but("Pb")
    assert "Pb: the check standard is 40 % off its true value; 10 % is allowed" in remarks(job, "Pb")


@pytest.mark.parametrize("elsewhere", [False, True])
def test_emptying_the_tables_after_a_failure_leaves_quality_control_not_shown(job, elsewhere):
    put(job, "check_standards.found", 0.7, row=LEAD)
    for table in TABLES:
        empty_table(job, table)
    put(job, "quality.elsewhere", elsewhere)
    assert clean(job) == ["PM"]
    assert [get(job, "verdicts.quality", row=row) for row in (1, 5)] == ["Not shown", "No failure"]
    assert [remark.ground.value for remark in line(job, "Pb").remarks] == ["Not shown"]


@pytest.mark.parametrize(
    ("table", "touched"),
    [
        ("check_standards", ("Pb", "Be", "Cd")),
        ("spikes", ("Hg",)),
        ("calibration_standards", ("Pb", "Be", "Cd")),
        ("mercury_calibration_standards", ("Hg",)),
        ("audits", LIMITED),
    ],
)
def test_an_emptied_table_is_not_shown_for_what_needs_it(job, table, touched):
    empty_table(job, table)
    assert clean(job) == all_but(*touched)
    assert "Not shown" in remarks(job, touched[0])


@pytest.mark.parametrize("key", ["found", "true", "metal"])
def test_clearing_a_cell_of_a_failed_row_gives_no_clean_pass(job, key):
    put(job, "check_standards.found", 0.7, row=LEAD)
    put(job, f"check_standards.{key}", None, row=LEAD)
    assert "Pb" not in clean(job)
    assert get(job, "verdicts.quality", row=1) == "Not shown"


def test_a_calibration_blank_without_its_result_is_not_shown(job):
    put(job, "calibration_blanks.found", None, row=LEAD)
    assert outcome(job, "calibration_blanks.is_read", row=LEAD) == "not evaluated"
    assert "Pb" not in clean(job)


@pytest.mark.parametrize(
    ("table", "spoiled", "good"),
    [
        ("check_standards", "found", {"true": 0.5, "found": 0.51}),
        ("control_samples", "found", {"true": 0.25, "found": 0.26}),
        ("duplicates", "second", {"first": 0.368, "second": 0.37}),
    ],
)
def test_a_good_repeat_clears_a_failure_and_both_stay_on_record(job, table, spoiled, good):
    put(job, f"{table}.{spoiled}", 0.9, row=LEAD)
    row = add_row(job, table, metal="Pb", **good)
    assert clean(job) == all_but("Pb"), "one more good result is no repeat until it is marked as one"
    put(job, f"{table}.repeat", True, row=row)
    assert clean(job) == list(LIMITED)
    assert (get(job, "verdicts.verdict", row=1), get(job, "verdicts.quality", row=1)) == ("Pass", "Failed, then mended")
    assert outcome(job, f"{table}.mended", row=LEAD) == "warning"
    assert "A later repeat is within the limit" in remarks(job, "Pb")
    put(job, f"{table}.{spoiled}", 0.9, row=row)
    assert clean(job) == all_but("Pb")


def test_a_repeat_mends_no_other_metal_and_no_later_failure(job):
    put(job, "check_standards.found", 0.7, row=LEAD)
    add_row(job, "check_standards", metal="Cd", true=0.5, found=0.5, repeat=True)
    add_row(job, "check_standards", metal="Cd", true=0.5, found=0.7)
    assert clean(job) == all_but("Pb", "Cd")


def test_the_second_check_standard_cannot_double_as_the_repeat_of_the_first(job):
    put(job, "check_standards.found", 0.7, row=LEAD)
    put(job, "check_standards.repeat", True, row=LEAD + 16)
    assert outcome(job, "requirements.standards", row="Pb") == "not evaluated"
    assert clean(job) == all_but("Pb")


def test_a_failed_spike_is_answered_only_by_standard_additions_in_every_run(job):
    put(job, "spikes.spiked", 0.01, row=1)
    add_row(job, "spikes", metal="Hg", half="back", unspiked=0.003, added=0.02, spiked=0.023)
    put(job, "options.derived", True)
    fractions = ["1B", "2B", "3A", "3B", "3C"]
    for run in (1, 2, 3):
        assert clean(job) == all_but("Hg")
        put_column(job, "mercury_additions.fraction", fractions * 2, run)
        put_column(job, "mercury_additions.added", [0] * 5 + [0.1] * 5, run)
        put_column(job, "mercury_additions.response", [0.01] * 5 + [0.06] * 5, run)
        put_column(job, "mercury.source", ["additions"] * 5, run)
    assert clean(job) == list(LIMITED)
    assert "standard additions" in remarks(job, "Hg")


@pytest.mark.parametrize(
    ("key", "row", "value", "check"),
    [
        ("check_standards.found", LEAD, 0.7, "check_standards.check"),
        ("metals.linear_limit", "Pb", 0.38, "front.linear"),
        ("calibration_standards.first", 26, 1, "calibration_curves.straight"),
    ],
)
def test_a_deviation_covers_a_failure_and_is_listed_for_that_metal(job, key, row, value, check):
    put(job, key, value, row=row)
    assert get(job, "verdicts.quality", row=1) == "Failed"
    approve(job, check)
    assert get(job, "verdicts.quality", row=1) == "Deviation"
    assert clean(job) == all_but("Pb")
    assert [remark.ground.value for remark in line(job, "Pb").remarks] == ["Recorded deviation"]


def test_a_poor_mercury_curve_fails(job):
    for column in ("first", "second"):
        put_column(job, f"mercury_calibration_standards.{column}", [0.001, 0.3, 0.1, 0.45, 0.2, 0.52])
    assert get(job, "mercury_calibration_curves.correlation", row="Hg") < 0.75
    assert (get(job, "verdicts.quality", row=2), clean(job)) == ("Failed", all_but("Hg"))


def test_every_mercury_duplicate_on_one_sample_is_remarked_on(job):
    for row in range(17, 32):
        put(job, "duplicates.sample", "Run 1 1B", row=row)
    assert any("Hg in Run 1 1B is duplicated more than once" in finding for finding in told(job))


def test_a_run_that_is_left_out_needs_no_duplicates(job):
    job.add_run("Aborted")
    put(job, "run.included", False, run=4)
    assert outcome(job, "requirements.duplicated", row="Hg") == "pass"


def test_iron_and_aluminium_are_required_where_they_can_interfere(job):
    put(job, "metals.technique", "icap", row="Pb")
    assert (outcome(job, "front_interferents.analysed"), clean(job)) == ("not evaluated", all_but("Pb"))
    for run in (1, 2, 3):
        for key in ("front_interferents.iron", "front_interferents.aluminium"):
            put(job, key, 10, run=run)
            put(job, key.replace("front", "back"), 1, run=run)
    assert clean(job) == list(LIMITED)


def test_a_field_balance_is_cleared_by_a_repeat_on_the_same_day(job):
    put(job, "audits.measured", 501, row=1)
    row = add_row(job, "audits", day="2026-05-13", balance="field", certified=500, measured=500.1, repeat=True)
    assert clean(job) == []
    put(job, "audits.day", "2026-05-12", row=row)
    assert (clean(job), outcome(job, "audits.mended", row=1)) == (list(LIMITED), "warning")


def test_an_analytical_balance_needs_its_calibration_as_well_as_a_repeat(job):
    put(job, "audits.measured", 2.001, row=4)
    add_row(job, "audits", day="2026-05-18", balance="analytical", certified=2, measured=2, repeat=True)
    assert clean(job) == all_but("PM")
    put(job, "balance.day", "2026-05-18")
    assert clean(job) == list(LIMITED)
