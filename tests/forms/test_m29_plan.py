import math

import pytest

import forms
from core.calc.trace import unconfirmed_in, why_empty
from core.jobs.address import find_cell
from core.jobs.job import Job
from core.review.findings import findings
from tests.jobs import get, outcome, put


@pytest.fixture
def job():
    return forms.example("m29-plan")


@pytest.fixture
def nominal():
    """Table 29-1's volumes, with no site."""
    job = Job(forms.find_form("m29-plan"))
    put(job, "scope.with_site", False)
    return job


def test_detection_limits_need_no_input(nominal):
    assert [f.cell.field.key for f in findings(nominal.calculation)] == ["lab.name"]
    assert get(nominal, "planned.total", row="Pb") == pytest.approx(15.1, abs=0.05)  # Table 29-1


@pytest.mark.parametrize(
    ("metal", "technique", "ng_ml"),
    [("Pb", "icap", 42), ("Pb", "icp_ms", 4.2), ("Be", "icp_ms", 0.1), ("Pb", "aas", 100), ("Pb", "gfaas", 1)],
)
def test_each_technique_brings_its_limit(nominal, metal, technique, ng_ml):
    put(nominal, "metals.technique", technique, row=metal)
    found = [get(nominal, f"planned.{half}", row=metal) for half in ("front", "back", "total")]
    assert found == pytest.approx([ng_ml / 1000 * ml / 1.25 for ml in (300, 150, 450)])


def test_a_technique_without_a_listed_limit_asks_for_the_laboratorys(nominal):
    put(nominal, "metals.technique", "gfaas", row="Zn")
    put(nominal, "limits.limit", 100, row="Zn")
    put(nominal, "limits.limit", 100, row="Pb")
    assert get(nominal, "requirement.gas") is None
    assert outcome(nominal, "metals.listed", row="Zn") == "warning"
    assert "no GFAAS limit" in why_empty(nominal.calculation, find_cell(nominal, "planned.total", row="Zn"))[0].reason
    put(nominal, "metals.own", 0.5, row="Zn")
    assert outcome(nominal, "metals.listed", row="Zn") == "pass"
    assert get(nominal, "planned.total", row="Zn") == pytest.approx(0.0005 * 450 / 1.25)


def test_a_tenfold_mercury_aliquot_gives_a_tenth_of_the_limit(nominal):
    """§13.3.3."""
    for aliquot in (1, 10):
        put(nominal, "mercury.aliquot", aliquot)
        in_fraction = 0.0002 * 100 / aliquot
        assert get(nominal, "planned.front", row="Hg") == pytest.approx(in_fraction * 300 / 1.25)
        assert get(nominal, "planned.back", row="Hg") == pytest.approx(in_fraction * (300 + 100 + 500 + 500) / 1.25)
        assert get(nominal, "mercury_fractions.limit", row="3B") == pytest.approx(in_fraction * 500 / 1.25)


@pytest.mark.parametrize(
    ("key", "check", "values", "unmet"),
    [
        ("sample.front", "sample.front_dissolves", (31, 30, 29.9), "warning"),
        ("sample.back", "sample.back_dissolves", (26, 25, 24.9), "warning"),
        ("mercury.aliquot", "mercury.usual", (1.1, 1, 0.9), "fail"),
        ("mercury.aliquot", "mercury.usual", (9.9, 10, 10.1), "fail"),
        ("duct.inside", "duct.large", (12, "0.30 m", "0.299 m"), "fail"),
        ("duct.after", "duct.clear_after", (12.1, 12, 11.9), "fail"),
        ("duct.before", "duct.clear_before", (3.1, 3, 2.9), "fail"),
        ("traverse.each", "traverse.enough", (9, 8, 7), "fail"),
        ("traverse.each", "traverse.symmetric", (10, 8, 9), "fail"),
        ("traverse.ports", "traverse.symmetric", (2, 2, 3), "fail"),
    ],
)
def test_limits_on_inputs(job, key, check, values, unmet):
    for value, expected in zip(values, ("pass", "pass", unmet), strict=True):
        put(job, key, value)
        assert outcome(job, check) == expected


