"""Arithmetic, durations and a laboratory's notation in an input."""

import json

import pytest

from core.calc.entered import entered_formula, qualified_cells, qualifier
from core.declare import Form, FormInfo, Formula, Input, Reading, Sheet, Table, when
from core.inputs.qualifiers import is_over_range, split_qualifier, with_qualifier
from core.inputs.state import Cell
from core.jobs.fingerprint import fingerprint
from core.jobs.job import Job
from core.storage.reading import job_from_document
from core.storage.writing import job_text
from core.views.display import cell_text, text_to_edit


class Bench(Table):
    def __init__(self):
        super().__init__("bench", "Bench")
        self.volume = Input("V", "Volume", "ml", at_least=0)
        self.plain = Input("n", "Number")
        self.time = Input("t", "Time", "min")
        self.reading = Reading("C", "Reading", "µg/ml")
        self.limit = Input("DL", "Limit", "µg/ml", optional=True)
        self.usual_limit = Input("DL_0", "Usual limit", "µg/L", optional=True)
        self.reading.limit = (self.limit, self.usual_limit)
        self.alone = Reading("C_2", "Another reading", "µg/ml")
        self.mass = Formula("m", "Mass", "µg", when(self.reading.is_below, 0.5, 1) * self.reading * self.volume)


bench = Bench()
FORM = Form(FormInfo("bench", "Bench", "", 0), [Sheet("bench", "Bench", bench)])


def typed(field, text):
    job = Job(FORM)
    cell = Cell(field, job.runs[0].id if field.per_run else None)
    job.set(cell, text)
    return job, cell


def problem(job, cell):
    return job.calculation.input_column(cell.field, cell.run).problems[0]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("=312.5-12.5", 300), ("=150*2", 300), (" = (1 + 2) × 4 ÷ 8", 1.5), ("=10-4-3", 3), ("=24/4/2", 3),
        ("=1+2*3^2", 19), ("=-2^2", 4), ("=2^3^2", 64), ("=2^-1", 0.5), ("=200*5%", 10), ("=1,5*2", 3),
        ("=1e3−1", 999), ("=0.1*30", 3),
    ],
)  # fmt: skip
def test_arithmetic_is_kept_and_binds_as_in_a_spreadsheet(text, value):
    job, cell = typed(bench.plain, text)
    assert (job.value(cell), job.entry(cell), text_to_edit(job.calculation, cell)) == (value, text, text)
    assert cell_text(job.calculation, cell) == f"{value:g}"
    tree = entered_formula(job.calculation, cell)
    assert job.calculation.scope(cell.field, cell.run).evaluate(tree) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("=", "a number is missing"), ("=1/0", "divides by zero"), ("=(1+2", "not closed"), ("=1 2", "“2” is out of"),
        ("=A1*2", "“A1” is out of"), ("=len('a')", "“len” is out of"), ("=9^9^9^9", "too large"),
        ("=(-8)^0.5", "negative"), ("=1,234*2", "could be 1234 or 1.234"), ("=" + "(" * 99, "too deeply"),
        ("=1" + "+1" * 200, "250 characters"), ("=2-3", "at least 0"), ("5 J", "not a number"), ("ND", "non-detect"),
    ],
    ids=lambda text: text[:12],
)  # fmt: skip
def test_what_cannot_be_worked_out_is_kept_with_its_cause(text, cause):
    job, cell = typed(bench.volume, text)
    assert (job.value(cell), job.entry(cell), entered_formula(job.calculation, cell)) == (None, text, None)
    assert cause in problem(job, cell)


@pytest.mark.parametrize(("text", "minutes"), [("0:30", 30), ("2:05", 125), ("1:02:30", 62.5)])
def test_a_duration(text, minutes):
    job, cell = typed(bench.time, text)
    assert job.value(cell) == minutes


