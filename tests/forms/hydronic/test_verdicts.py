"""A pass has to be earned: slips, switches and runs left out, tried on the examples and on small jobs."""

import pytest

from core.calc.trace import unconfirmed_in
from core.review.conclusions import conclusions, verdict_lines
from core.review.findings import Severity, findings
from tests.forms.hydronic.heaters import (
    FOUR,
    PTS,
    ROWS,
    WHH,
    at_load,
    burning,
    deviation,
    edit,
    example,
    heater,
    left_out,
    remarks,
    verdicts,
)
from tests.forms.hydronic.test_series import STOPPED, two_in_category_two
from tests.jobs import get, outcome

BOTH = pytest.mark.parametrize("key", [WHH, PTS])
INCOMPLETE, NOT_JUDGED = ["incomplete"] * 3, ["not_judged"] * 3


def warnings(job):
    return {found.cell.field.key for found in findings(job.calculation) if found.severity is Severity.WARNING}


def test_the_example_s_first_page_names_each_limit_and_its_rule():
    concluded = conclusions(example(WHH).calculation)
    assert [line.sentence for line in concluded.verdicts] == [
        "Meets 0.32 lb/MMBtu (40 CFR 60.5474)",
        "Meets 18.0 g/hr (40 CFR 60.5474)",
        "Does not meet 0.10 lb/MMBtu (40 CFR 60.5474)",
    ]
    assert concluded.verdicts[0].is_clean
    assert [line.label for line in concluded.times] == ["Date of the run", "Start of the run", "End of the run"]


def test_the_storage_verdicts_say_once_that_they_rest_on_the_stack_loss_and_its_tables_are_unmarked():
    job = example(PTS)
    assert "CSA B415.1" in conclusions(job.calculation).unconfirmed
    keys = ("table_1b.per_hour", "table_1e.per_million_btu", "table_1b.stack_loss")
    assert [bool(unconfirmed_in(job.calculation, job.form.fields[key], None)) for key in keys] == [False, False, True]


def test_a_limit_that_was_typed_over_is_not_called_federal():
    job = edit(example(WHH), {"limits.crib_2020": 0.2})
    assert verdict_lines(job.calculation)[2].sentence == "Meets 0.20 lb/MMBtu (the limit that was entered)"


@pytest.mark.parametrize(("key", "other"), [(WHH, "28WHH-PTS"), (PTS, "28WHH §")])
def test_each_form_cites_its_own_method_and_subpart(key, other):
    form = example(key).form
    cites = [field.cite for field in form.fields.values()] + [item.cite for item in form.report_items]
    cites += [field.tolerance.cite for field in form.entries if getattr(field, "tolerance", None)]
    assert [cite for cite in cites if any(wrong in cite for wrong in (other, "60.533", "60.534"))] == []


@pytest.mark.parametrize("entries", [{"total": 0}, {"total": 0, "source": "A report", "flow": 700}, {"total": 1}])
def test_an_entered_result_of_nothing_or_from_nowhere_gives_no_verdict(entries):
    job = edit(example(WHH), {"pm_options.source": "entered"})
    for run in (1, 2, 3, 4):
        edit(job, {f"pm_entered.{name}": value for name, value in entries.items()}, run)
    assert verdicts(job) == INCOMPLETE
    assert get(job, "table_1c.per_million_btu") is None


def test_runs_that_swap_categories_fill_neither():
    job = edit(edit(example(WHH), {"conditions.category": "II"}, 2), {"conditions.category": "III"}, 3)
    assert verdicts(job) == INCOMPLETE
    assert [get(job, "table_1a.run", row=row) for row in FOUR] == ["Run 1", "None", "None", "Run 4"]
    assert "The load is 43.31 % of the rating, so the run does not fill Category II" in remarks(job)


def test_a_run_in_a_gap_fills_its_category():
    assert verdicts(edit(heater(WHH, *FOUR), at_load(24_500), 3))[0] == "meets"


def test_an_efficiency_above_100_percent_never_counts():
    job = example(WHH)
    edit(job, {"pieces.weight": [4] * 8, "efficiency.discussion": "A very good boiler"}, 2)
    assert get(job, "efficiency.delivered", 2) > 100
    edit(job, deviation("efficiency.possible"))
    assert verdicts(job) == INCOMPLETE
    assert [get(job, key) for key in ("weighted.efficiency", "table_1c.efficiency", "eight_hours.output")] == [None] * 3


@BOTH
@pytest.mark.parametrize(
    ("fault", "checks", "condition"),
    [
        (at_load(92_000), ["steadiness.on_average"], "series.validated"),
        ({"operation.overheated": True}, ["operation.no_overheating"], "series.never_overheated"),
    ],
)
def test_what_a_run_showed_of_the_appliance_stands_when_it_is_void(key, fault, checks, condition):
    job = edit(heater(key, "IV", *FOUR), fault | left_out(void=True))
    assert (verdicts(job), outcome(job, condition)) == (NOT_JUDGED, "fail")
    assert "Run 1" in remarks(job).splitlines()[0]
    voided = job.state

    edit(job, deviation(checks[0], "Run 1"))
    assert verdicts(job)[0] == "meets"
    assert "A recorded deviation covers the overheating or the capacity of Run 1" in remarks(job)

    for earlier, expected in ((100_000, "not_judged"), (110_000, "meets")):
        job.restore(voided, "Undo")
        assert verdicts(edit(job, {"conditions.earlier_rating": earlier}))[0] == expected


@pytest.mark.parametrize("cleared", ["conditions.category", ("water.rate", ROWS)])
def test_to_clear_what_a_void_capacity_run_showed_gives_no_pass(cleared):
    job = edit(heater(WHH, "IV", *FOUR), at_load(92_000) | left_out(void=True))
    assert verdicts(edit(job, {cleared: None}))[0] == "incomplete"


