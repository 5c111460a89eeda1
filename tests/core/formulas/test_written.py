import pytest

from core import declare as d
from core.formulas import written
from core.jobs.address import find_cell
from core.jobs.job import Job
from core.views import display
from tests.jobs import put, put_column
from tests.sample_form import filled_job


def explained(job, key, run=None, row=None):
    found = written.explain(job.calculation, find_cell(job, key, run, row))
    return written.plain(found.symbols), written.plain(found.numbers)


def test_symbols_and_numbers():
    assert explained(filled_job(), "metals.mass", 1, "Pb") == ("s × C × F_d × V − M_b", "1 × 0.2 × 1 × 300 − 0")


def test_the_branch_taken_is_shown():
    assert explained(filled_job(), "log.step", 1, 2) == ("V_m − V_m[previous]", "105 − 100")


def test_a_conversion_is_a_visible_formula():
    job = filled_job()
    put_column(job, "log.temperature", [20], unit="°C")
    assert explained(job, "log.temperature", 1, 1) == ("T[in °C] × 1.8 + 32", "20 × 1.8 + 32")


@pytest.mark.parametrize(
    ("rule", "numbers"),
    [
        (lambda a, b: a - (b - a), "2 − (−3 − 2)"),
        (lambda a, b: a / (b * a), "2 / ((−3) × 2)"),
        (lambda a, b: b**a, "(−3)^2"),
        (lambda a, b: (a + 1) * a, "(2 + 1) × 2"),
    ],
)
def test_brackets_keep_the_meaning(rule, numbers):
    table = d.Table("t", "T")
    table.add(
        "result", d.Formula("r", "R", "", rule(table.add("a", d.Input("a", "A")), table.add("b", d.Input("b", "B"))))
    )
    job = Job(d.Form(d.FormInfo("t", "T", "", 0), [d.Sheet("t", "T", table)]))
    put(job, "t.a", 2)
    put(job, "t.b", -3)
    assert explained(job, "t.result")[1] == numbers


def test_a_near_miss_shows_enough_digits():
    job = filled_job()
    put(job, "log.temperature", 90.0004, row=2)
    assert written.check_detail(job.calculation, find_cell(job, "log.cool", 1, 2)) == ("90.0004 °F", "≤ 90 °F")


@pytest.mark.parametrize(
    ("number", "decimals", "text"),
    [(1.005, 2, "1.01"), (2.5, 0, "3"), (-0.001, 1, "0.0"), (0.0042, None, "0.004200"), (4e-12, None, "4.000E-12")],
)
def test_rounding_for_display(number, decimals, text):
    assert display.rounded(number, decimals) == text


def test_branches_inside_a_formula_are_decided_and_their_conditions_listed():
    job = filled_job()
    put(job, "status.included", False, run=2)
    found = written.explain(job.calculation, find_cell(job, "average.mean", None, "Pb"))
    assert written.plain(found.symbols).startswith("(C_s in Run 1 + 0 in Run 2) / ")
    assert [(written.plain(c.symbols), c.holds) for c in found.because] == [
        ("[Counts in the results] in Run 1", True),
        ("[Counts in the results] in Run 2", False),
    ]