@pytest.mark.parametrize(("check", "times", "unmet"), [("precise", 10, "warning"), ("usable", 3, "fail")])
def test_a_limit_against_its_detection_limit(nominal, check, times, unmet):
    for shift, expected in ((0.01, "pass"), (0, "pass"), (-0.01, unmet)):
        put(nominal, "limits.limit", times * 15.12 + shift, row="Pb")
        assert outcome(nominal, f"needed.{check}", row="Pb") == expected


def test_the_sample_needed_brings_the_limit_to_ten_times_the_detection_limit(job):
    # Lead by ICAP: 0.042 µg/ml in 450 ml is 18.9 µg. 140 µg/dscm at 7 % O2 is less in a stack at 9.6 %.
    gas = 10 * 18.9 / (140 * (20.9 - 9.6) / (20.9 - 7))
    assert (get(job, "requirement.gas"), get(job, "requirement.metal")) == (pytest.approx(gas), "Lead")
    assert get(job, "requirement.gas_us") == pytest.approx(gas / 0.3048**3)
    put(job, "sample.gas", f"{gas} dscm")
    assert get(job, "needed.ratio", row="Pb") == pytest.approx(10)
    assert get(job, "requirement.gas") == pytest.approx(gas)
    put(job, "metals.wanted", False, row="Pb")
    assert get(job, "requirement.metal") == "Mercury"


def test_without_a_site_the_oxygen_and_the_rate_are_typed(nominal):
    put(nominal, "limits.limit", 140, row="Pb")
    put(nominal, "basis.margin", 5)
    put(nominal, "sample.rate", 1.0)
    assert get(nominal, "requirement.minutes") == pytest.approx(60 * 5 * 18.9 / 140)
    put(nominal, "basis.reference", 7)
    assert get(nominal, "requirement.gas") is None
    put(nominal, "basis.oxygen", 13.95)
    assert get(nominal, "requirement.gas") == pytest.approx(5 * 18.9 / 70)


@pytest.mark.parametrize(
    ("after", "before", "fewest"),
    [
        (8, 2, 8), (7.99, 2, 12), (8, 1.99, 12), (7, 1.75, 12), (6.99, 2, 16), (8, 1.74, 16), (6, 1.5, 16),
        (5.99, 2, 20), (8, 1.49, 20), (5, 1.25, 20), (4.99, 2, 24), (8, 1.24, 24),
    ],
)  # fmt: skip
def test_fewest_points(job, after, before, fewest):
    for key, value in {"inside": 24, "after": 2 * after, "before": 2 * before, "depth": 24, "width": 24}.items():
        put(job, f"duct.{key}", value)
    assert get(job, "traverse.fewest") == fewest
    put(job, "duct.shape", "rectangular")
    assert get(job, "traverse.fewest") == {8: 9, 24: 25}.get(fewest, fewest)


def test_a_duct_above_24_inches_needs_twelve_points(job):
    put(job, "duct.inside", 24.1)
    assert get(job, "traverse.fewest") == 12


def test_points_on_a_diameter_halve_rings_of_equal_area(job):
    for point in range(1, 9):
        radius = get(job, "points.distance", row=str(point)) - 36
        assert math.copysign(radius**2 / 36**2, radius) == pytest.approx((2 * point - 9) / 8)
        assert get(job, "points.mark", row=str(point)) == pytest.approx(radius + 36 + 6)
    assert get(job, "points.distance", row="9") is None


@pytest.mark.parametrize(("diameter", "nozzle", "clearance"), [(24, None, 0.5), (24.1, 0.25, 1), (24, 0.6, 0.6)])
def test_points_keep_clear_of_the_wall(job, diameter, nozzle, clearance):
    put(job, "duct.inside", diameter)
    put(job, "traverse.nozzle", nozzle)
    put(job, "traverse.each", 24)
    assert [get(job, "points.distance", row=n) for n in ("1", "24")] == pytest.approx([clearance, diameter - clearance])
    assert [get(job, "points.moved", row=n) for n in ("1", "12", "24")] == [True, False, True]


