"""Units that name their conditions, results in SI, and one way of showing each number."""

import pytest

from core.declare import Check, Choice, Form, FormInfo, Formula, Input, Sheet, Table, when
from core.inputs.state import Cell
from core.jobs.job import Job
from core.model.usage.conditions import ReferenceLevel, StandardTemperature
from core.review.checks import check_detail, measured_term
from core.views.display import cell_text, named, result_text, rounded, unit_text


class Stack(Table):
    standard = StandardTemperature("Standard temperature")
    reference = ReferenceLevel("O_ref", "Reference oxygen", "O₂", usual=7, below=20.9, plausible=(None, 19))
    limit = Input("L", "Limit", "µg/dscm")
    limit_unit = Choice("Unit", {"o2": "µg/dscm at reference O₂"}, default="o2")
    metered = Input("V_m", "Metered", "dscf")
    degrees = Input("t", "Temperature", "°F")
    offset = Formula("T_0", "Offset", "°R", 459.67, digits=5)
    volume = Formula("V", "Volume", "dscf", 2 * metered, decimals=3)
    absolute = Formula("T", "Absolute temperature", "°R", degrees + offset, decimals=1)
    volume_again = Formula("V", "Volume", "dscf", when(metered > 0, volume), decimals=0)
    limit_again = Formula("L", "Limit", "", limit)
    room = Input("t_r", "Room", "°F", default=68)
    hot = Check("It is at most 302 °F", degrees <= 302, cite="Text", consequence="Cool it.")
    near = Check("It is within 9 °F of the room", abs(degrees - room) <= 9, cite="Text", consequence="Cool it.")
    unit_again = Formula("", "Unit", "", limit_unit)


stack = Stack("stack", "Stack")
FORM = Form(FormInfo("stack", "Stack", "", 1), [Sheet("stack", "Stack", stack)])


@pytest.fixture
def job():
    job = Job(FORM)
    for field, value in ((stack.limit, 35), (stack.metered, 50), (stack.degrees, 212)):
        job.set(Cell(field), value)
    return job


def shown(job, field):
    return f"{cell_text(job.calculation, Cell(field))} {unit_text(job.calculation, field)}".strip()


@pytest.mark.parametrize(
    ("standard", "declared", "expected"),
    [
        ("20", "dscf", "dscf (68 °F)"),
        ("20", "dscm/min", "dscm/min (20 °C)"),
        ("25", "dscfm", "dscfm (25 °C)"),
        ("0", "gr/dscf at reference O₂", "gr/dscf (0 °C) at 7 % O₂"),
        ("25", "mg/Nm³", "mg/Nm³ (0 °C)"),
        ("25", "dscf/MMBtu", "dscf/MMBtu (68 °F)"),
        ("25", "dscm/(hr·in²)", "dscm/(hr·in²) (25 °C)"),
        ("25", "µg/dscm (25 °C)", "µg/dscm (25 °C)"),
        ("25", "Factor to the reference O₂", "Factor to 7 % O₂"),
        ("25", "lb/hr of a discfm", "lb/hr of a discfm"),
    ],
)
def test_a_unit_names_the_conditions_that_it_depends_on(job, standard, declared, expected):
    job.set(Cell(stack.standard), standard)
    assert named(job.calculation, declared) == expected


def test_a_chosen_unit_names_them_too(job):
    job.set(Cell(stack.reference), 11.5)
    assert shown(job, stack.unit_again) == "µg/dscm (20 °C) at 11.5 % O₂"


def test_results_follow_the_jobs_system_but_entries_and_constants_stay(job):
    assert shown(job, stack.volume) == "100.000 dscf (68 °F)"
    job.set_unit_system("SI")
    assert shown(job, stack.volume) == "2.83168 dscm (20 °C)"  # 100 × 0.3048³
    assert shown(job, stack.absolute) == "373.2 K"
    assert shown(job, stack.metered) == "50 dscf (68 °F)"
    assert shown(job, stack.offset) == "459.67 °R"
    assert result_text(job.calculation, Cell(stack.volume)) == "100.000"


def test_a_check_is_told_in_the_jobs_system_and_a_difference_has_no_zero(job):
    job.set_unit_system("SI")
    assert check_detail(job.calculation, Cell(stack.hot)) == ("100 °C", "at most 150 °C")
    assert check_detail(job.calculation, Cell(stack.near)) == ("80 Δ°C", "at most 5 Δ°C")
    scope = job.calculation.scope(stack.hot, None)
    terms = [measured_term(job.calculation, check, None) for check in (stack.hot, stack.near)]
    assert [scope.value(term, 0) for term in terms] == pytest.approx([100, 80])


def test_a_carried_number_looks_as_it_does_at_its_source(job):
    assert shown(job, stack.limit_again) == "35"
    assert shown(job, stack.volume_again) == shown(job, stack.volume)


def test_a_small_result_is_written_like_its_limit():
    assert [rounded(number) for number in (5.6e-4, 4.567e-5, 4.2e-8)] == ["0.0005600", "0.00004567", "0.00000004200"]
