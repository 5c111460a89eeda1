import pytest

import forms
from tests.jobs import get, outcome, put, put_column

MG_PER_ML = 0.01003 * 66.07 * 50 * 500 / (20 * 20)  # Eq. 5F-6
BEFORE_BLANK = 31.5 + 53.0 - (0.875 - 0.06) * MG_PER_ML


@pytest.fixture
def job():
    return forms.example("m5f")


def titrate(job, first_portion, second_portion, table="titrations"):
    put_column(job, f"{table}.first", [first_portion[0], second_portion[0]])
    put_column(job, f"{table}.second", [first_portion[1], second_portion[1]])


REPLICATES = [
    ((0.8, 0.99), "pass"),
    ((0.8, 1.0), "pass"),
    ((1.01, 0.8), "fail"),
    ((29.86, 30.14), "pass"),
    ((29.85, 30.15), "pass"),
    ((29.84, 30.16), "fail"),
]


@pytest.mark.parametrize(("pair", "expected"), REPLICATES)
def test_replicates_agree_within_the_larger_of_one_percent_and_0_2_ml(job, pair, expected):
    titrate(job, (0.86, 0.88), pair)
    assert [outcome(job, "titrations.repeatable", row=row) for row in "ab"] == ["pass", expected]


@pytest.mark.parametrize(("pair", "expected"), REPLICATES)
def test_standardising_gives_the_normality(job, pair, expected):
    for key, value in {"source": "standardised", "acid": 0.0102, "first": pair[0], "second": pair[1]}.items():
        put(job, f"titrant.{key}", value)
    normality = 0.0102 * 25 / (sum(pair) / 2)
    assert outcome(job, "titrant.repeatable") == expected
    assert get(job, "sulfate.mass") == pytest.approx(0.815 * MG_PER_ML * normality / 0.01003)


@pytest.mark.parametrize(("half", "expected"), [(0.049, "pass"), (0.05, "pass"), (0.051, "warning")])
def test_portions_agree_within_five_percent_net_of_the_titration_blank(job, half, expected):
    titrate(job, [2.06 - half] * 2, [2.06 + half] * 2)
    assert outcome(job, "sulfate.reproducible") == expected
    assert get(job, "sulfate.mass") == pytest.approx(2 * MG_PER_ML)


@pytest.mark.parametrize(
    ("blank", "subtracted", "expected"), [(4.9, 4.9, "pass"), (5, 5, "pass"), (5.1, 0, "warning"), (-0.4, 0, "pass")]
)
def test_only_a_blank_from_0_to_5_mg_is_subtracted(job, blank, subtracted, expected):
    put(job, "blank_source.typed", blank)
    assert outcome(job, "blank.small") == expected
    assert get(job, "result.mass") == pytest.approx(BEFORE_BLANK - subtracted)


def test_a_missing_blank_is_not_zero(job):
    put(job, "blank_source.typed", None)
    assert get(job, "result.mass") is None


def test_the_blank_can_be_worked_out_like_a_sample(job):
    put(job, "blank_source.source", "analysed")
    for key, value in {"analytical_filter": 188.0, "filtered": 188.6, "beaker": 97000.0, "dried": 97000.8}.items():
        put(job, f"blank_solids.{key}", value)
    titrate(job, (0.07, 0.09), (0.08, 0.08), "blank_titrations")
    assert get(job, "result.mass") == pytest.approx(BEFORE_BLANK - (0.6 + 0.8 * 2.5 - 0.02 * MG_PER_ML))


@pytest.mark.parametrize(("aliquots", "expected"), [(19, "pass"), (20, "pass"), (21, "fail"), (None, "not evaluated")])
def test_resin_takes_twenty_aliquots(job, aliquots, expected):
    put(job, "titrations.resin_use", aliquots, row="a")
    assert outcome(job, "titrations.resin_fresh", row="a") == expected


@pytest.mark.parametrize(("key", "most"), [("evaporated", 460), ("titrated", 50)])
def test_no_more_is_taken_than_there_is(job, key, most):
    for volume, expected in ((most - 1, "pass"), (most, "pass"), (most + 1, "fail")):
        put(job, f"volumes.{key}", volume)
        assert outcome(job, "volumes.possible") == expected


def test_other_volumes_scale_the_masses(job):
    for key, value in {"extract": 1000, "evaporated": 250, "to_column": 10, "eluate": 100, "titrated": 25}.items():
        put(job, f"volumes.{key}", value)
    assert get(job, "solids.dissolved") == pytest.approx(21.2 * 4)
    assert get(job, "sulfate.mass") == pytest.approx(0.815 * 0.01003 * 66.07 * 4 * 100)


@pytest.mark.parametrize(("titrant", "expected"), [(0.07, "pass"), (0.06, "pass"), (0.05, "warning")])
def test_less_titrant_than_the_blank_warns(job, titrant, expected):
    titrate(job, (0.07, 0.07), (titrant, titrant))
    assert outcome(job, "result.sulfate_found") == expected


@pytest.mark.parametrize(("mass", "expected"), [(0.1, "pass"), (0, "pass"), (-0.1, "fail")])
def test_a_negative_result_is_shown_and_fails(job, mass, expected):
    put(job, "solids.filtered", 631.4 - (BEFORE_BLANK - 1.3) + mass)
    assert get(job, "result.mass") == pytest.approx(mass, abs=1e-9)
    assert outcome(job, "result.positive") == expected


def test_runs_that_count_are_averaged(job):
    mass, dscm = BEFORE_BLANK - 1.3, 41.27 * 0.3048**3
    job.copy_run(job.runs[0].id)
    put(job, "solids.filtered", 641.4, run=2)
    assert get(job, "average.concentration") == pytest.approx((mass + 5) / dscm)
    put(job, "sample.gas", None, run=2)
    assert get(job, "average.concentration") is None
    put(job, "run.included", False, run=2)
    assert [get(job, "average.mass"), get(job, "average.concentration")] == pytest.approx([mass, mass / dscm])


def test_typing_the_normality_does_not_hide_its_standardisation(job):
    assert outcome(job, "titrant.traced") == "pass"
    put(job, "titrant.record", None)
    assert outcome(job, "titrant.traced") == "not evaluated"


@pytest.mark.parametrize(("dried", "expected"), [(98411.9, "pass"), (98411.8, "warning"), (100_500, "warning")])
def test_a_beaker_that_lost_weight_or_gained_grams_warns(job, dried, expected):
    put(job, "solids.dried", dried)  # the beaker is 98,412.7 mg, and 200 of 500 ml are evaporated
    assert outcome(job, "solids.likely") == expected
