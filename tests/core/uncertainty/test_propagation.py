"""Each expected value is the derivative, written out in the test."""

import math

import pytest

from core import declare as d
from core.errors import Cancelled
from core.inputs.state import Cell
from core.jobs.job import Job
from core.uncertainty.budget import Budget, Contribution
from core.uncertainty.propagation import budgets
from tests.jobs import put, put_column
from tests.sample_form import filled_job, metals

LOG = d.OpenRows("Reading", per_run=True, log=True)
PARTS = d.FixedRows("Part", ["a", "b", "c", "d"])


class Log(d.Table):
    flow = d.Input("q", "Flow", "cfm", tolerance=d.Tolerance(0.1, cite="§1"))
    scale = d.Input("W", "Scale", "lb", tolerance=d.Tolerance(0.5))
    burnt = d.Formula("", "Burnt", "", scale <= 5)


class Parts(d.Table):
    weight = d.Input("w", "Weight", "mg", tolerance=d.Tolerance(0.1, independent=True))


log, parts = Log("log", "Log", LOG), Parts("parts", "Parts", PARTS, per_run=True)


class Run(d.Table):
    first = d.Input("V_1", "First reading", "ft³", tolerance=d.Tolerance(percent=1, instrument="Meter"))
    last = d.Input("V_2", "Last reading", "ft³", tolerance=d.Tolerance(percent=1, instrument="Meter"))
    temperature = d.Input("T", "Temperature", "°F", tolerance=d.Tolerance(percent=1.5))
    blank = d.Input("b", "Blank", "mg", tolerance=d.Tolerance(0.2))
    plain = d.Input("x", "Plain")
    mean_flow = d.Formula("", "Mean flow", "cfm", d.mean(log.flow))
    catch = d.Formula("", "Catch", "mg", d.total(parts.weight))
    volume = d.Formula("", "Volume", "ft³", last - first)
    concentration = d.Formula("", "Concentration", "mg/ft³", catch / volume)
    absolute = d.Formula("", "Absolute", "°R", temperature + 459.67)
    loss = d.Formula("", "Loss", "lb", d.at(log.scale, 1) - d.at(log.scale, 4))
    phase = d.Formula("", "Phase", "cfm", d.total(log.flow, where=log.burnt))
    at_end = d.Formula("", "At the end", "cfm", d.at(log.flow, d.first_row(log.burnt)))
    corrected = d.Formula("", "Corrected", "mg", catch - d.when(blank <= 1, blank, 100))
    clamped = d.Formula("", "Clamped", "mg", d.greater(blank - 1, 0))
    root = d.Formula("", "Root", "", d.sqrt(blank - 1))
    double = d.Formula("", "Double", "", 2 * plain)
    mixed = d.Formula("", "Mixed", "", catch + blank + mean_flow + plain / 1000)
    verdict = d.Formula("", "Verdict", "", d.when(catch <= 10, "Meets", "Exceeds"))


run = Run("run", "Run", per_run=True)


class Summary(d.Table):
    catch = d.Formula("", "Mean catch", "mg", d.total_over_runs(run.catch) / 2)
    flow = d.Formula("", "Mean flow", "cfm", d.total_over_runs(run.mean_flow) / 2)


summary = Summary("summary", "Summary")
SHEETS = [d.Sheet("run", "Run", log, parts, run), d.Sheet("summary", "Summary", summary)]
FORM = d.Form(d.FormInfo("made-up", "Made up", "", 0), SHEETS, headline=[run.concentration, run.verdict], runs=2)


@pytest.fixture
def job():
    job = Job(FORM)
    for number in (1, 2):
        put_column(job, "log.flow", [1, 2, 3, 4], number)
        put_column(job, "log.scale", [20, 10, 5, 0], number)
        put_column(job, "parts.weight", [1, 2, 3, 4], number)
        for key, value in {"first": 900, "last": 950, "temperature": 40.33, "blank": 1, "plain": 3}.items():
            put(job, f"run.{key}", value, number)
    return job


