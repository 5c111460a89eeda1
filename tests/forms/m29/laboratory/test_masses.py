"""From readings to the mass in the train. Every expected value is worked out here."""

import math

import pytest
from pytest import approx

from core.jobs.job import Job
from core.review.findings import Severity, cell_findings, findings
from tests.jobs import get, outcome, put, put_column

FLOOR = 1.4 * math.pi * 3.25**2 / 4


def in_micrograms(job):
    put(job, "options.metals_basis", "mass")
    put(job, "options.mercury_basis", "mass")


@pytest.mark.parametrize(
    ("half", "sample", "blank", "correction", "branch"),
    [
        ("front", 100, 11, 11, "Whole blank, within A"),
        ("front", 100, FLOOR, FLOOR, "Whole blank, within A"),
        ("front", 100, 30, FLOOR, "I: A"),
        ("front", 1000, 30, 30, "II (a): whole blank"),
        ("front", 400, 30, 20, "II (b): 5 % of the sample"),
        ("front", 5, 8, 5, "Held to the detected mass"),
        ("front", "<5", 3, 0, "Held to the detected mass"),
        ("front", 100, "<3", 0, "Nothing in the blank"),
        ("front", 100, -3, 0, "Nothing in the blank"),
        ("back", 10, 1, 1, "Whole blank, within 1 µg"),
        ("back", 10, 1.1, 1, "I: 1 µg"),
        ("back", 100, 4, 4, "II (a): whole blank"),
        ("back", 100, 6, 5, "II (b): 5 % of the sample"),
    ],
)
def test_blank_rule_of_each_half(job, half, sample, blank, correction, branch):
    in_micrograms(job)
    put(job, f"{half}.reported", sample, row="Pb")
    put(job, f"{half}_blank.reported", blank, row="Pb")
    assert get(job, f"{half}_rule.applied", row="Pb") == approx(correction)
    assert get(job, f"{half}_rule.branch", row="Pb") == branch


@pytest.mark.parametrize(
    ("fractions", "blank", "correction", "branch"),
    [
        ([1, 1, 1, 1, 1], 0.5, 0.5, "Whole blank, within 0.6 µg"),
        ([1, 1, 1, 1, 1], 0.9, 0.6, "I: 0.6 µg"),
        ([10, 10, 10, 10, 10], 2, 2, "II (a): whole blank"),
        ([10, 10, 10, 10, 10], 3, 2.5, "II (b): 5 % of the sample"),
        ([10, 10, 10, 10, "<10"], 3, 2.5, "II (b): 5 % of the sample"),
        ([0.2, "<1", "<1", "<1", "<1"], 0.5, 0.2, "Held to the detected mass"),
    ],
)
def test_mercury_is_corrected_once_on_its_total(job, fractions, blank, correction, branch):
    in_micrograms(job)
    put_column(job, "mercury.reported", fractions)
    put_column(job, "mercury_blank.reported", [blank / 2, "<1", -1, blank / 2, "<1"])
    collected = sum(float(str(mass).lstrip("<")) for mass in fractions)
    assert get(job, "catch.mass", row="Hg") == approx(collected - correction)
    assert get(job, "mercury_rule.branch") == branch


def test_unlimited_correction_can_turn_a_half_negative(job):
    put(job, "options.blank_limit", "unlimited")
    assert get(job, "front_rule.net", row="Ag") == approx((0.000948 - 0.0019) * 300)


def test_without_blanks_nothing_is_subtracted_or_asked_for(job):
    put(job, "options.blanks", False)
    put(job, "front_blank.reading", None, row="Pb")
    assert get(job, "catch.mass", row="Pb") == approx(0.368 * 300 + 0.00995 * 662.5 / 562.5 * 150)
    assert not [f for f in findings(job.calculation) if f.severity is Severity.MISSING]


def test_a_missing_blank_is_not_zero(job):
    put(job, "front_blank.reading", None, row="Pb")
    assert get(job, "catch.mass", row="Pb") is None
    assert get(job, "verdicts.verdict", row=1) is None


@pytest.mark.parametrize(("option", "share"), [("limit", 1), ("half", 0.5), ("zero", 0)])
def test_a_non_detect_counts_as_the_option_says(job, option, share):
    put(job, "options.non_detects", option)
    assert get(job, "catch.mass", row="Be") == approx(share * 0.00021 * (300 + 662.5 / 562.5 * 150))
    assert get(job, "run_marks.flag", row="Be") == "BDL"