def test_a_rectangular_duct_is_sampled_at_the_centres_of_equal_areas(job):
    for key, value in {"duct.shape": "rectangular", "duct.depth": 40, "duct.width": 60, "traverse.ports": 3}.items():
        put(job, key, value)
    put(job, "traverse.each", 4)
    assert [get(job, "duct.diameter"), get(job, "duct.area")] == pytest.approx([48, 2400 / 144])
    assert [get(job, "points.distance", row=n) for n in "1234"] == pytest.approx([5, 15, 25, 35])
    assert [get(job, "ports.offset", row=n) for n in "1234"] == pytest.approx([10, 30, 50, None])


@pytest.mark.parametrize(("edition", "offset"), [("today", 459.67), ("older", 460)])
def test_the_nozzle_is_isokinetic_by_equation_5_8(job, edition, offset):
    put(job, "standard.edition", edition)
    temperature, pressure = 290 + offset, 29.6 - 0.6 / 13.6
    weight = (0.44 * 9.8 + 0.32 * 9.6 + 0.28 * 80.6) * 0.84 + 18 * 0.16
    velocity = 85.49 * 0.84 * math.sqrt(0.9 * temperature / (pressure * weight))
    assert get(job, "stack.velocity") == pytest.approx(velocity)

    def isokinetic(dscm, inches, minutes):
        area = math.pi * (inches / 24) ** 2
        return 0.09450 * temperature * dscm / 0.3048**3 / (pressure * velocity * area * minutes * 0.84)

    assert isokinetic(1.25, get(job, "nozzle.ideal"), 60) == pytest.approx(100, abs=0.1)
    assert isokinetic(2.6, 0.25, get(job, "schedule.minutes")) == pytest.approx(100, abs=0.1)
    assert isokinetic(get(job, "requirement.gas"), 0.25, get(job, "requirement.minutes")) == pytest.approx(100, abs=0.1)


@pytest.mark.parametrize(("minutes", "expected"), [(33, "pass"), (32, "pass"), (31.9, "fail")])
def test_each_point_gets_two_minutes(job, minutes, expected):
    put(job, "traverse.nozzle", None)
    put(job, "sample.gas", f"{1.25 * minutes / 60} dscm")
    assert outcome(job, "schedule.long_enough") == expected


@pytest.mark.parametrize(
    ("after", "ports", "each", "expected"),
    [(40, 3, 4, "pass"), (40, 4, 3, "pass"), (40, 2, 6, "warning"), (10, 5, 5, "pass"), (10, 4, 7, "warning")],
)
def test_a_rectangular_duct_needs_a_balanced_grid(job, after, ports, each, expected):
    duct = {"shape": "rectangular", "depth": 48, "width": 48, "after": after, "before": 10}
    for key, value in duct.items():
        put(job, f"duct.{key}", value)
    put(job, "traverse.ports", ports)
    put(job, "traverse.each", each)
    assert (outcome(job, "traverse.enough"), outcome(job, "traverse.balanced")) == ("pass", expected)


def test_only_a_count_from_the_figure_is_unconfirmed(job):
    fewest = job.form.fields["traverse.fewest"]
    assert [field.key for field in unconfirmed_in(job.calculation, fewest, None)] == ["traverse.by_figure"]
    put(job, "duct.after", 48)
    assert not unconfirmed_in(job.calculation, fewest, None)


def test_a_colder_standard_needs_a_wider_nozzle_for_the_same_standard_volume(job):
    at_20 = get(job, "nozzle.ideal")
    put(job, "standard.basis", "0")
    assert get(job, "nozzle.ideal") == pytest.approx(at_20 * math.sqrt(293.15 / 273.15))
