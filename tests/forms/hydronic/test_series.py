"""The weighting and its alternatives, what an incomplete series says, the verdicts and the 8-hour rating."""

import pytest

from core.jobs.address import find_cell
from core.views.layout import lay_out
from tests.forms.hydronic.heaters import (
    FOUR,
    GRAMS,
    LOADS,
    NO_SPACERS,
    PTS,
    WHH,
    at_load,
    burning,
    edit,
    heater,
    lasting,
    left_out,
    specific_heat,
    verdicts,
)
from tests.jobs import get, outcome

# The entered results leave their own checks open.
COMPLETE = "Complete, with checks still open"
BOTH = pytest.mark.parametrize("key", [WHH, PTS])
FACTORS = {"I": 0.437, "II": 0.238, "III": 0.275, "IV": 0.05}
HOURS = 100 / 60
STORED = (500 * 0.1 + 2000 * specific_heat(130)) * 50
STOPPED = burning((0, 60), (20, 30), (100, 30)) | {"combustion.in_demand": True} | left_out(void=True)
RATINGS = ["weighted.per_hour", "weighted.efficiency", "verdict.in_2015", "verdict.highest_by_output"]


def column(job, key):
    return [get(job, key, row=category) for category in FACTORS]


def ratings(job):
    return [get(job, key) for key in RATINGS]


def two_in_category_two(key, *categories):
    evidence = {
        "plan.categories": "two_ii",
        "attempts.load": [14_000, 15_000],
        "attempts.minutes": [60, 75],
        "attempts.left": [20, 25],
        "evidence.reasoning": "The fire went out",
    }
    job = edit(heater(key, *(categories or ("IV", "III", "II", "II"))), evidence)
    return edit(job, {"evidence.as_at_home": True}) if key == WHH else job


def waived(*categories):
    targets = {("waived.target", "II"): 20_000, ("waived.target", "III"): 40_000}
    return edit(heater(PTS, *(categories or ("IV", "I"))), {"plan.categories": "waived"} | targets)


def test_annual_weighting():
    job = heater(WHH, *FOUR)
    output = {category: load * HOURS for category, load in LOADS.items()}
    results = {
        "efficiency": lambda c: 100 * output[c] / 430_000,
        "per_megajoule": lambda c: GRAMS[c] / (output[c] * 0.001055),
        "per_kilogram": lambda c: GRAMS[c] / (50 * 0.45359237),
        "per_million_btu": lambda c: GRAMS[c] / 453.59 / output[c] * 1e6,
        "per_hour": lambda c: GRAMS[c] / HOURS,
    }
    for name, result in results.items():
        products = [result(category) * factor for category, factor in FACTORS.items()]
        assert column(job, f"table_2.{name}") == pytest.approx(products)
        assert get(job, f"table_2.{name}", row="total") == get(job, f"weighted.{name}") == pytest.approx(sum(products))
    assert get(job, "table_2.factor", row="total") == pytest.approx(1)
    assert get(job, "weighted.particulate") == pytest.approx(0.437 + 2 * 0.238 + 3 * 0.275 + 4 * 0.05)
    assert get(job, "table_1c.co") == pytest.approx(700 * 100 * 3.3e-5)
    assert get(job, "weighted.stack_co_rate") == pytest.approx(200 / 100)