@pytest.mark.parametrize(
    ("text", "shown", "code"),
    [
        ("0.52 J", "0.52 J", "J"), ("0,52J", "0.52 J", "J"), ("0.52 µg/ml J+", "0.52 J+", "J+"),
        ("*0.004", "0.004 *", "*"), ("0.52 B, J", "0.52 B, J", "B, J"), ("=0.26*2 J", "0.52 J", "J"),
        ("0.002 U", "<0.002", ""), ("<0.002", "<0.002", ""), ("<0.002 U", "<0.002", ""), ("0.002 ND", "<0.002", ""),
        ("0.002 UJ", "<0.002 UJ", "UJ"), ("0.002 [u]", "0.002 [u]", "u"),
    ],
)  # fmt: skip
def test_a_laboratorys_notation(text, shown, code):
    job, cell = typed(bench.reading, text)
    assert (cell_text(job.calculation, cell), qualifier(job.calculation, cell)) == (shown, code)
    assert job.value(cell) == float(shown.lstrip("<").split()[0])
    assert list(qualified_cells(job.calculation)) == [(cell, code)] * bool(code)
    job.set(cell, 0.6)
    assert qualifier(job.calculation, cell) == ""


@pytest.mark.parametrize(
    ("text", "cause"),
    [("0.5O", "not a number"), ("5 PPB", "not a number"), ("1E", "not a number"), ("3 R", "rejected"),
     (">5", "over the instrument's range"), ("0 UJ", "above 0"), ("BDL", "needs its detection limit")],
)  # fmt: skip
def test_what_is_no_result(text, cause):
    job, cell = typed(bench.alone, text)
    assert job.value(cell) is None and cause in problem(job, cell)


@pytest.mark.parametrize("text", ["ND", "bdl", "n.d.", "<MDL"])
def test_a_bare_non_detect_follows_the_limit_beside_it(text):
    job, cell = typed(bench.reading, text)
    job.set(cell._replace(field=bench.volume), 300)
    mass = cell._replace(field=bench.mass)
    assert job.value(mass) is None and "needs its detection limit" in problem(job, cell)
    job.set_unit(bench.reading, cell.run, "µg/L")
    job.set(cell._replace(field=bench.usual_limit), 1)
    assert job.value(cell) == pytest.approx(0.001)
    for limit in (0.002, 0.004):
        job.set(cell._replace(field=bench.limit), limit)
        assert job.value(mass) == pytest.approx(0.5 * limit * 300)
    assert cell_text(job.calculation, cell) == "<4"
    tree = entered_formula(job.calculation, cell)
    assert job.calculation.scope(cell.field, cell.run).evaluate(tree) == pytest.approx(4)


@pytest.mark.parametrize(("text", "stored"), [("0.002 U", "<0.002"), ("ND (0.002)", "<0.002"), ("=1+1 J", "=1+1 J")])
def test_a_saved_job_keeps_the_entry_and_its_fingerprint(text, stored):
    job, cell = typed(bench.reading, text)
    again = job_from_document(json.loads(job_text(job)), lambda key: FORM)
    assert (again.entry(cell), fingerprint(again)) == (stored, fingerprint(job))


@pytest.mark.parametrize(("text", "shown"), [("0.1210", "0.1210"), ("2,50 ml", "2.50"), ("1,000,000", "1000000")])
def test_zeros_at_the_end_are_shown_and_change_nothing_else(text, shown):
    job, cell = typed(bench.volume, text)
    again = job_from_document(json.loads(job_text(job)), lambda key: FORM)
    assert (cell_text(again.calculation, cell), again.entry(cell)) == (shown, float(shown))
    assert fingerprint(again) == fingerprint(typed(bench.volume, float(shown))[0])
    job.set(cell, 0.5)
    assert cell_text(job.calculation, cell) == "0.5"


@pytest.mark.parametrize("code", ["J", "u", "U", "!", "S", "Uncal", "J, B", "E *"])
def test_any_flag_can_be_written_beside_its_number(code):
    assert split_qualifier(with_qualifier("0.5", code)) == ("0.5", code, False)


def test_over_range_marks():
    codes = ("E", "JE", "x", "o", "S", "J", "u", "!", "Estimated")
    assert list(filter(is_over_range, codes)) == ["E", "JE", "x", "o"]
