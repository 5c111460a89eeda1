import pytest

from core.declare import (
    Category,
    Form,
    FormInfo,
    Formula,
    Input,
    OpenRows,
    Sheet,
    Table,
    because,
    equation,
    longest_gap,
    mean,
    quantity,
    round_to_figures,
    running_total,
    usual_gap,
    when,
)
from core.inputs.state import Cell
from core.jobs.job import Job


@equation("Text, Eq. 1", "V_m(std)", "dscf")
def standard_volume(V_m, P_bar, T_m):
    return quantity(17.64, "°R/inHg", "K_1") * mean(V_m) * P_bar / T_m


@equation("Text, Eq. 2", "S", "ft³")
def so_far(V_soln_1):
    return running_total(V_soln_1)


class Log(Table):
    minute = Input("t", "Time", "min")
    volume = Input("V", "Volume", "ft³", along=minute)
    total = Formula.of("So far", so_far(volume))


log = Log("log", "Log", OpenRows("Reading", per_run=False, log=True))


class Results(Table):
    pressure = Input("P", "Pressure", "inHg")
    standard = Formula.of(
        "Standard", when(pressure > 0, because("It is {P}", standard_volume(log.volume, pressure, 528), P=pressure))
    )
    size = Category("Size", {"big": "Large", "small": "Little"}, (standard > 1, "big"), otherwise="small")
    is_big = Formula("", "Is big", "", size.is_("big"))
    longest = Formula("", "Longest gap", "min", longest_gap(log.volume))
    usual = Formula("", "Usual gap", "min", usual_gap(log.volume))
    rounded = Formula("", "Rounded", "inHg", round_to_figures(pressure, 2))


results = Results("results", "Results")
FORM = Form(FormInfo("equations", "Equations", "", 0), [Sheet("all", "All", log, results)])


def job_with(minutes, volumes, pressure=30.0):
    job = Job(FORM)
    job.set_column(log.minute, None, minutes)
    job.set_column(log.volume, None, volumes)
    job.set(Cell(results.pressure), pressure)
    return job


def test_a_formula_takes_its_symbol_unit_and_citation_from_the_equation():
    field = results.standard
    assert (field.symbol, field.unit, field.cite) == ("V_m(std)", "dscf", "Text, Eq. 1")
    assert list(so_far.symbols.values()) == ["V_soln,1"]
    job = job_with([0, 1], [2, 4])
    assert job.value(Cell(field)) == pytest.approx(17.64 * 3 * 30 / 528)
    assert job.value(Cell(log.total, None, 1)) == 6
    assert (job.value(Cell(results.size)), job.value(Cell(results.is_big))) == ("Large", True)


def test_blanks_between_readings_lie_on_a_line_and_those_beyond_stay_empty():
    job = job_with([0, 1, 4, 10, 11, 12, 13], [10, None, None, 30, 31, 33])
    assert [job.value(Cell(log.volume, None, row)) for row in range(7)] == [10, 12, 18, 30, 31, 33, None]
    assert (job.value(Cell(results.longest)), job.value(Cell(results.usual))) == (10, 1)
    job.set(Cell(log.minute, None, 1), 2)
    assert job.value(Cell(log.volume, None, 1)) == 14


def test_a_typo_is_neither_filled_in_nor_filled_from():
    job = job_with([0, 1, 2, 3], [10, None, "1..2", 30])
    assert [job.value(Cell(log.volume, None, row)) for row in range(4)] == [10, None, None, 30]


@pytest.mark.parametrize(("number", "rounded"), [(4.147, 4.1), (4.15, 4.2), (-0.01049, -0.010), (1250, 1300), (0, 0)])
def test_rounding_to_figures(number, rounded):
    assert job_with([], [], number).value(Cell(results.rounded)) == pytest.approx(rounded)
