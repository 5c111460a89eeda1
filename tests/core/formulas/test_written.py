import pytest

from core import declare as d
from core.formulas.chain import Chain
from core.formulas.notation import Fraction, Root, plain
from core.formulas.written import citation, explain, rule_in_symbols
from core.jobs.address import find_cell
from core.jobs.job import Job
from core.views import display
from tests.jobs import put, put_column
from tests.sample_form import filled_job

TEXT = d.Source("Pond method")
LOG = d.OpenRows("Reading", per_run=False, log=True)


@d.equation(TEXT.eq(1), "m_n", "µg")
def less_blank(m: d.Expr, m_b: d.Expr) -> d.Expr:
    return m - m_b


@d.equation(TEXT.eq(2), "m_n", "µg")
def less_floor(m: d.Expr, A: d.Expr) -> d.Expr:
    return m - A


@d.equation(TEXT.eq(3), "v", "ft/s")
def speed(p: d.Expr, T: d.Expr) -> d.Expr:
    return d.sqrt(T / p)


class Log(d.Table):
    minute = d.Input("t", "Time", "min", logged="elapsed")
    level = d.Input("h", "Level", "in", along=minute)
    doubled = d.Formula("g", "Twice the level", "in", 2 * level)
    so_far = d.Formula("G", "So far", "in", d.running_total(doubled))


log = Log("log", "Log", LOG)


class Pond(d.Table):
    way = d.Choice("Way", {"weighed": "Weighed", "given": "Given"}, default="weighed")
    mass = d.Input("m_1", "Mass", "µg")
    blank = d.Input("b", "Blank", "µg")
    floor = d.Input("A", "Floor", "µg")
    net = d.Formula.of(
        "Net mass",
        d.when(
            way.is_("given"),
            mass,
            d.when(
                blank > floor,
                d.because(
                    "The blank, {b}, is above the floor A, so {a} is taken", less_floor(mass, floor), b=blank, a=floor
                ),
                less_blank(mass, blank),
            ),
        ),
    )
    copy = d.Formula("m_n", "Net mass again", "µg", net)
    in_mg = d.Formula("m_n", "Net mass in mg", "mg", net / 1000)
    speed = d.Formula.of("Speed", speed(mass, blank + 460))
    total = d.Formula("S", "Sum", "in", d.total(log.doubled))
    last = d.Formula("L", "Last", "in", d.at(log.so_far, d.row_count(log.level)) + 1)


FORM = d.Form(d.FormInfo("pond", "Pond", "", 0), [d.Sheet("pond", "Pond", Pond("pond", "Pond"), log)])


@pytest.fixture
def pond():
    job = Job(FORM)
    for key, value in {"pond.mass": 100, "pond.blank": 12.4, "pond.floor": 8}.items():
        put(job, key, value)
    put_column(job, "log.minute", range(20))
    put_column(job, "log.level", range(1, 21))
    return job


def explained(job, key, run=None, row=None):
    return explain(job.calculation, find_cell(job, key, run, row))


def steps(job, key, run=None, row=None):
    return tuple(map(plain, explained(job, key, run, row).steps))


def test_symbols_and_numbers():
    assert steps(filled_job(), "metals.mass", 1, "Pb") == ("s × C × F_d × V − M_b", "1 × 0.2 × 1 × 300 − 0")


def test_equation_in_force_is_given_in_its_printed_symbols_with_its_citation_and_reason(pond):
    found = explained(pond, "pond.net")
    assert (*steps(pond, "pond.net"), found.result, found.cite) == ("m − A", "100 − 8", "92.00 µg", TEXT.eq(2))
    assert found.case == "The blank, 12.4 µg, is above the floor A, so 8 µg is taken."


def test_case_without_words_of_its_own_is_told_from_its_condition(pond):
    put(pond, "pond.blank", 3)
    found = explained(pond, "pond.net")
    assert (plain(found.symbols), found.cite) == ("m − m_b", TEXT.eq(1))
    assert found.case == "This case applies because the blank b (3 µg) is at most the floor A (8 µg)."


def test_rule_keeps_the_cases_of_the_data_and_drops_those_of_the_set_up(pond):
    cell = find_cell(pond, "pond.net")
    assert plain(rule_in_symbols(pond.calculation, cell)) == "m − A when b > A; otherwise m − m_b"
    assert citation(pond.calculation, cell) == f"{TEXT.eq(2)}; {TEXT.eq(1)}"
    put(pond, "pond.way", "given")
    assert plain(rule_in_symbols(pond.calculation, cell)) == "from Pond · Mass"
    assert citation(pond.calculation, cell) == explained(pond, "pond.net").cite == ""


def test_carried_value_names_its_source(pond):
    found = explained(pond, "pond.copy")
    assert (found.steps, found.origin, found.source.field.key) == ([], "From Pond · Net mass", "pond.net")


def test_namesake_in_another_unit_is_told_apart(pond):
    assert steps(pond, "pond.in_mg") == ("m_n (in µg) / 1000", "92 / 1000")