def budget(job, field):
    return budgets(job, results=[field])[0]


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        pytest.param(run.mean_flow, 0.1, id="a sensor's error does not average out over rows"),
        pytest.param(summary.flow, 0.1, id="nor over runs"),
        pytest.param(run.catch, 0.1 * math.sqrt(4), id="weighings err each on their own"),
        pytest.param(summary.catch, 0.1 * math.sqrt(8) / 2, id="in every run"),
        pytest.param(run.volume, 0.01 * 50, id="two readings of one meter share its error"),
        pytest.param(run.absolute, 0.015 * 500, id="a percentage is of the absolute temperature"),
        pytest.param(run.phase, 2 * 0.1, id="a row exactly on a phase boundary stays in its phase"),
        pytest.param(run.at_end, 0.1, id="a row that is looked up stays the same row"),
        pytest.param(run.corrected, math.hypot(0.2, 0.2), id="a blank exactly on a step keeps its branch"),
        pytest.param(run.clamped, 0.2, id="a corner gives its steeper side"),
    ],
)
def test_propagation(job, field, expected):
    assert budget(job, field).uncertainty == pytest.approx(expected, rel=1e-6)


def test_the_budget_ranks_its_contributors(job):
    found = budget(job, run.concentration)
    # 10 mg ± 2 % in 50 ft³ ± 1 %.
    assert (found.label, found.text) == ("Run 1 · Concentration", "0.2000 ± 0.0045 mg/ft³")
    assert found.percent == pytest.approx(math.sqrt(5), rel=1e-5)
    assert [(c.label, c.stated, round(c.share)) for c in found.contributions] == [
        ("Parts · Weight", "± 0.1 mg each", 80),
        ("Meter", "± 1 %", 20),
    ]


def test_small_contributions_share_a_line_and_still_count(job):
    job.set_uncertainty(log.flow, 0.001)
    job.set_uncertainty(run.blank, 0.002)
    found = budget(job, run.mixed)
    assert [each.label for each in found.contributions] == ["Parts · Weight", "2 smaller contributions"]
    assert found.uncertainty == pytest.approx(math.hypot(0.2, 0.001, 0.002), rel=1e-9)
    assert found.unstated == ()


def test_only_headline_numbers_get_a_budget(job):
    put(job, "run.last", None, 2)
    assert [each.cell for each in budgets(job)] == [Cell(run.concentration, "run1")]


def test_no_stated_uncertainty_is_not_zero(job):
    found = budget(job, run.double)
    assert found.uncertainty is None and found.text == "6.000 (no uncertainty stated)"
    assert found.caveat == "Counted as exact, for want of an uncertainty: Run · Plain."
    job.set_uncertainty(run.plain, 0)
    assert budget(job, run.double).caveat == budget(job, run.concentration).caveat == ""


def test_an_offset_cancels_in_a_difference(job):
    assert budget(job, run.loss).contributions == ()


def test_the_edge_of_a_root_gives_a_number(job):
    assert 0 < budget(job, run.root).uncertainty < 2


def test_the_laboratory_overrides_the_method_and_can_go_back(job):
    job.set_uncertainty(log.flow, 0.3, 16)
    (own,) = budget(job, run.mean_flow).contributions
    assert (own.effect, own.source) == (pytest.approx(math.hypot(0.3, 0.16 * 2.5)), "The laboratory")
    job.reset_uncertainty(log.flow)
    (method,) = budget(job, run.mean_flow).contributions
    assert (method.effect, method.source) == (pytest.approx(0.1), "§1")


def test_an_instrument_is_overridden_for_all_its_readings(job):
    job.set_uncertainty(run.last, percent=0.5)
    assert budget(job, run.volume).uncertainty == pytest.approx(0.005 * 50)
    job.reset_uncertainty(run.first)
    assert budget(job, run.volume).uncertainty == pytest.approx(0.01 * 50)


def test_the_unit_of_entry_makes_no_difference(job):
    put_column(job, "parts.weight", [0.001, 0.002, 0.003, 0.004], unit="g")
    assert budget(job, run.catch).uncertainty == pytest.approx(0.2)


def test_a_non_detect_stays_marked():
    # 0.001 µg/ml in 300 ± 0.5 ml.
    assert budgets(filled_job(), results=[metals.mass])[1].text == "<0.30000 ± 0.00050 µg"


def test_it_leaves_the_job_as_it_was_and_can_be_cancelled(job):
    def stop(share, doing):
        if share:
            raise Cancelled

    record = job.record
    with pytest.raises(Cancelled):
        budgets(job, stop)
    assert job.value(Cell(run.concentration, "run1")) == 0.2 and job.record is record


@pytest.mark.parametrize(
    ("value", "spread", "text"),
    [(13.0004, 0.436, "13.00 ± 0.44 g"), (13.04, 0.996, "13.0 ± 1.0 g"), (30812, 1234, "30800 ± 1200 g")],
)
def test_a_result_is_rounded_to_its_uncertainty(value, spread, text):
    assert Budget(Cell(run.catch), "", "g", value, False, (Contribution("", "", "", spread, 100, ()),)).text == text
