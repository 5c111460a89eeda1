"""A plain “Pass” is given only where nothing speaks against the result, and a limit without a verdict says why."""

import pytest

import fluebook
from tests.jobs import get, outcome, put

LIMITED = ("Pb", "Hg", "Be", "Cd", "PM")  # the example's limits, in order
FAILED, OPEN = "Pass, with failed checks", "Pass, with checks still open"


def verdicts(job):
    return {name: get(job, "verdicts.verdict", row=row) for row, name in enumerate(LIMITED, 1)}


def passing_but(names, verdict):
    return {name: verdict if name in names else "Pass" for name in LIMITED}


def test_warnings_leave_a_pass_plain(job):
    assert outcome(job, "leaks.tight_after", run=2) == "warning"
    assert verdicts(job) == passing_but((), None)


@pytest.mark.parametrize(
    ("key", "row", "value", "names", "verdict"),
    [
        ("field.own_nozzle", None, 0.5, LIMITED, "Incomplete"),
        ("equipment.nozzle_3", None, 0.256, LIMITED, FAILED),
        ("containers.at_mark", "4", False, LIMITED, "Incomplete"),
        ("containers.at_mark", "4", None, LIMITED, "Incomplete"),
        ("times.digestion", None, 23, ["Hg"], FAILED),
        ("times.analysed", None, None, ["Hg"], OPEN),
        ("mercury.aliquot", "2B", 11, ["Hg"], FAILED),
        ("mercury_blank.aliquot", "2B", 5, ["Hg"], FAILED),
        ("mercury_calibration_standards.second", 2, None, ["Hg"], FAILED),
        ("weighings.before", "filter", 1, ["PM"], FAILED),
        ("acidity.received", "3", None, ["Pb", "Hg", "Be", "Cd"], OPEN),
        ("audits.measured", 1, None, LIMITED, OPEN),
        ("metals.technique", "Cd", "gfaas", ["Cd"], FAILED),
        ("options.non_detects", None, "half", ["Hg", "Be"], "Pass, discounting non-detects"),
    ],
)
def test_a_check_reaches_the_verdicts_that_rest_on_it(job, key, row, value, names, verdict):
    put(job, key, value, row=row)
    assert verdicts(job) == passing_but(names, verdict)


def test_lacking_quality_control_marks_its_metal(job):
    assert get(job, "check_standards.metal", row=1) == "Sb"
    put(job, "check_standards.metal", "Pb", row=1)
    assert [get(job, "marks.required", row=metal) for metal in ("Sb", "Pb")] == [
        "Complete the quality control",
        "No failure",
    ]


def test_a_failed_run_no_longer_bears_on_the_verdict_once_it_is_left_out_with_a_reason(job):
    put(job, "field.own_nozzle", 0.5)
    put(job, "run.included", False)
    assert outcome(job, "run.explained") == "fail"
    put(job, "run.reason", "Not isokinetic")
    assert verdicts(job)["Pb"] == "Pass, on under three runs"


def test_a_sum_takes_the_reservations_of_its_metals(job):
    put(job, "limits.pollutant", "B", row=4)
    put(job, "metals.in_sum_b", True, row="Cd")
    put(job, "times.digestion", 23)
    assert get(job, "verdicts.verdict", row=4) == "Pass"
    put(job, "metals.in_sum_b", True, row="Hg")
    assert get(job, "verdicts.verdict", row=4) == FAILED
    put(job, "metals.analysed", False, row="Hg")
    assert outcome(job, "metals.summed", row="Hg") == "fail"


def test_a_negative_catch_is_no_pass(job):
    for key in ("weighings.before", "weighings.final"):
        put(job, key, 1, row="filter")
    assert verdicts(job) == passing_but(["PM"], "Incomplete")


def test_non_detects_that_count_as_zero_are_not_blamed_for_a_failure(job):
    put(job, "limits.limit", 1e-9, row=2)
    assert verdicts(job)["Hg"] == "Fail, counting non-detects"
    put(job, "options.non_detects", "zero")
    assert verdicts(job)["Hg"] == "Fail"


def test_a_fuel_analysis_that_gives_no_gas_gives_no_verdict(job):
    put(job, "basis.source", "analysis")
    shares = {"carbon": 0.5, "hydrogen": 0.06, "sulfur": 0, "nitrogen": 0, "oxygen": 43, "heating_value": 8600}
    for key, value in shares.items():
        put(job, f"fuel_analysis.{key}", value)
    assert (outcome(job, "fuel_analysis.burns"), verdicts(job)["Pb"]) == ("fail", None)
    put(job, "fuel_analysis.carbon", 50)
    assert (outcome(job, "fuel_analysis.burns"), verdicts(job)["Pb"]) == ("pass", "Pass")


def test_a_limit_on_what_was_not_determined_says_so(job):
    put(job, "metals.analysed", False, row="Pb")
    assert [outcome(job, "limits_judged.reported", row=row) for row in (1, 2)] == ["fail", "pass"]


@pytest.mark.parametrize(
    ("field_data", "given", "available"),
    [
        ("none", [], {"ug"}),
        ("tester", [], {"ug", "mg_dscm"}),
        ("tester", ["o2"], {"ug", "mg_dscm", "ug_dscm_o2", "lb_mmbtu"}),
        ("tester", ["flow", "co2"], {"ug", "mg_dscm", "gr_dscf_co2", "g_hr"}),
    ],
)
def test_a_limit_in_a_unit_that_the_job_cannot_give_says_so(job, field_data, given, available):
    put(job, "options.field_data", field_data)
    for run in (1, 2, 3):
        for key in ("volume", *given):
            put(job, f"tester.{key}", 10, run=run)
    for unit in ("ug", "mg_dscm", "ug_dscm_o2", "gr_dscf_co2", "g_hr", "lb_mmbtu"):
        put(job, "limits.unit", unit, row=1)
        lacking = None if field_data == "none" else "fail"
        assert outcome(job, "limits_judged.calculated", row=1) == ("pass" if unit in available else lacking)
        assert (verdicts(job)["Pb"] is not None) == (unit in available)


@pytest.mark.parametrize(
    ("second", "expected"),
    [(0.0004, ("pass", None)), (0.0006, (None, "warning")), (0.0024, (None, "warning")), (0.0025, ("fail", None))],
)
def test_duplicates_below_the_detection_limit_agree_and_those_near_it_only_warn(job, second, expected):
    put(job, "metals.limit", 0.0005, row="Pb")
    for key, value in {"metal": "Pb", "first": 0.0001, "second": second}.items():
        put(job, f"duplicates.{key}", value, row=1)
    assert (outcome(job, "duplicates.check", row=1), outcome(job, "duplicates.near_limit", row=1)) == expected
    assert (get(job, "average_marks.quality", row="Pb") == "Failed") == ("fail" in expected)


def test_the_pitot_coefficient_gives_a_rate_three_percent():
    def variance(job):
        (budget,) = [b for b in job.uncertainty("average.lb_hr") if " Pb " in b["label"]]
        return budget["uncertainty"] ** 2

    job = fluebook.example("m29")
    with_pitot = variance(job)
    job.set_uncertainty("equipment.pitot", 0, 0)
    assert (with_pitot - variance(job)) ** 0.5 == pytest.approx(0.03 * job.get("average.lb_hr", row="Pb"), rel=1e-3)