@BOTH
def test_runs_of_a_category_are_averaged_and_two_thirds_must_count(key):
    job = heater(key, *FOUR, "III", "III")
    edit(job, {"pm_entered.total": 5}, 5)
    edit(job, {"pm_entered.total": 10, ("water.t2" if key == WHH else "boiler_water.t6", 9): 121}, 6)
    assert get(job, "table_1b.particulate", row="III") == pytest.approx(6)
    assert get(job, "table_1b.lowest_return", row="III") == 121
    assert get(job, "table_1a.run", row="III") == "Run 2, Run 5, Run 6"

    edit(job, left_out(), 5)
    assert get(job, "table_1b.particulate", row="III") == pytest.approx(6.5)
    assert get(job, "table_1a.run", row="III") == "Run 2, Run 6"
    assert get(job, "runs_1b.particulate", 5) == 5
    assert outcome(job, "basis.two_thirds", row="III") == "pass"

    edit(job, left_out(), 6)
    assert outcome(job, "basis.two_thirds", row="III") == "fail"
    assert get(job, "series.status") == "Incomplete. Category III lacks two thirds of its runs."
    edit(job, left_out(void=True), 6)
    assert outcome(job, "basis.two_thirds", row="III") == "fail"
    assert ratings(job) == [None] * 4
    edit(job, left_out(void=True), 5)
    assert get(job, "series.status") == COMPLETE


def test_many_runs_are_counted_and_not_listed():
    assert get(heater(WHH, "IV", "IV", "IV", "IV"), "table_1a.run", row="IV") == "Mean of 4 runs"


@BOTH
@pytest.mark.parametrize(
    ("edits", "says"),
    [
        (left_out(void=True), "Category III lacks a run."),
        ({"pm_entered.total": None}, "Category III lacks the results of a run."),
        ({("water.t3", 50): "abc"}, "Category III lacks the results of a run."),
        ({"conditions.category": None}, "A run lacks its category. Category III lacks a run."),
    ],
)
def test_incomplete_series_says_what_it_lacks_and_gives_no_rating(key, edits, says):
    job = edit(heater(key, *FOUR), edits, 2)
    assert get(job, "series.status") == f"Incomplete. {says}"
    assert verdicts(job) == ["incomplete"] * 3
    assert "warning" in (outcome(job, "basis.tested", row="III"), outcome(job, "basis.finished", row="III"))
    assert ratings(job) == [None] * 4
    assert get(job, "table_1c.per_hour" if key == WHH else "table_1e.per_hour") is None
    assert get(job, "table_1b.particulate", row="IV") == 4


@BOTH
def test_an_empty_run_that_is_left_out_holds_nothing_up(key):
    job = heater(key, *FOUR)
    before = ratings(job)
    job.add_run()
    assert ratings(job) == [None] * 4
    edit(job, left_out(), 5)
    assert ratings(job)[:2] == before[:2]
    assert verdicts(job)[0] == "meets"
    assert outcome(job, "series.complete") == "pass"


@BOTH
@pytest.mark.parametrize(("categories", "expected"), [(FOUR, "pass"), (("III", "IV", "II", "I"), "warning")])
def test_capacity_is_tested_first(key, categories, expected):
    assert outcome(heater(key, *categories), "series.capacity_first") == expected


@BOTH
def test_two_category_two_runs_weigh_0_3375_each(key):
    job = edit(two_in_category_two(key), {"pm_entered.total": 6}, 4)
    assert get(job, "series.status") == COMPLETE
    assert column(job, "table_2.factor") == pytest.approx([0.3375, 0.3375, 0.275, 0.05])
    assert column(job, "table_1b.run") == ["Run 3", "Run 4", "Run 2", "Run 1"]
    assert get(job, "weighted.particulate") == pytest.approx(0.3375 * 2 + 0.3375 * 6 + 0.275 * 3 + 0.05 * 4)


def test_three_category_two_runs_share_both_weights():
    job = edit(two_in_category_two(WHH, "IV", "III", "II", "II", "II"), {"pm_entered.total": 8}, 5)
    assert column(job, "table_1b.particulate") == pytest.approx([4, 4, 3, 4])
    assert get(job, "weighted.particulate") == pytest.approx(0.675 * 4 + 0.275 * 3 + 0.05 * 4)


@BOTH
@pytest.mark.parametrize(
    ("categories", "lacks"),
    [
        (("IV", "III", "II"), "two Category II runs in its place"),
        ((*FOUR, "II"), "a choice between its own run and the two of Category II"),
    ],
)
def test_the_alternative_needs_two_runs_and_none_in_category_one(key, categories, lacks):
    assert get(two_in_category_two(key, *categories), "series.status") == f"Incomplete. Category I lacks {lacks}."


