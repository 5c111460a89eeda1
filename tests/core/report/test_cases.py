import pytest

from core import declare as d
from core.inputs.state import Cell
from core.jobs.job import Job
from core.report.cases import case_line
from tests.jobs import put


class Fuel(d.Table):
    kind = d.Choice("Kind", {"oak": "Oak", "fir": "Fir", "ash": "Ash"})
    wet = d.Input("M", "Moisture", "%")
    mass = d.Input("W", "Mass", "lb")
    other = d.Input("W_2", "Second weighing", "lb", optional=True)
    both = d.Formula("a", "Both", "", d.when((wet > 20) & (mass <= 50), 1, 2))
    either = d.Formula("b", "Either", "", d.when(~(wet > 20) | mass.equals(50), 1, 2))
    listed = d.Formula("c", "Listed", "", d.when(kind.is_("oak"), 1, d.when(kind.is_("fir"), 2, 3)))
    twice = d.Formula("d", "Twice", "", d.when(wet > 20, 1, 2) + d.when(wet > 20, 3, 4))
    plain = d.Formula("e", "Plain", "", d.when(mass > 0, d.entered_or(other, mass)))


fuel = Fuel("fuel", "Fuel")
FORM = d.Form(d.FormInfo("fuel", "Fuel", "For tests", 0), [d.Sheet("fuel", "Fuel", fuel)])


@pytest.mark.parametrize(
    ("field", "wet", "mass", "expected"),
    [
        (fuel.both, 22, 40, "Case: M > 20 (22 > 20); W ≤ 50 (40 ≤ 50)"),
        (fuel.both, 22, 60, "Case: W > 50 (60 > 50)"),
        (fuel.either, 18, 60, "Case: M ≤ 20 (18 ≤ 20)"),
        (fuel.either, 22, 60, "Case: M > 20 (22 > 20); W ≠ 50 (60 ≠ 50)"),
        (fuel.listed, 22, 60, "Case: [Kind] = “Fir”"),
        (fuel.twice, 22, 60, "Case: M > 20 (22 > 20)"),
        (fuel.plain, 22, 60, ""),
    ],
)
def test_a_case_line_states_once_what_decided_the_case(field, wet, mass, expected):
    job = Job(FORM)
    for key, value in (("kind", "fir"), ("wet", wet), ("mass", mass)):
        put(job, f"fuel.{key}", value)
    assert "".join(span.text for span in case_line(job.calculation, Cell(field))) == expected
