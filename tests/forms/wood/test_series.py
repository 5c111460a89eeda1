"""The Method 28 weighted average, on a form that has nothing else."""

import pytest
from pytest import approx

from core.declare import VOIDS, Check, Form, FormInfo, Input, Sheet, Table
from core.jobs.job import Job
from forms.shared.details import RunStatus
from forms.shared.method28.fuel import Fuel
from forms.shared.method28.heater import Heater
from forms.shared.method28.limit import Limit
from forms.shared.method28.series import Series
from forms.shared.run_log import RunLog
from tests.forms.wood.stoves import Stove
from tests.jobs import get, outcome, put, put_column


class Given(Table):
    rate = Input("E", "Emission rate", "g/hr")
    sound = Check("It is below 100 g/hr", rate < 100, weight=VOIDS, cite="Test", consequence="Void.")


heater, status, log = Heater(other_fuelling=True), RunStatus("Test"), RunLog("Test")
limit, fuel, given = Limit(heater, by_e2515=True), Fuel(heater, log), Given("given", "Given", per_run=True)
series = Series(heater, status, log, fuel, limit, given.rate, [given.sound], columns={})
FORM = Form(
    FormInfo("series", "Series", "", 0),
    [
        Sheet("job", "Job", heater, limit, limit.rounding),
        Sheet("run", "Run", status, fuel.readings, fuel, fuel.firing, given, series.of_run),
        log.sheet(),
        log.timing_sheet(),
        *series.sheets,
    ],
)
FOUR = [(0.5, 1), (1.0, 2), (1.5, 3), (2.0, 4)]  # P: 0.065, 0.380, 0.750, 0.912
FOUR_WEIGHTED = (0.380 * 1 + 0.685 * 2 + 0.532 * 3 + 0.250 * 4) / 1.847


def job_of(runs):
    """Each run is (dry kg/hr, g/hr): an hour's burn of dry fuel."""
    job = Job(FORM)
    for number, (burn_rate, emissions) in enumerate(runs, 1):
        if number > 1:
            job.add_run()
        put_column(job, "log.minute", [0, 60], number)
        put_column(job, "moisture.reading", [0], number)
        put(job, "fuel.charge", f"{burn_rate} kg", number)
        put(job, "given.rate", emissions, number)
        put(job, "firing.maximum", burn_rate >= 2, number)
    return job


def test_the_example_of_method_28_in_any_order():
    job = job_of([(1.45, 3.8), (0.65, 5.0), (2.00, 5.1), (1.00, 5.3), (0.90, 4.7)])
    assert get(job, "series.average") == approx(4.69, abs=0.005)


@pytest.mark.parametrize(("burn_rate", "category"), [(0.799, 1), (0.8, 2), (1.25, 2), (1.251, 3), (1.9, 3), (1.901, 4)])
def test_categories(burn_rate, category):
    assert get(job_of([(burn_rate, 1)]), "firing.category") == category


def test_a_run_at_the_maximum_is_in_category_4_however_slow():
    job = job_of([*FOUR[:3], (1.8, 4)])
    assert (get(job, "series.lacks"), get(job, "series.average")) == ("A run in Category 4", None)
    put(job, "firing.maximum", True, 4)
    assert outcome(job, "series.complete") == "pass"


@pytest.mark.parametrize(("burn_rate", "share"), [(0.82, 0.220 + 0.4 * 0.034), (4.975, 0.9985), (5, 1), (7, 1)])
def test_table_28_1_is_interpolated(burn_rate, share):
    assert get(job_of([(burn_rate, 1)]), "weights.share") == approx(share)


def test_category_4_needs_a_run_at_the_maximum_setting():
    job = job_of([*FOUR[:3], (1.95, 4)])
    assert (get(job, "firing.category", 4), get(job, "series.average")) == (4, None)
    assert outcome(job, "categories.filled", row="4") == "warning"


def test_a_faster_run_than_that_at_the_maximum_warns():
    job = job_of([*FOUR, (1.95, 4)])
    assert outcome(job, "categories.fastest", row="4") == "pass"
    put(job, "fuel.charge", "2.1 kg", 5)
    assert outcome(job, "categories.fastest", row="4") == "warning"


@pytest.mark.parametrize("equal", [(2, 6), (6, 2), (1, 2, 9), (9, 1, 2)])
def test_runs_of_equal_burn_rate_share_their_weight_in_any_order(equal):
    job = job_of([FOUR[0], *FOUR[2:], *((1.0, rate) for rate in equal)])
    expected = (0.380 * 1 + 0.685 * 4 + 0.532 * 3 + 0.250 * 4) / 1.847  # their mean is 4
    assert get(job, "series.average") == approx(expected)