@pytest.mark.parametrize(
    ("edits", "check", "expected"),
    [
        ({}, "twice", "pass"),
        ({("attempts.minutes", 1): 59}, "twice", "fail"),
        ({("attempts.left", 1): 0}, "twice", "fail"),
        ({("attempts.minutes", 1): None}, "twice", "not evaluated"),
        ({"attempts.load": [9000, 9999]}, "high_enough", "fail"),
        ({"attempts.load": [9000, 10_000]}, "high_enough", "fail"),
        ({"attempts.load": [9000, 10_001]}, "high_enough", "pass"),
        ({"attempts.load": [14_000, 15_999]}, "twice", "pass"),
        ({"attempts.load": [14_000, 16_000]}, "twice", "fail"),
        ({"evidence.as_at_home": False}, "realistic", "fail"),
        ({}, "realistic", "pass"),
    ],
)
def test_the_alternative_needs_its_evidence(edits, check, expected):
    job = edit(two_in_category_two(WHH), edits)
    assert outcome(job, f"evidence.{check}") == expected
    lacking = "Incomplete. Category I lacks the evidence that combustion stops."
    assert get(job, "series.status") == (COMPLETE if expected == "pass" else lacking)


def test_stopped_runs_of_the_job_are_evidence():
    job = edit(
        heater(WHH, "IV", "III", "II", "II", "I", "I"), {"plan.categories": "two_ii", "evidence.as_at_home": True}
    )
    edit(edit(job, STOPPED, 5), left_out(void=True), 6)
    assert outcome(job, "evidence.twice") == "fail"
    edit(job, STOPPED, 6)
    assert get(job, "evidence.highest") == pytest.approx(14)
    assert get(job, "series.status") == COMPLETE


def test_waived_categories_take_category_one_but_find_their_own_rate():
    job = waived()
    own = 1 / (HOURS + STORED / ((14_000 * HOURS + STORED) / HOURS))
    rates = [own, 1 / (HOURS + STORED / 20_000), 1 / (HOURS + STORED / 40_000), 4 / HOURS]
    assert column(job, "table_1b.per_hour") == pytest.approx(rates)
    assert get(job, "weighted.per_hour") == pytest.approx(sum(map(float.__mul__, rates, FACTORS.values())))
    assert column(job, "table_1b.particulate") == [1, 1, 1, 4]
    assert column(job, "table_1a.target") == [14_000, 20_000, 40_000, 100_000]
    assert column(job, "table_1a.load") == [pytest.approx(14_000), None, None, pytest.approx(100_000)]
    assert get(job, "table_1a.run", row="II") == "Waived: as Run 2"

    edit(job, {"plan.waived_rate": "unchanged"})
    assert column(job, "table_1b.per_hour") == pytest.approx([own, own, own, 4 / HOURS])
    assert get(job, "rate_choices.waived") == "That of Category I"


def test_a_category_that_was_tested_is_not_waived():
    job = waived("IV", "I", "III")
    assert column(job, "table_1b.particulate") == [1, 1, 3, 4]
    edit(job, left_out(), 3)
    assert get(job, "series.status") == "Incomplete. Category III lacks two thirds of its runs."


def test_the_waiver_must_be_chosen_and_needs_category_one_and_its_targets():
    assert get(heater(PTS, "IV", "I"), "series.status").count("lacks a run") == 2
    assert get(waived("IV"), "series.status").count("lacks a run") == 3
    job = edit(waived(), {("waived.target", "II"): None})
    assert get(job, "series.status") == "Incomplete. Category II lacks its target load."
    assert outcome(job, "waived.has_target", row="II") == "warning"