def test_a_void_needs_a_failed_check_or_a_cause():
    job = edit(heater(WHH, *FOUR, "I"), {"pm_entered.total": 30} | left_out(void=True) | {"run.cause": None}, 5)
    assert verdicts(job) == INCOMPLETE
    assert "The category uses 1 of its 2 test runs" in remarks(job)
    edit(job, {"run.cause": "sample"}, 5)
    assert verdicts(job)[0] == "meets"
    assert "Run 5 is left out" in remarks(job)
    assert "Counting it would fail the limit" in remarks(job)
    edit(job, {"run.cause": None} | STOPPED | {"run.cause": None, "conditions.void": False}, 5)
    assert verdicts(job)[0] == "meets"


@BOTH
@pytest.mark.parametrize(
    "edits", [{}, left_out(), left_out(void=True), left_out(void=True) | {"pm_entered.total": None}]
)
def test_a_completed_category_one_run_bars_two_of_category_two(key, edits):
    job = edit(two_in_category_two(key, "IV", "III", "II", "II", "I"), edits, 5)
    assert (verdicts(job), outcome(job, "evidence.never_completed")) == (INCOMPLETE, "fail")
    assert "Run 5 was completed in Category I" in remarks(job)


def test_a_category_one_run_that_was_broken_off_does_not():
    job = two_in_category_two(WHH, "IV", "III", "II", "II", "I")
    assert verdicts(edit(job, left_out(void=True) | burning((0, 60), (100, 30)), 5))[0] == "meets"


def test_attempts_must_have_been_at_category_one_loads():
    job = edit(two_in_category_two(WHH), {"attempts.load": [14_000, 40_000]})
    assert (verdicts(job), outcome(job, "attempts.in_category", row=2)) == (INCOMPLETE, "warning")
    job = edit(two_in_category_two(WHH, "IV", "III", "II", "II", "I"), {"attempts.left": [20, 0]})
    assert verdicts(edit(job, STOPPED, 5))[0] == "meets"
    assert verdicts(edit(job, {"conditions.chosen_load": 20_000}, 5)) == INCOMPLETE


def test_the_reasoning_for_two_category_two_runs_is_paperwork():
    job = edit(two_in_category_two(WHH), {"evidence.reasoning": None})
    assert (verdicts(job)[0], outcome(job, "evidence.reasoned")) == ("meets", "fail")


def test_every_crib_has_the_same_number_of_pieces():
    job = heater(WHH, *FOUR)
    assert outcome(job, "configuration.alike") == "pass"
    edit(job, {("pieces.weight", 11): 1} | {(f"readings.reading_{n}", 11): 20 for n in range(1, 6)}, 2)
    assert "The charges have 10 to 11 pieces" in remarks(job)


@pytest.mark.parametrize(
    ("key", "edits", "expected"),
    [
        (WHH, {"limits.wood": "cord"}, ["meets", "meets", "not_judged"]),
        (PTS, {"limits.wood": "crib"}, ["meets", "meets", "not_judged"]),
        (WHH, {"pm_options.leaks": "printed"}, NOT_JUDGED),
        (PTS, {"pm_options.first_hour": "none"}, NOT_JUDGED),
    ],
)
def test_no_verdict_against_a_limit_whose_conditions_are_not_met(key, edits, expected):
    assert verdicts(edit(example(key), edits)) == expected


def test_to_turn_the_first_hour_off_never_gives_a_clean_pass():
    job = edit(example(WHH), {"pm_options.first_hour": "none"})
    assert verdicts(job) == NOT_JUDGED
    edit(job, {"limits.weighted_2015": 0.3, "limits.rate_2015": 15, "limits.crib_2020": 0.2})
    assert get(job, "verdict.in_2015") == "Meets, with checks still open"


def test_rounding_to_the_limit_s_figures_is_an_option():
    job = edit(heater(WHH, *FOUR), {"pm_entered.total": 18.4 * 100 / 60})
    assert verdicts(job)[1] == "fails"
    assert "Rounding decides" in remarks(job, 1)
    assert verdicts(edit(job, {"rounding.to_limit": True}))[1] == "meets"


@BOTH
def test_sampling_on_for_30_minutes_fails_a_check_that_offers_the_end_row(key):
    job = edit(heater(key, *FOUR), burning((0, 60), (70, 0), (100, 0)))
    assert outcome(job, "burn_end.timely") == "fail"
    assert "the burn ended in row 71" in remarks(job)
    assert outcome(edit(job, {"span.last": 71}), "burn_end.timely") == "pass"


@pytest.mark.parametrize(
    ("edits", "run", "warned"),
    [
        ({"water.t1": [225] * 172}, 1, "water.t1"),
        ({"tank.volume": 250}, 1, "tank.water_fits"),
        ({"tank.water": 1867}, 1, "tank.water_fits"),
        ({"input.char": 11}, 2, "input.char_fits"),
    ],
)
def test_slips_in_the_storage_example_warn(edits, run, warned):
    assert warnings(example(PTS)) == set()
    assert warned in warnings(edit(example(PTS), edits, run))


@pytest.mark.parametrize(
    "cleared", ["instruments.moisture_meter", "instruments.meter", "in_date.analysers", "moisture_meter.read"]
)
def test_a_calibration_or_a_time_that_is_lacking_is_not_shown(cleared):
    job = edit(example(WHH), {cleared: None})
    assert get(job, "verdict.in_2015") == "Meets, with checks still open"
    assert "No data show that" in remarks(job)
