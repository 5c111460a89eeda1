"""Results given in different ways within one job, a laboratory's notation, and blanks that are not subtracted."""

import pytest
from pytest import approx

from core.formulas import written
from core.jobs.address import find_cell
from tests.forms.m29.reading import LIMITED, all_but, clean, told
from tests.jobs import get, put, put_column


def test_one_result_in_micrograms_among_readings_changes_only_itself(job):
    put(job, "options.mixed", True)
    put(job, "front.given", "mass", run=3, row="Pb")
    assert get(job, "front.mass", run=3, row="Pb") is None
    put(job, "front.reported", 120.6, run=3, row="Pb")
    masses = [get(job, "front.mass", run, metal) for run, metal in ((3, "Pb"), (3, "Cd"), (1, "Pb"))]
    assert masses == approx([120.6, 0.0291 * 300, 0.368 * 300])
    assert clean(job) == list(LIMITED)


def test_one_reading_among_masses_asks_for_its_own_runs_volume(job):
    for key, value in {"metals_basis": "mass", "mercury_basis": "mass", "mixed": True}.items():
        put(job, f"options.{key}", value)
    put(job, "front.given", "reading", run=2, row="Pb")
    assert get(job, "front.mass", run=2, row="Pb") == approx(0.32 * 300)
    volume = job.form.fields["volumes.fraction_1"]
    assert [job.calculation.applies(volume, run.id) for run in job.runs] == [0, 1, 0]


def test_one_mercury_fraction_as_a_concentration(job):
    put(job, "options.mixed", True)
    put(job, "mercury.given", "reading", row="3B")
    put(job, "mercury.concentration", 0.004, row="3B")
    assert [get(job, "mercury.mass", row=row) for row in ("3B", "3C")] == approx([0.004 * 500, 0.0503 / 5 * 500])


def test_a_mass_in_place_of_a_reading_that_is_out_of_range_gives_no_clean_pass(job):
    put(job, "metals.linear_limit", 0.38, row="Pb")
    put(job, "options.mixed", True)
    put(job, "front.given", "mass", run=3, row="Pb")
    put(job, "front.reported", 115.8, run=3, row="Pb")
    assert clean(job) == all_but("Pb")


@pytest.mark.parametrize(("own", "limit"), [(None, 0.0005), (0.002, 0.002)])
def test_nd_takes_the_limit_beside_it_or_else_the_metals(job, own, limit):
    put(job, "front.limit", own, row="Pb")
    put(job, "front.reading", "ND", row="Pb")
    assert (get(job, "front.non_detect", row="Pb"), get(job, "front.mass", row="Pb")) == (True, approx(limit * 300))


def test_bdl_without_any_limit_asks_for_one(job):
    put(job, "mercury.limit", None, row="3B")
    put(job, "mercury.reading", "BDL", row="3B")
    assert get(job, "mercury.mass", row="3B") is None
    assert any("needs its detection limit" in finding for finding in told(job))


def test_an_over_range_qualifier_is_a_finding(job):
    before = told(job)
    put(job, "front.reading", "0.368 E", row="Pb")
    (finding,) = set(told(job)) - set(before)
    assert "range" in finding


@pytest.mark.parametrize("kind", ["field", "train", "method"])
def test_other_blanks_are_shown_beside_the_results_and_never_subtracted(job, kind):
    before = [get(job, "average.ug", row=metal) for metal in ("Pb", "Hg")]
    put(job, f"other_blanks.{kind}", True)
    put(job, f"{kind}_blank.front", 2.5, row="Pb")
    put(job, f"{kind}_blank.back", "<0.1", row="Pb")
    put_column(job, f"{kind}_blank_mercury.mass", [0.1, 0.2, None, 0.3])
    totals = [get(job, f"other_blank_totals.{kind}", row=metal) for metal in ("Pb", "Hg", "Cd", "PM")]
    assert totals == [approx(2.6), approx(0.6), None, None]
    assert [get(job, f"other_blank_totals.{kind}_is_less", row=metal) for metal in ("Pb", "Hg")] == [True, False]
    assert [get(job, "average.ug", row=metal) for metal in ("Pb", "Hg")] == before
    homes = job.form.homes
    assert homes[job.form.fields[f"other_blank_totals.{kind}"]] == homes[job.form.fields["average.ug"]]


@pytest.mark.parametrize(
    ("key", "row", "symbols", "cite"),
    [
        ("front.mass", "Pb", "C_a1 × F_d × V_soln,1", "Eq. 29-2"),
        ("back.mass", "Pb", "C_a2 × F_d × F_a × V_a", "Eq. 29-3"),
        ("mercury.mass", "1B", "Q_fh / V_f1B × V_soln,1", "Eq. 29-5"),
        ("mercury.mass", "2B", "Q_bh2 / V_f2B × V_soln,2", "Eq. 29-6"),
        ("mercury.mass", "3C", "Q_bh3 / V_f3 × V_soln,3", "Eq. 29-7"),
    ],
)
def test_a_mass_reads_as_the_method_prints_it(job, key, row, symbols, cite):
    explained = written.explain(job.calculation, find_cell(job, key, 1, row))
    assert (written.plain(explained.symbols), explained.cite) == (symbols, f"Method 29, {cite}")


def test_the_blank_rule_says_which_case_applied_and_why(job):
    # Nickel's blank is 0.0514 × 300 µg, its sample 0.132 × 300 µg, and the floor 1.4 × π × 3.25² / 4.
    explained = written.explain(job.calculation, find_cell(job, "front_rule.allowed", 1, "Ni"))
    assert explained.case.startswith("The blank, 15.42 µg, is above the floor, 11.61 µg, and 5 % of the sample, 1.98")
    assert get(job, "front_rule.subtracted", row="Ni") == "The floor"
