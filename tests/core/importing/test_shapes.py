"""Simulated files in the shapes of real exports, from the file to the job's cells."""

import pytest

import forms
from core.importing.description import document
from core.importing.options import Question, ReadOptions
from core.importing.reading import read_data_file
from core.jobs.address import find_cell
from tests.core.importing.files import SHAPES_FOLDER, column, new_job, plan_log, plan_results, said
from tests.jobs import get

USUAL = {("front", 1): (0.0412, 0.377), ("back", 1): (0.0061, 0.052)}
IN_PPB = {("front", 1): (0.00421, 0.0376), ("back", 1): (0.00083, 0.00592)}


def shape(name, **options):
    return read_data_file(SHAPES_FOLDER / name, ReadOptions(**options))


def imported(name, options=None, job=None, **mapping):
    job = job or new_job("m29", 3)
    plan_results(job, shape(name, **options or {}), **mapping).apply(job)
    return job


def entries(job, half, run):
    return tuple(job.entry(find_cell(job, f"{half}.reading", run, metal)) for metal in ("Cd", "Pb"))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("winlab_dilution.csv", USUAL),
        ("winlab_reported.csv", USUAL),
        ("winlab_line_suffix.csv", USUAL),
        ("syngistix_curve_heading.xlsx", USUAL),
        ("icpexpert_flag_s.csv", USUAL),
        ("icpexpert_flags.csv",
         {("front", 1): ("0.0412 !", 0.377), ("back", 1): (0.0061, "0.052 !"), ("front", 2): (0.0388, 0.341)}),
        ("duplicate_column.csv",
         {("front", 1): (None, 0.377), ("back", 1): (None, "0.004 *"), ("front", 2): (None, 0.341)}),
        ("equis.csv", IN_PPB | {("back", 1): ("<5e-05", 0.00592)}),
        ("qtegra.csv", IN_PPB | {("front", 2): (0.00377, 0.0413)}),
        ("shimadzu_no_headings.txt", IN_PPB | {("front", 1): (0.0042, 0.0376)}),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)  # fmt: skip
def test_results(name, expected):
    job = imported(name)
    assert {place: entries(job, *place) for place in expected} == expected


def test_a_twentyfold_dilution_reaches_the_mass():
    job = imported("winlab_dilution.csv", job=forms.example("m29"))
    assert get(job, "front.mass", 1, "Pb") == pytest.approx(0.377 * 20 * 300)


def test_other_isotopes_are_offered_and_then_named():
    job, data = new_job("m29", 3), shape("masshunter_bracketed.csv")
    assert list(plan_results(job, data).questions[0].choices) == ["206 He", "207 He", "208 He"]
    plan = plan_results(job, data, lines={"Pb": "208"})
    plan.apply(job)
    assert [entries(job, half, 1)[1] for half in ("front", "back")] == [0.0376, 0.00592]
    assert any("Pb 206 He, Pb 207 He" in notice.text and notice.warning for notice in plan.notices)


def test_a_column_of_duplicates_goes_to_quality_control():
    job = imported("duplicate_column.csv")
    assert [column(job, f"duplicates.{key}").as_list() for key in ("first", "second")] == [[0.377], [0.369]]


def test_flags_and_internal_standards():
    rinse = [(r.value, r.unit, r.qualifier) for r in shape("icpexpert_flag_s.csv").lab.results[4:]]
    assert rinse == [(0.0002, "ppm", "S"), (0.0011, "ppm", "S")]
    assert "as internal standards: “103Rh" in said(shape("qtegra.csv"))


def test_headings_out_of_line_wait_for_the_analyst():
    assert "no column that has numbers is headed Result" in shape("horiba_blocks.csv").no_results
    job = imported("horiba_blocks.csv", {"columns": (("F", "result"),)})
    assert (entries(job, "front", 1), entries(job, "back", 1)) == ((0.041, 0.377), (0.006, 0.052))


@pytest.mark.parametrize(
    ("name", "seconds", "celsius"),
    [
        ("benchlink_milliseconds.csv", [0, 60, 120], [20.4, 20.6, 20.9]),
        ("hobo_unit_inside.csv", [0, 60, 120], [20.4, 20.6, 20.9]),
        ("hobo_serial.csv", [0, 60, 120], [20.4, 20.6, 20.9]),
        ("local_am_pm.csv", [0, 60, 120], [20.4, 20.6, 20.9]),
        ("year_first.csv", [0, 60, 120, 180], [20.4, 20.6, 20.9, 21]),
        ("graphtec.csv", [0, 0.5, 1, 1.5], [20.4, 20.5, 20.5, 20.6]),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_logs(name, seconds, celsius):
    job = new_job("e2515")
    plan_log(job, shape(name)).apply(job)
    assert column(job, "log.minute").as_list() == pytest.approx([each / 60 for each in seconds])
    assert (column(job, "log.room").as_list(), column(job, "log.room").unit) == (celsius, "°C")


def test_what_is_read_from_loggers():
    assert shape("graphtec.csv").heading_rows == [12, 13]
    days = document(shape("year_first.csv"))["columns"][0]["values"]
    assert (days[0][:10], days[-1][:10]) == ("2026-03-17", "2026-03-18")
    assert shape("labels_with_numbers.csv").table.columns[1].kind == "text"


def test_raw_counts_are_not_taken_unasked():
    with pytest.raises(Question, match="row 4 looks like a row of multipliers"):
        shape("lems_multipliers.csv")
    columns = document(shape("lems_multipliers.csv", multipliers="apply"))["columns"]
    assert (columns[0]["values"], columns[3]["values"]) == ([4, 8, 12], [22, 22.4, 23])