def test_an_unfinished_run_that_is_left_out_needs_only_its_reason():
    job = job_of(FOUR)
    job.add_run()
    assert get(job, "series.average") is None
    put(job, "run.included", False, 5)
    assert get(job, "series.average") == approx(FOUR_WEIGHTED)
    assert outcome(job, "run.explained", 5) == "fail"
    put(job, "run.reason", "Power cut", 5)
    assert (outcome(job, "run.explained", 5), get(job, "runs.reason", 5)) == ("pass", "Power cut")


def test_a_series_lacks_the_emission_rate_of_a_run_that_is_used():
    job = job_of([*FOUR[:3], (2.0, None)])
    assert get(job, "series.lacks") == "The emission rate of a run"
    assert get(job, "series.verdict") == "The series is not complete"


def test_a_void_run_is_left_out_by_itself():
    job = job_of([*FOUR, (1.1, 500)])
    assert (get(job, "series.average"), get(job, "runs.validity", 5)) == (approx(FOUR_WEIGHTED), "Void")
    assert [outcome(job, "standing.marked", run) for run in (4, 5)] == ["pass", "warning"]


@pytest.mark.parametrize(
    ("used", "left_out", "expected"), [(1, 1, "fail"), (2, 1, "pass"), (3, 1, "pass"), (3, 2, "fail")]
)
def test_two_thirds_of_a_categorys_valid_runs_are_used(used, left_out, expected):
    job = job_of([*FOUR, *[(1.1, 2)] * (used - 1 + left_out)])
    for run in range(5, 5 + left_out):
        put(job, "run.included", False, run)
    assert outcome(job, "categories.enough", row="2") == expected
    assert (get(job, "series.average") is None) == (expected == "fail")
    put(job, "run.reason", "The pump stopped", 5)
    put(job, "run.cause", "equipment", 5)
    assert outcome(job, "categories.enough", row="2") == "pass"


@pytest.mark.parametrize(("slowest", "complete"), [(0.999, "pass"), (1.0, "pass"), (1.001, "warning")])
def test_two_runs_in_category_2_stand_in_for_category_1(slowest, complete):
    job = job_of([(slowest, 1), (1.2, 2), *FOUR[2:]])
    assert get(job, "series.lacks") == "A run in Category 1"
    put(job, "series.unreachable", True)
    assert outcome(job, "series.complete") == complete
    assert outcome(job, "slow_burning.shown") == "not evaluated"
    put(job, "slow_burning.evidence", "Runs 1 and 2 were at the lowest setting.")
    assert outcome(job, "slow_burning.shown") == "pass"


def test_one_run_in_category_2_does_not():
    job = job_of(FOUR[1:])
    put(job, "series.unreachable", True)
    assert get(job, "series.verdict") == "The series is not complete"


@pytest.mark.parametrize(("standard", "g_hr"), [("2020", 2.0), ("2015", 4.5), ("own", 3.3)])
def test_the_verdict_on_each_limit(standard, g_hr):
    job = job_of(FOUR)
    put(job, "limit.standard", standard)
    put(job, "limit.own", 3.3)
    for emissions, verdict in ((g_hr - 0.001, "Meets"), (g_hr, "Meets"), (g_hr + 0.001, "Exceeds")):
        for run in range(1, 5):
            put(job, "given.rate", emissions, run)
        assert get(job, "series.verdict").partition(",")[0] == f"{verdict} the limit"


@pytest.mark.parametrize(
    ("entries", "verdict"),
    [
        ({}, "Meets the limit"),
        ({"train_a.filter@7": 91}, "Meets the limit, with failed checks"),
        ({"facility.pitot_held": None}, "The series is not complete"),
        ({"facility.cleaned": None}, "Meets the limit, with checks still open"),
        ({"train_a.filter@7": 91, "limit.standard": "own", "limit.own": 2}, "Exceeds the limit"),
    ],
)
def test_a_passing_verdict_heeds_the_checks(entries, verdict):
    assert Stove("m5g", entries)["series.verdict"] == verdict


def test_the_checks_of_a_run_that_is_left_out_do_not_touch_the_verdict():
    stove = Stove("m5g")
    stove.job.add_run()
    stove.update({"run.included": False, "facility.cleaned": False}, run=5)
    assert (stove.get("runs.validity", 5), stove.verdict.key) == ("Deviates", "meets")
    assert "brushed" not in stove.remarks


def test_another_fuelling_method_has_results_but_no_weighted_average():
    stove = Stove("e2515", {"heater.fuelling": "other", "firing.surface_end": 900})
    assert (stove["runs.rate"], stove["runs.validity"]) == (approx(1.7977196), "Valid")
    assert stove.outcome("series.complete") is None