@pytest.mark.parametrize(("category", "low", "high"), [("II", 16_000, 24_000), ("III", 25_000, 50_000)])
def test_a_waived_target_lies_in_its_category(category, low, high):
    job = waived()
    found = [
        outcome(edit(job, {("waived.target", category): load}), "waived.in_category", row=category)
        for load in (low - 1, low, high, high + 1)
    ]
    assert found == ["fail", "pass", "pass", "fail"]


def grams_for(lb_per_million_btu, category):
    return lb_per_million_btu * 453.59 * LOADS[category] * HOURS / 1e6


@pytest.mark.parametrize(("off", "verdict"), [(-1e-6, "meets"), (0, "meets"), (1e-6, "fails")])
def test_verdicts_at_each_limit(off, verdict):
    job = heater(WHH, *FOUR)
    for run, category in enumerate(FOUR, 1):
        edit(job, {"pm_entered.total": grams_for(0.32 + off, category)}, run)
    assert verdicts(job)[::2] == [verdict, "fails"]

    job = edit(heater(WHH, *FOUR), {"pm_entered.total": (18 + off) * HOURS})
    assert get(job, "weighted.per_million_btu") < 0.32
    assert verdicts(job)[:2] == ["meets", verdict]

    for wood, limit in (("crib", 0.10), ("cord", 0.15)):
        job = edit(heater(WHH, *FOUR), {"limits.wood": wood, "pm_entered.total": grams_for(0.01, "II")}, 3)
        edit(job, {"pm_entered.total": grams_for(limit + off, "III")}, 2)
        for run in (1, 2, 3, 4) if wood == "cord" else ():
            edit(job, NO_SPACERS, run)
        assert get(job, "weighted.per_million_btu") < limit
        assert verdicts(job)[2] == verdict


def test_limits_follow_the_fuel_and_can_be_changed():
    assert [get(heater(key), "verdict.limit_2020") for key in (WHH, PTS)] == [0.10, 0.15]
    job = heater(WHH, *FOUR)
    assert verdicts(job)[1] == "meets"
    assert get(edit(job, {"limits.rate_2015": 2}), "verdict.in_2015") == "Exceeds"


@pytest.mark.parametrize(("off", "expected"), [(-1e-4, "pass"), (0, "pass"), (1e-4, "warning")])
def test_a_single_run_above_a_limit_warns(off, expected):
    job = edit(heater(WHH, *FOUR, "IV"), {"pm_entered.total": 18 * HOURS + off})
    assert outcome(job, "verdict.each_run_2015") == expected
    edit(job, {"pm_entered.total": grams_for(0.10, "IV") + off})
    edit(job, {"pm_entered.total": 1}, 3)
    assert outcome(job, "verdict.each_run_2020") == expected


@pytest.mark.parametrize(
    ("key", "edits", "status", "verdict"),
    [
        (WHH, {"pretest.coal_bed": 1}, "Complete, with failed checks", "meets"),
        (WHH, {"appliance.conditioning": 1}, "Complete, with failed checks", "meets"),
        (WHH, {"pretest.coal_bed": None}, COMPLETE, "meets"),
        (WHH, {"operation.overheated": None}, COMPLETE, "incomplete"),
        (WHH, {"operation.overheated": True}, "Cannot be rated: the appliance overheated", "not_judged"),
        (WHH, at_load(94_000), "Cannot be rated: the capacity is not validated", "not_judged"),
        (WHH, {"slm_entered.efficiency": 30, "efficiency.discussion": "A reason"}, COMPLETE, "meets"),
        (PTS, {"slm_entered.efficiency": 30}, "Cannot be rated: an invalid run counts", "incomplete"),
        (PTS, {"slm_source.source": "none"}, COMPLETE, "incomplete"),
    ],
)
def test_a_verdict_heeds_the_checks(key, edits, status, verdict):
    job = edit(heater(key, *FOUR), edits)
    assert (get(job, "series.status"), verdicts(job)[0]) == (status, verdict)
    assert (get(job, "table_1c.per_hour" if key == WHH else "table_1e.per_hour") is None) == (verdict != "meets")


