import pytest

from core.units import alternatives, convert, in_system, recognise


# The factors of NIST Special Publication 811, Appendix B.
@pytest.mark.parametrize(
    ("value", "source", "target", "expected"),
    [
        (1, "lb", "kg", 0.45359237),
        (1, "ft³", "m³", 0.02831685),
        (1, "gal", "L", 3.785412),
        (1, "inHg", "Pa", 3386.389),
        (1, "inH2O", "Pa", 249.0889),
        (1, "Btu", "kJ", 1.055056),
        (1, "Btu/hr", "kW", 0.0002930711),
        (1, "Btu/lb", "kJ/kg", 2.326),
        (1, "lb/ft³", "kg/m³", 16.01846),
        (1, "ft/min", "m/s", 0.00508),
        (100, "°C", "°F", 212),
        (68, "°F", "K", 293.15),
        (0, "°F", "°R", 459.67),
        (70, "Δ°C", "Δ°F", 126),
        (250, "µg/L", "µg/ml", 0.25),
    ],
)
def test_conversions(value, source, target, expected):
    assert convert(value, source, target) == pytest.approx(expected, rel=3e-7)
    assert convert(expected, target, source) == pytest.approx(value, rel=3e-7, abs=1e-9)


def test_a_difference_of_temperature_is_no_temperature():
    assert "°C" not in alternatives("Δ°F")
    with pytest.raises(ValueError, match="cannot be converted"):
        convert(1, "Δ°F", "°C")


def test_bench_units_serve_both_systems():
    assert [in_system(unit, "SI") for unit in ("°F", "mg", "ml")] == ["°C", "mg", "ml"]


@pytest.mark.parametrize(
    ("spelling", "like", "unit"),
    [
        ("ug/L", "µg/ml", "µg/L"),
        ("deg C", "°F", "°C"),
        ("in. H2O", "Pa", "inH2O"),
        ("m3", "ft³", "m³"),
        ("kg", "°F", None),
    ],
)
def test_spellings(spelling, like, unit):
    assert recognise(spelling, like) == unit
