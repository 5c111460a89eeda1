"""Results in each unit that a permit may use, worked out here from Run 1 of the simulated programme."""

import pytest
from pytest import approx

from core.views.display import unit_text
from core.views.layout import lay_out
from forms.m29.results.units import UNITS
from tests.jobs import get, outcome, put, put_column

DSCF, DSCFM, LEAD, O2, CO2 = 92.734749, 100563.12, 111.23533, 9.6, 10.1
UG_DSCM = LEAD / (DSCF * 0.3048**3)
UG_NM3 = UG_DSCM * 293.15 / 273.15
GRAMS_AN_HOUR = LEAD / 1e6 / DSCF * DSCFM * 60
LB_MMBTU = LEAD / 453.59237e6 / DSCF * 9570 * 20.9 / (20.9 - O2)
TONS = 31.25

PLAIN = {
    "mg_dscm": UG_DSCM / 1000,
    "ug_dscm": UG_DSCM,
    "gr_dscf": LEAD / 64798.91 / DSCF,
    "mg_nm3": UG_NM3 / 1000,
    "ug_nm3": UG_NM3,
}
FACTORS = {"o2": (20.9 - 11) / (20.9 - O2), "co2": 12 / CO2, "co2_ref": 9 / CO2}
EXPECTED = {
    "ug": LEAD,
    **PLAIN,
    **{f"{unit}_{gas}": value * factor for unit, value in PLAIN.items() for gas, factor in FACTORS.items()},
    "lb_hr": GRAMS_AN_HOUR / 453.59237,
    "g_hr": GRAMS_AN_HOUR,
    "kg_hr": GRAMS_AN_HOUR / 1000,
    "g_s": GRAMS_AN_HOUR / 3600,
    "lb_mmbtu": LB_MMBTU,
    "lb_tbtu": LB_MMBTU * 1e6,
    "lb_ton": GRAMS_AN_HOUR / 453.59237 / TONS,
    "kg_mg": GRAMS_AN_HOUR / 1000 / (TONS * 0.90718474),
}


def limit_lead_in_every_unit(job):
    for key, values in {"pollutant": ["Pb"] * len(UNITS), "unit": list(UNITS), "limit": [1] * len(UNITS)}.items():
        put_column(job, f"limits.{key}", values)
    put(job, "basis.reference_o2", 11)
    put(job, "basis.reference_co2", 9)
    put(job, "process.rate", TONS)
    return {unit: get(job, "verdicts.run", row=row) for row, unit in enumerate(UNITS, 1)}


def shown_units(job):
    grid = job.form.homes[job.form.fields["emissions.ug"]][1]
    return {column.field.key.partition(".")[2] for column in lay_out(job.calculation, grid, "run1").columns} & set(
        UNITS
    )


def test_a_limit_is_judged_in_any_unit(job):
    assert limit_lead_in_every_unit(job) == approx(EXPECTED, rel=1e-6, abs=0)


@pytest.mark.parametrize(("standard", "kelvin"), [("25", 298.15), ("0", 273.15)])
def test_another_standard_temperature_moves_only_what_is_given_for_a_standard_volume(job, standard, kelvin):
    unmoved = [get(job, key) for key in ("flow.isokinetic", "moisture.fraction", "flow.velocity")]
    put(job, "standard.basis", standard)
    expected = {unit: value * (293.15 / kelvin if "dsc" in unit else 1) for unit, value in EXPECTED.items()}
    assert limit_lead_in_every_unit(job) == approx(expected, rel=1e-6, abs=0)
    assert [get(job, key) for key in ("flow.isokinetic", "moisture.fraction", "flow.velocity")] == approx(unmoved)
    assert unit_text(job.calculation, job.form.fields["emissions.ug_dscm"]) == f"µg/dscm ({standard} °C)"


def test_only_the_units_in_use_are_shown_and_released_ones_keep_their_values(job):
    for key in ("pollutant", "unit", "limit"):
        put_column(job, f"limits.{key}", [None] * 5)
    put(job, "limits.pollutant", "Pb", row=1)
    put(job, "basis.factor", "none")
    assert shown_units(job) == {"ug", "mg_dscm", "ug_dscm", "lb_hr"}
    assert get(job, "emissions.gr_dscf_co2", row="Pb") == approx(EXPECTED["gr_dscf_co2"])
    assert get(job, "emissions.g_s", row="Pb") is None
    put(job, "further_units.unit", "g/s", row=1)
    assert shown_units(job) == {"ug", "mg_dscm", "ug_dscm", "g_s"}


def test_a_metered_heat_input_serves_in_place_of_an_f_factor(job):
    put(job, "basis.factor", "heat")
    put(job, "process.heat", "100 MW")
    assert get(job, "emissions.lb_mmbtu", row="Pb") == approx(EXPECTED["lb_hr"] / (100 * 3600 / 1055.05585))


def test_a_rate_cannot_be_judged_without_the_testers_flow(job):
    put(job, "options.field_data", "tester")
    put(job, "limits.unit", "kg_mg", row=1)
    assert outcome(job, "limits_judged.calculated", row=1) == "fail"