@pytest.mark.parametrize("reading", [-0.002, 0])
def test_a_reading_of_zero_or_less_needs_its_limit(job, reading):
    put(job, "metals.limit", None, row="Pb")
    put(job, "front.reading", reading, row="Pb")
    assert get(job, "front.mass", row="Pb") is None
    assert outcome(job, "front.limit_known", row="Pb") == "fail"
    put(job, "front.limit", 0.004, row="Pb")
    assert get(job, "front.mass", row="Pb") == approx(0.004 * 300)
    assert outcome(job, "front.limit_known", row="Pb") == "pass"
    assert get(job, "run_marks.flag", row="Pb") == "DLL"


def test_a_reading_under_its_limit_is_a_non_detect_and_one_on_it_is_not(job):
    put(job, "front.reading", 0.0004, row="Pb")
    assert (get(job, "front.non_detect", row="Pb"), get(job, "front.mass", row="Pb")) == (True, approx(0.15))
    put(job, "front.reading", 0.0005, row="Pb")
    assert get(job, "front.non_detect", row="Pb") is False


def test_readings_in_micrograms_per_litre(job):
    put_column(job, "front.reading", [43.9, "<8.2"], unit="µg/L")
    assert [get(job, "front.mass", row=metal) for metal in ("Sb", "As")] == approx([13.17, 2.46])


def test_both_halves_take_a_dilution(job):
    put(job, "back.dilution", 4, row="Pb")
    assert get(job, "back.mass", row="Pb") == approx(0.00995 * 4 * 662.5 / 562.5 * 150)


def test_a_reported_mass_takes_no_dilution(job):
    in_micrograms(job)
    put(job, "front.reported", 402, row="Cr")
    put(job, "mercury.reported", 21, row="2B")
    assert get(job, "front.dilution", row="Cr") == 5
    assert (get(job, "front.mass", row="Cr"), get(job, "mercury.mass", row="2B")) == (402, 21)


def test_mercury_as_a_concentration(job):
    put(job, "options.mercury_basis", "reading")
    put_column(job, "mercury.concentration", [0.576, 3.18], unit="µg/L")
    assert get(job, "mercury.mass", row="2B") == approx(0.00318 * 10 * 662.5)


def test_combined_fractions(job):
    put(job, "options.combined", True)
    for volumes, ml in (("volumes", 95), ("blank_volumes", 105)):
        put(job, f"{volumes}.combined", ml)
        put(job, f"{volumes}.share", 0.2)
    put(job, "combined.reading", 0.1, row="Pb")
    put(job, "combined.dilution", 2, row="Pb")
    put(job, "combined_blank.reading", 0.03, row="Pb")
    # The blank, 15.75 µg, is above both the floor and 5 % of the sample.
    assert get(job, "catch.mass", row="Pb") == approx(0.1 * 2 * 95 / 0.2 - (FLOOR + 1))
    assert get(job, "front.mass", row="Pb") is None


def test_an_aliquot_as_large_as_its_fraction_gives_no_mass(job):
    put(job, "volumes.aliquot_2b", 700)
    assert get(job, "back.mass", row="Pb") is None


def test_one_metal_without_field_data_or_blanks_needs_four_numbers(job):
    small = Job(job.form)
    for name in ("Run 3", "Run 2"):
        small.remove_run(next(run.id for run in small.runs if run.name == name))
    put(small, "options.field_data", "none")
    put(small, "options.blanks", False)
    put_column(small, "metals.analysed", [False] * 17)
    put(small, "metals.analysed", True, row="Pb")
    for key, ml in {"fraction_1": 300, "fraction_2": 400, "aliquot_2b": 0, "fraction_2a": 150}.items():
        put(small, f"volumes.{key}", ml)
    put(small, "front.reading", 0.1, row="Pb")
    put(small, "back.reading", 0.02, row="Pb")
    assert get(small, "average.ug", row="Pb") == approx(33)
    missing = {f.cell.field.table.key for f in cell_findings(small.calculation) if f.severity is Severity.MISSING}
    assert missing == {"test", "lab", "containers", "acidity"}


def test_the_acetone_blank_is_capped(job):
    put(job, "acetone_weighings.final", 98212.4, row="blank")
    assert get(job, "particulate.mass") == approx(7.7 + 3.2 - 100 * 0.7845 * 1000 * 0.00001)


def test_an_acetone_blank_that_lost_weight_adds_nothing(job):
    put(job, "acetone_weighings.final", 98210.0, row="blank")
    assert get(job, "particulate.mass") == approx(7.7 + 3.2)
