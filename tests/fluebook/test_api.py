import json

import openpyxl
import pytest

import fluebook


def test_set_read_save_and_open(tmp_path):
    job = fluebook.example("m29")
    job.set("front.reading", "<0.5", "Run 2", "Pb")
    job.save(tmp_path / "job.fluebook")
    again = fluebook.open(str(tmp_path / "job.fluebook"))
    assert again.entered("front.reading", 2, "Pb") == "<0.5"
    assert again.get("front.mass", 2, "Pb") == 0.5 * 300


def test_formula_of_a_cell():
    assert fluebook.example("m29").formula("front.mass", 1, "Pb") == "C_a1 × F_d × V_soln,1 = 0.368 × 1 × 300"


def test_a_value_in_another_unit():
    job = fluebook.new("m29")
    job.set("equipment.diameter", 2.54, unit="m")
    assert job.get("equipment.diameter") == pytest.approx(100)


def test_a_shorter_column_replaces_a_longer_one():
    job = fluebook.example("m29")
    job.set_column("traverse.filter", [250], 1)
    assert job.get("traverse.filter", 1, 2) is None


def test_results_are_plain_data():
    results = json.loads(json.dumps(fluebook.example("m29").results(), allow_nan=False))
    beryllium = results["runs"]["Run 1"]["front.mass"]
    assert (beryllium["value"]["Be"], beryllium["less_than"]["Be"]) == (pytest.approx(0.00021 * 300), True)


def test_an_impossible_value_is_kept_and_named():
    job = fluebook.example("m29")
    job.set("volumes.fraction_1", -300, 1)
    first = job.findings()[0]
    assert (first.severity, first.key, first.run) == ("invalid", "volumes.fraction_1", "Run 1")


@pytest.mark.parametrize(
    ("place", "message"),
    [
        (("front.raeding", 1, "Pb"), r"try front\.reading"),
        (("front.reading", 4, "Pb"), "Run 1, Run 2, Run 3"),
        (("front.reading", 1, "Fe"), "one of the rows"),
        (("front.mass", 1, "Pb"), "calculated"),
    ],
)
def test_a_wrong_place_is_explained(place, message):
    key, run, row = place
    with pytest.raises(fluebook.FluebookError, match=message):
        fluebook.new("m29").set(key, 1, run, row)


def test_a_workbook_opens_again_and_its_text_stays_text(tmp_path):
    job = fluebook.example("m29")
    job.set("containers.sample_id", "=1+1", 1, "3")
    job.export(tmp_path / "book.xlsx")
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "book.xlsx") for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    again = fluebook.open(tmp_path / "book.xlsx")
    assert (again.get("containers.sample_id", 1, "3"), again.fingerprint) == ("=1+1", job.fingerprint)


def test_a_table_as_a_data_frame():
    job = fluebook.example("m29")
    metals = job.table("front.mass", 1)
    assert metals.loc["Pb", "front.mass"] == pytest.approx(0.368 * 300)
    metals.loc["Pb", "front.reading"] = 9
    assert job.get("front.reading", 1, "Pb") == 0.368
    points = job.table("traverse.stack", 1)
    points.loc[2, "traverse.stack"] = None
    job.set_column("traverse.stack", points["traverse.stack"], 1)
    assert [job.entered("traverse.stack", 1, row) is None for row in (1, 2, 3)] == [False, True, False]
    with pytest.raises(fluebook.FluebookError, match="single value"):
        job.table("equipment.diameter")