def lasting_for(*hours):
    job = heater(WHH, *FOUR)
    for run, duration in enumerate(hours, 1):
        # A charge that is large enough for the load and the time.
        edit(job, lasting(duration) | {"pieces.weight": [20] * 10}, run)
    return job


def test_eight_hour_example_of_method_28whh_section_13_7_2_4():
    # The example names no rating. Of 100,000 Btu/hr, its Category II load would be 26 %.
    job = edit(lasting_for(4.7, 6.4, 8.4, 10.2), {"appliance.rated": 105_000})
    printed = [(100_000, 4.7, 80.9), (50_000, 6.4, 80.1), (26_000, 8.4, 75.5), (15_000, 10.2, 70.0)]
    for run, (load, hours, efficiency) in enumerate(printed, 1):
        charge = 1.2 * load * hours / (efficiency / 100) / 8600
        edit(job, at_load(load) | NO_SPACERS | {"pieces.weight": [charge / 10] * 10}, run)
    assert get(job, "eight_hours.output") == pytest.approx(30_800)
    assert get(job, "eight_hours.efficiency") == pytest.approx(76.4, abs=0.05)


@pytest.mark.parametrize(
    ("hours", "status", "output"),
    [
        ((3, 8, 12, 16), "Determined", 40_000),
        ((8, 9, 12, 16), "Determined", 100_000),
        ((3, 4, 5, 8), "Determined", 14_000),
        ((3, 10, 7, 16), "Determined", 20_000 + 20_000 / 3),
        ((3, 4, 5, 7.99), "Not determinable: no category lasted 8 hours or more", None),
        ((8.01, 9, 12, 16), "Not determinable: no category lasted 8 hours or less", None),
    ],
)
def test_eight_hour_rating_is_never_extrapolated(hours, status, output):
    job = lasting_for(*hours)
    assert get(job, "eight_hours.status") == status
    assert get(job, "eight_hours.output") == (output and pytest.approx(output))


def test_an_appliance_that_overheated_has_no_eight_hour_rating():
    job = lasting_for(3, 8, 12, 16)
    assert get(job, "eight_hours.output") == pytest.approx(40_000)
    assert get(edit(job, {"operation.overheated": True}, 4), "eight_hours.output") is None


PART_A = "Run No|Load % Capacity|Target Load|Actual Load|{}|Test Duration|{}|Wood Moisture|Heat Input|Heat Output"
PART_B = (
    "Run No|Load % Capacity|Min Return Water Temp.|Total PM Emissions|PM Output Based|PM Output Based|PM Rate|"
    "PM Factor|Delivered Efficiency|Stack Loss Efficiency"
)
PART_C = (
    "Run No|Load % Capacity|Startup Time|Steady State Time|End Time|Startup CO emission|Steady State CO emission|"
    "End CO emission|Total CO emission"
)
PART_D = (
    "Run No|Load % Capacity|Startup PM|Steady State PM|End PM|Startup PM emission index|"
    "Steady State PM emission index|End PM emission index"
)


@pytest.mark.parametrize(
    ("key", "table", "printed"),
    [
        (WHH, "1a", PART_A.format("Act Load", "Wood Wt")),
        (WHH, "1b", PART_B),
        (PTS, "1a", PART_A.format("Actual Load", "Wood Weight as-fired")),
        (PTS, "1b", PART_B),
        (PTS, "1c", PART_C),
        (PTS, "1d", PART_D),
    ],
)
def test_tables_have_the_printed_columns_and_rows(key, table, printed):
    job = heater(key)
    _, grid = job.form.homes[find_cell(job, f"table_{table}.run", row="I").field]
    layout = lay_out(job.calculation, grid, None)
    assert [each.field.heading for each in layout.columns] == printed.split("|")
    assert len(layout.rows) == 4
    assert column(job, f"table_{table}.capacity") == ["< 15% of max", "16-24% of max", "25-50% of max", "Max capacity"]
