import numpy as np
import pytest

import forms
from core.declare import (
    Choice,
    FixedRows,
    Form,
    FormInfo,
    Formula,
    Input,
    OpenRows,
    Reading,
    Sheet,
    Table,
    Text,
    YesNo,
    by_row,
    cases,
    entered,
    entered_or,
    when,
)
from core.formulas.fitting import filling_of, fit, fit_rows, shape
from core.formulas.setup import Setup, live_rows
from core.inputs.state import Cell
from core.jobs.job import Job
from core.model.fields import Calculated
from core.model.functions import mentions, weighted_mean
from core.model.operators import absent


class Options(Table):
    basis = Choice("Basis", ["reading", "mass"], default="reading")
    blanks = YesNo("Blanks", default=False)
    kind = Text("Kind", optional=True)
    volume = Input("V", "Volume", "ml", default=300)
    extra = Input("x", "Extra", "µg", optional=True)
    catalytic = Formula("", "Catalytic", "", mentions(kind, "catalytic"))


options = Options("options", "Options")


class Metals(Table):
    reading = Reading("C", "Reading", "µg/ml", applies=options.basis.is_("reading"))
    reported = Input("m", "Reported", "µg", applies=options.basis.is_("mass"))
    mass = Formula("M", "Mass", "µg", cases(options.basis, {"reading": reading * options.volume, "mass": reported}))
    total = Formula("T", "Total", "µg", mass + entered_or(options.extra, 0) - when(options.blanks, 1, 0))
    counted = Formula("N", "Counted", "µg", when(reading.is_below, 0, mass))
    merged = Formula("G", "Merged", "µg", when(mass > 5, when(entered(options.extra), 0, mass), mass))
    own = Formula("O", "Own", "µg", by_row({"Hg": 2 * mass}, mass))


class Log(Table):
    minute = Input("t", "Time", "min")
    heat = Input("T", "Temperature", "°F", along=minute)
    weight = Input("w", "Weight", "min")
    average = Formula("A", "Average", "°F", weighted_mean(heat, weight))


metals = Metals("metals", "Metals", FixedRows("Metal", ["Cd", "Hg", "Pb"]))
log = Log("log", "Log", OpenRows("Reading", per_run=False))
FORM = Form(FormInfo("fitting", "Fitting", "", 0), [Sheet("all", "All", options, metals, log)])


@pytest.fixture
def job():
    job = Job(FORM)
    job.set_column(metals.reading, None, [0.1, "<0.2", 0.3])
    return job


def reads(job, field, wanted):
    return shape(fit(job.calculation, Cell(field))) == shape(wanted.as_expr())


def test_the_set_up_picks_the_branch_and_drops_what_is_unused(job):
    assert reads(job, metals.mass, metals.reading * options.volume)
    assert reads(job, metals.total, metals.mass)
    assert reads(job, metals.merged, metals.mass)
    job.set(Cell(options.basis), "mass")
    job.set(Cell(options.extra), 4)
    assert reads(job, metals.mass, metals.reported)
    assert reads(job, metals.total, metals.mass + options.extra)


def test_a_branch_on_the_data_stays(job):
    assert reads(job, metals.counted, when(metals.reading.is_below, 0, metals.mass))
    assert live_rows(job.calculation, metals.counted, None).all()
    assert not live_rows(job.calculation, metals.reported, None).any()


def test_rows_are_grouped_by_their_formula(job):
    setup = Setup(job.calculation.scope(metals.own, None))
    assert sorted(rows.tolist() for rows, _ in fit_rows(setup, metals.own.rule, np.arange(3))) == [[0, 2], [1]]


@pytest.mark.parametrize(("kind", "found"), [("Catalytic stove", True), ("non-catalytic", False), (None, False)])
def test_a_mention(job, kind, found):
    job.set(Cell(options.kind), kind)
    assert job.value(Cell(options.catalytic)) is found


def test_a_filled_in_value_has_a_formula_and_counts_in_a_weighted_mean(job):
    job.set_column(log.minute, None, [0, 1, 4, 5])
    job.set_column(log.heat, None, [100, None, 140])
    job.set_column(log.weight, None, [1, 3, 1, 0])
    assert filling_of(job.calculation, Cell(log.heat)) is None
    assert job.calculation.scope(log.heat, None).value(filling_of(job.calculation, Cell(log.heat, None, 1)), 1) == 110
    assert job.value(Cell(log.average)) == (100 + 3 * 110 + 140) / 5


@pytest.mark.parametrize("key", [info.key for info in forms.available()])
def test_a_fitted_formula_gives_the_declared_one_s_value(key):
    calculation = forms.example(key).calculation
    for field, run in calculation.slots():
        if isinstance(field, Calculated):
            scope = calculation.scope(field, run)
            declared = field.rule.term if field.is_running else field.expression
            for rows, fitted in fit_rows(Setup(scope), declared, np.arange(scope.length)):
                for row in {rows[0], rows[-1]}:
                    found, wanted = scope.value(fitted, row), scope.value(declared, row)
                    assert found == wanted or (absent(found) and absent(wanted)), (field.key, run, row)