def test_operand_that_is_worked_out_gets_a_note_and_roots_and_fractions_are_a_tree(pond):
    found = explained(pond, "pond.speed")
    (root,) = found.steps[0]
    assert isinstance(root, Root) and isinstance(root.inside[0], Fraction)
    assert steps(pond, "pond.speed") == ("√(T / p)", "√(472.4 / 100)")
    assert list(map(plain, found.notes)) == ["T = b + 460 = 12.4 + 460 = 472.4"]


def test_sum_over_a_log_reads_as_a_sum(pond):
    assert steps(pond, "pond.total") == ("Σ g", "2 + 4 + … + 40 (20 rows)")
    assert steps(pond, "log.so_far", row=3) == ("G (previous) + g", "6 + 6")


def test_sum_over_runs_leaves_out_a_run_that_does_not_count():
    job = filled_job()
    put(job, "status.included", False, run=2)
    found = explained(job, "average.mean", None, "Pb")
    assert plain(found.symbols).startswith("(Σ C_s over the runs where “Counts in the results”) / ")
    assert {link.run for link in found.operands if link.field.per_run} == {"run1"}


def test_conversion_is_a_visible_formula():
    job = filled_job()
    put_column(job, "log.temperature", [20], unit="°C")
    assert steps(job, "log.temperature", 1, 1) == ("T (in °C) × 1.8 + 32", "20 × 1.8 + 32")


def test_entered_arithmetic_and_a_filled_in_reading_are_shown_as_such(pond):
    assert explained(pond, "pond.mass") is None
    put(pond, "pond.mass", "=312.5-12.5*1")
    found = explained(pond, "pond.mass")
    assert (steps(pond, "pond.mass"), found.result) == (("312.5 − 12.5 × 1",), "300 µg")
    assert found.case == "Entered as arithmetic."
    put(pond, "log.level", None, row=3)
    assert steps(pond, "log.level", row=3)[1] == "2 + (4 − 2) × (2 − 1) / (3 − 1)"
    assert "between rows 2 and 4" in explained(pond, "log.level", row=3).case


def test_chain_unfolds_to_the_entered_values_and_to_what_chose_the_case(pond):
    (net,) = Chain(pond.calculation, find_cell(pond, "pond.in_mg")).children
    lines = [(line.label, line.text, line.kind, line.decides, line.children) for line in net.children]
    assert lines == [
        ("Mass", "100 µg", "entered", False, []),
        ("Floor", "8 µg", "entered", False, []),
        ("Blank", "12.4 µg", "entered", True, []),
    ]


@pytest.mark.parametrize("key", ["pond.total", "pond.last"])
def test_chain_takes_a_log_a_column_at_a_time(pond, key):
    line = Chain(pond.calculation, find_cell(pond, key))
    for _ in range(2 + (key == "pond.last")):
        (line,) = line.children
    assert (line.label, line.text, line.children) == ("Level", "1 to 20 in, in 20 rows", [])


@pytest.mark.parametrize(
    ("rule", "numbers"),
    [
        (lambda a, b: a - (b - a), "2 − (−3 − 2)"),
        (lambda a, b: a / (b * a), "2 / ((−3) × 2)"),
        (lambda a, b: a / (b / a), "2 / ((−3) / 2)"),
        (lambda a, b: b**a, "(−3)^2"),
        (lambda a, b: a ** (a + b), "2^(2 + (−3))"),
        (lambda a, b: (a + 1) * a, "(2 + 1) × 2"),
        (lambda a, b: -(a + b), "−(2 + (−3))"),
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
    assert steps(job, "t.result")[1] == numbers


@pytest.mark.parametrize(
    ("number", "decimals", "text"),
    [(1.005, 2, "1.01"), (2.5, 0, "3"), (-0.001, 1, "0.0"), (0.0042, None, "0.004200"), (4e-12, None, "4.000E-12")],
)
def test_rounding_for_display(number, decimals, text):
    assert display.rounded(number, decimals) == text


def test_mean_with_equal_weights_reads_as_a_plain_mean_and_a_difference_keeps_its_digits():
    table = d.Table("t", "T", d.OpenRows("Row", per_run=False))
    x, w = table.add("x", d.Input("x", "X")), table.add("w", d.Input("w", "W"))
    result = d.Table("r", "R")
    mean = result.add("mean", d.Formula("m", "Mean", "", d.weighted_mean(x, w)))
    result.add("gain", d.Formula("g", "Gain", "", mean - 115086))
    job = Job(d.Form(d.FormInfo("t", "T", "", 0), [d.Sheet("t", "T", table, result)]))
    put_column(job, "t.x", [115086.1, 115086.2, 115086.2])
    put_column(job, "t.w", [2, 2, 2])
    assert steps(job, "r.mean") == ("mean of x over 3 rows", "(115086.1 + 115086.2 + 115086.2) / 3")
    assert steps(job, "r.gain")[1] == "115086.1667 − 115086"
    put(job, "t.w", 1, row=1)
    assert steps(job, "r.mean")[1] == "(115086.1 × 1 + 115086.2 × 2 + 115086.2 × 2) / (1 + 2 + 2)"
