import pytest

from core import declare as d
from core.jobs.job import Job
from gui.document import Document
from gui.grid.editing import entry_units


class Weights(d.Table):
    tare = d.Input("m_t", "Tare", "mg")
    final = d.Input("m_f", "Final weight", "mg")
    spike = d.Input("m_s", "Spike", "mg")
    gain = d.Formula("m", "Gain", "mg", final - tare)


weights = Weights("weights", "Weights", per_run=True)
FORM = d.Form(d.FormInfo("weights", "Weights", "", 0), [d.Sheet("weights", "Weights", weights)], runs=2)


@pytest.fixture
def weigher(analyst):
    analyst.window.files.adopt(Document(Job(FORM)))
    return analyst


def units(analyst, run):
    return [analyst.job.state.unit(field, run) for field in (weights.tare, weights.final, weights.spike)]


def test_a_blank_tare_and_the_other_runs_follow_the_unit_of_a_final_weight(weigher):
    weigher.go("weights.final")
    weigher.type("0.4163 g\n")
    assert units(weigher, "run1") == units(weigher, "run2") == ["g", "g", "mg"]
    weigher.go("weights.tare")
    weigher.type("0.4000\n")
    assert weigher.value("weights.gain") == pytest.approx(16.3)


@pytest.mark.parametrize(("answer", "tare"), [("Read all as g", "g"), ("Only Final weight", "mg")])
def test_a_tare_that_is_entered_is_asked_about(weigher, answer, tare):
    weigher.type("0.4\n")
    weigher.answers = [answer]
    entry_units.choose(weigher.grid, weigher.grid.cells.lines[1], "g")
    assert units(weigher, "run1") == [tare, "g", "mg"]


def test_runs_in_different_units_never_share_a_line(weigher):
    weigher.job.set(weigher.cell("weights.spike", run=2), "2 g")
    lines = [line for line in weigher.grid.cells.lines if line.field is weights.spike and not line.converted]
    assert [(line.unit, [cell and cell.run for cell in line.cells]) for line in lines] == [
        ("mg", ["run1", None]),
        ("g", [None, "run2"]),
    ]
