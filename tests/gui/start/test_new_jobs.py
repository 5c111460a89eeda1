"""Starting a job, and what need not be typed twice."""

import json
from pathlib import Path

import pytest

import forms
from core.jobs.fingerprint import fingerprint
from core.report.letterhead import load_letterhead
from core.storage.job_file import save_job
from gui import settings
from tests.gui.analyst import masses_only


def pages(analyst):
    analyst.reviewed()
    return [item.text() for item in analyst.workspace.navigator.items_of_pages.values()]


def test_the_questions_decide_what_is_shown_and_changing_them_loses_nothing(analyst):
    masses_only(analyst, "Cd", "Pb", runs=2)
    assert len(analyst.job.runs) == 2 and not analyst.window.document.is_modified
    assert not {"Permit", "Field data", "Stack and train"} & set(pages(analyst))
    analyst.go("front.reported", "Pb", run=2)
    assert [line.title for line in analyst.grid.cells.lines] == ["Cd", "Pb"]
    analyst.type("110.4\n")

    def switch_lead(dialog):
        dialog.boxes[analyst.cell("metals.analysed", "Pb")].click()
        dialog.runs.setValue(1)  # the second run holds a result, and stays
        dialog.accept()

    for lines in (["Cd"], ["Cd", "Pb"]):
        analyst.answers = [switch_lead]
        analyst.menu("Set-up")
        assert [line.title for line in analyst.grid.cells.lines] == lines
    assert analyst.value("front.reported", "Pb", run=2) == 110.4


def test_cancelling_the_questions_starts_no_job(analyst):
    analyst.answers = [lambda dialog: dialog.reject()]
    analyst.window.new_job("m29")
    assert not analyst.window.has_job


def test_a_template_is_listed_at_the_start_and_gives_the_set_up_without_the_measurements(analyst):
    analyst.window.files.open_example("m29")
    path = settings.template_folder() / "Kiln.fluebook-template"
    analyst.files = [path]
    analyst.menu("Save as a template")
    analyst.menu("Close job")
    analyst.push(path.name)
    example = forms.example("m29")
    for key, row, kept in (("lab.name", None, True), ("limits.limit", 1, True), ("front.reading", "Pb", False)):
        cell = analyst.cell(key, row)
        assert example.value(cell) is not None
        assert analyst.job.value(cell) == (example.value(cell) if kept else None)
    assert analyst.window.document.path is None

    path.write_text(json.dumps(json.loads(path.read_text("utf-8")) | {"version": 2}), "utf-8")
    analyst.window.new_from_template(path)
    assert "newer Fluebook" in analyst.asked[-1]


def test_a_runs_set_up_is_copied_to_the_others_and_its_measurements_are_not(analyst):
    analyst.window.files.new("m29")
    analyst.go("volumes.fraction_1")
    analyst.type("250\n512.5\n")
    analyst.answers = ["Copy"]
    analyst.menu("Copy the run's set-up to the others")
    assert [analyst.value("volumes.fraction_1", run=run) for run in (2, 3)] == [250, 250]
    assert (analyst.value("volumes.fraction_2"), analyst.value("volumes.fraction_2", run=2)) == (512.5, None)


def test_a_meter_calibration_supplies_a_test_and_is_named_until_the_value_is_overtyped(analyst):
    calibration = forms.example("meter-calibration")
    save_job(calibration, path := analyst.folder / "box 7.fluebook")
    analyst.window.files.new("m29")
    supply = analyst.job.form.workflow.supplies[0]
    analyst.files, analyst.answers = [path], [lambda dialog: dialog.accept()]
    analyst.window.menus.commands.take_from_job(supply)
    cell = analyst.cell("equipment.meter_before")
    source = calibration.form.fields[supply.values[cell.field]]
    assert analyst.job.value(cell) == pytest.approx(calibration.calculation.values(source, None), rel=1e-11)
    text = analyst.panel_text()
    assert "box 7.fluebook" in text and fingerprint(calibration) in text
    analyst.window.document.enter(cell, 1.0)
    assert analyst.job.state.column(*cell[:2]).origin(0) is None

    save_job(forms.example("ps1"), path)
    analyst.files = [path]
    analyst.window.menus.commands.take_from_job(supply)
    assert "it is a job of" in analyst.asked[-1]


def test_the_letterhead_is_kept_for_this_pc(analyst):
    def fill_in(dialog):
        dialog.name.setText("Łódź Lab")
        dialog.paper.setCurrentText("A4")
        dialog.accept()

    analyst.answers = [fill_in]
    analyst.menu("Letterhead and paper")
    assert (load_letterhead().name, load_letterhead().paper) == ("Łódź Lab", "A4")


def test_the_first_job_of_the_manual_gives_its_totals(analyst):
    page = (Path(__file__).parents[3] / "docs/first-job.md").read_text("utf-8")
    masses_only(analyst, "Cd", "Pb", runs=1)
    analyst.window.document.enter(analyst.cell("options.metals_basis"), "reading")
    analyst.go("front.reading", "Cd")
    analyst.paste(page.partition("```text\n")[2].partition("```")[0])
    for volumes in ("volumes", "blank_volumes"):
        analyst.go(f"{volumes}.fraction_1")
        analyst.type("300\n=475+25\n100\n150\n")
    analyst.go("floors.filter_diameter")
    analyst.type("3.25\n")
    total = analyst.job.form.headline[2].key
    assert analyst.value(total, "Pb") == pytest.approx(0.368 * 300 - 0.45 + 0.0215 * 1.25 * 150 - 0.15)
    assert analyst.value(total, "Cd") == pytest.approx(0.0324 * 300 + 0.0002 * 1.25 * 150)
