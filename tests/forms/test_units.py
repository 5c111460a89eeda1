import pytest

import forms
from core.declare import MIN_PER_HR, PERCENT, Check, Formula, Input, Table, convert, empirical, equation, quantity
from tests.forms.dimensions import faults


class Given(Table):
    volume = Input("V", "Volume", "ft³")
    mass = Input("m", "Mass", "mg")
    minutes = Input("θ", "Time", "min")


given = Given("given", "Given")


@equation("Text, Eq. 1", "c", "g/ft³")
def concentration(m, V):
    return quantity(0.001, "g/mg") * m / V


def faults_of(field):
    return faults([Table("tried", "Tried").add("field", field)])


@pytest.mark.parametrize("key", [info.key for info in forms.available()])
def test_every_formula_has_the_dimension_and_the_scale_that_it_declares(key):
    found = faults(forms.find_form(key).fields.values())
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    ("unit", "rule"),
    [
        ("ft³", given.volume + given.mass),
        ("g", given.mass),
        ("g", given.mass / 1000),
        ("mg/hr", given.mass / given.minutes),
        ("%", given.mass / given.mass),
        ("g", convert(given.volume, "mg", "g")),
        ("g/ft³", concentration(convert(given.mass, "mg", "g"), given.volume)),
        ("g/hr", (given.mass / given.minutes) ** 0.83),
    ],
)
def test_a_wrong_declaration_is_found(unit, rule):
    assert len(faults_of(Formula("x", "Wrong", unit, rule))) == 1


def test_a_check_that_compares_unlike_things_is_found():
    assert faults_of(Check("Wrong", given.mass < given.volume, cite="Text", consequence=""))


@pytest.mark.parametrize(
    ("unit", "rule"),
    [
        ("g", convert(given.mass, "mg", "g")),
        ("mg/hr", MIN_PER_HR * given.mass / given.minutes),
        ("%", PERCENT * given.mass / given.mass),
        ("g/ft³", concentration(given.mass, given.volume)),
        ("g/hr", empirical((given.mass / given.minutes) ** 0.83, "g/hr")),
    ],
)
def test_a_right_declaration_passes(unit, rule):
    assert faults_of(Formula("x", "Right", unit, rule)) == []
