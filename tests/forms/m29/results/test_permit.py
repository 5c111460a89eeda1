"""Averages, limits and verdicts. Run results are the simulated programme's; the rest is worked out here."""

import statistics

import pytest
from pytest import approx

from tests.jobs import get, outcome, put, put_column

LEAD_UG = 111.23533
LEAD_AT_O2 = 50.839817
DSCF = 92.734749


def only_limit(job, pollutant, limit, unit):
    job.splice_rows(job.form.fields["limits.limit"].rows, None, 1, remove=4)
    for key, value in {"pollutant": pollutant, "limit": limit, "unit": unit}.items():
        put(job, f"limits.{key}", value, row=1)


def only_first_run(job):
    for run in (2, 3):
        put(job, "run.included", False, run=run)


PER_DSCM = LEAD_UG / (DSCF * 0.3048**3)
GRAINS = LEAD_UG / 1e6 / 453.59237 * 7000 / DSCF
IN_EACH_UNIT = {"ug": LEAD_UG, "lb_hr": 0.015956017, "g_hr": 0.015956017 * 453.59237, "lb_mmbtu": 4.6807377e-05} | {
    unit + basis: value * factor
    for unit, value in {"mg_dscm": PER_DSCM / 1000, "ug_dscm": PER_DSCM, "gr_dscf": GRAINS}.items()
    for basis, factor in {"": 1, "_o2": 13.9 / 11.3, "_co2": 12 / 10.1}.items()
}


@pytest.mark.parametrize(("unit", "expected"), IN_EACH_UNIT.items())
def test_a_limit_in_each_unit(job, unit, expected):
    only_first_run(job)
    only_limit(job, "Pb", 4 * expected, unit)
    put(job, "chosen.unit", unit)
    assert get(job, "verdicts.percent", row=1) == approx(25)
    assert get(job, "verdicts.run", row=1) == approx(expected)
    assert get(job, "run_by_run.run", row="Pb") == approx(expected)


def test_a_result_exactly_on_a_tiny_limit_passes_and_one_just_above_fails(job):
    result = get(job, "average.lb_mmbtu", row="As")
    for limit, verdict in ((result, "Pass"), (result * 0.99999, "Fail")):
        only_limit(job, "As", limit, "lb_mmbtu")
        assert get(job, "verdicts.verdict", row=1) == verdict


@pytest.mark.parametrize(
    ("metal", "verdict"), [("Sb", "Fail, counting non-detects"), ("Be", "Not shown: all below detection")]
)
def test_non_detects_reach_the_verdict(job, metal, verdict):
    only_limit(job, metal, 0.001, "ug")
    assert get(job, "verdicts.verdict", row=1) == verdict
    assert get(job, "limit_workings.is_less", row=1) is True


def test_one_detection_in_one_run_makes_the_average_dll(job):
    put(job, "front.reading", 0.01, run=2, row="Be")
    put(job, "back.reading", 0.01, run=2, row="Be")
    assert [get(job, "run_marks.flag", run, "Be") for run in (1, 2, 3)] == ["BDL", "ADL", "BDL"]
    assert get(job, "average_marks.flag", row="Be") == "DLL"


def test_a_run_left_out_is_reported_but_not_averaged_even_if_unfinished(job):
    only_first_run(job)
    put(job, "front.reading", None, run=3, row="Pb")
    assert get(job, "average.ug", row="Pb") == approx(LEAD_UG)
    assert get(job, "emissions.ug", run=2, row="Pb") > 0
    assert outcome(job, "run.explained", run=2) == "fail"
    put(job, "run.reason", "Boiler tripped", run=2)
    assert (outcome(job, "run.explained", run=2), get(job, "runs.reason", run=2)) == ("pass", "Boiler tripped")


def test_no_verdict_when_no_run_counts_or_the_metal_was_not_analysed(job):
    put(job, "metals.analysed", False, row="Pb")
    assert get(job, "verdicts.verdict", row=1) is None
    only_first_run(job)
    put(job, "run.included", False)
    assert get(job, "verdicts.verdict", row=2) is None


def test_a_sum_of_metals_is_one_limit(job):
    for metal in ("Pb", "Cd"):
        put(job, "metals.in_sum_b", True, row=metal)
    only_limit(job, "B", 100, "ug_dscm_o2")
    assert get(job, "verdicts.percent", row=1) == approx(LEAD_AT_O2 + 4.1471685)
    assert get(job, "verdicts.flag", row=1) == "ADL"
    put(job, "metals.in_sum_b", True, row="Be")
    assert get(job, "verdicts.flag", row=1) == "DLL"
    put(job, "metals.analysed", False, row="Cd")
    assert get(job, "verdicts.percent", row=1) is None


def test_percent_reduction_is_an_alternative_limit(job):
    only_first_run(job)
    for run in (2, 3):
        put(job, "run.reason", "Boiler tripped", run=run)
        put(job, "run.cause", "aborted", run=run)
    only_limit(job, "Pb", 10, "ug_dscm_o2")
    put(job, "permit.inlet", True)
    put(job, "inlet_gas.o2", 8)
    put(job, "inlet.measured", 400, row="Pb")
    reduction = 100 * (1 - 52.106479 / (400 * 13.9 / 12.9))
    verdicts = []
    for required in (85, 88):
        put(job, "limits.reduction", required, row=1)
        verdicts.append(get(job, "verdicts.verdict", row=1))
    assert get(job, "verdicts.reduction", row=1) == approx(reduction)
    assert verdicts == ["Pass by reduction, on under three runs", "Fail"]


@pytest.mark.parametrize(
    ("entries", "gas_per_mmbtu"),
    [
        ({"basis.source": "table", "factors.fuel": "wood"}, 9240 * 20.9 / 11.3),
        ({"basis.factor": "carbon", "factors.carbon_entered": 1820}, 1820 * 100 / 10.1),
        ({"basis.factor": "carbon", "basis.source": "table", "factors.fuel": "oil"}, 1420 * 100 / 10.1),
        (
            {
                "basis.factor": "carbon",
                "basis.source": "analysis",
                "fuel_analysis.carbon": 50,
                "fuel_analysis.heating_value": 8600,
            },
            1e6 * 0.321 * 50 / 8600 * 100 / 10.1,
        ),
    ],
)
def test_each_source_of_the_f_factor(job, entries, gas_per_mmbtu):
    for key, value in entries.items():
        put(job, key, value)
    assert get(job, "emissions.lb_mmbtu", row="Pb") == approx(GRAINS / 7000 * gas_per_mmbtu)


def test_actual_detection_limits_stand_beside_the_results(job):
    limit = 0.0005 * (300 + 662.5 / 562.5 * 150) / (DSCF * 0.3048**3)
    assert get(job, "emissions.detection", row="Pb") == approx(limit)
    assert get(job, "emissions.multiple", row="Pb") == approx(PER_DSCM / limit)


@pytest.mark.parametrize(("shift", "bound"), [(0, None), (-50, 60), (50, 124)])
def test_the_statistically_derived_limit(job, shift, bound):
    observed = [ppm + shift for ppm in (82, 95, 77, 101, 88, 91)]
    for key, value in {"wanted": True, "lowest": 60, "highest": 124}.items():
        put(job, f"derived_terms.{key}", value)
    put_column(job, "observations.value", observed)
    # Printed tables give t = 2.015 for 5 degrees of freedom, one-tailed at 95 %.
    unbounded = statistics.mean(observed) + 2.015 * statistics.stdev(observed) / 6**0.5
    assert get(job, "derived_limit.limit") == approx(bound or unbounded, rel=1e-5)
