"""The examples entered in SI give the results of their validation cases."""

import pytest

import forms
from core.declare import Input
from core.jobs.job import Job
from core.model.operators import absent

TO_SI = {
    "in": ("mm", lambda x: x * 25.4),
    "ft": ("m", lambda x: x * 0.3048),
    "ft³": ("m³", lambda x: x * 0.3048**3),
    "lb": ("kg", lambda x: x * 0.45359237),
    "°F": ("°C", lambda x: (x - 32) / 1.8),
    "Δ°F": ("Δ°C", lambda x: x / 1.8),
    "inHg": ("kPa", lambda x: x * 3.386388640),
    "inH2O": ("Pa", lambda x: x * 249.08891),
    "cfm": ("L/min", lambda x: x * 28.316846592),
    "dscfm": ("dscm/min", lambda x: x * 0.3048**3),
    "ft/min": ("m/s", lambda x: x * 0.00508),
    "mg": ("g", lambda x: x / 1000),
}


@pytest.mark.parametrize("key", ["e2515", "m5g"])
def test_the_same_runs_in_si(key):
    us = forms.example(key)
    si = Job(us.form, us.state)
    with si.unrecorded():
        si.set_unit_system("SI")
        for field, run in us.state.entries:
            if isinstance(field, Input) and us.state.unit(field, run) in TO_SI:
                unit, to_si = TO_SI[us.state.unit(field, run)]
                si.set_column(field, run, to_si(us.state.column(field, run).numbers), unit=unit)
    assert si.state.unit(us.form.fields["tunnel_log.temperature"], si.runs[0].id) == "°C"
    assert [c for c in forms.validation_cases(key)[0].compare(si) if not c.agrees] == []
    for check, run in us.calculation.slots():
        if hasattr(check, "unmet"):
            in_us, in_si = (job.calculation.values(check, run) for job in (us, si))
            assert ((in_us == in_si) | absent(in_us) & absent(in_si)).all(), check
