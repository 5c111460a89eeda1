"""A faulty declaration is refused when its form is made."""

import pytest

from core import declare as d
from core.errors import DeclarationError

LOG = d.OpenRows("Reading", per_run=True, log=True)


def form_of(*tables):
    return d.Form(d.FormInfo("t", "T", "", 0), [d.Sheet(table.key, table.title, table) for table in tables])


def table_with(key, field, rows=d.ONE_ROW, per_run=False):
    table = d.Table(key, key, rows, per_run=per_run)
    table.add("x", field)
    return table


def test_an_input_on_no_sheet():
    hidden = table_with("hidden", d.Input("x", "X"))
    with pytest.raises(DeclarationError, match="on no sheet"):
        form_of(table_with("shown", d.Formula("y", "Y", "", hidden.x + 1)))


def test_a_runs_value_read_from_the_job():
    run = table_with("run", d.Input("x", "X"), per_run=True)
    with pytest.raises(DeclarationError, match="outside a run"):
        form_of(run, table_with("job", d.Formula("y", "Y", "", run.x + 1)))


def test_rows_that_do_not_line_up():
    log = table_with("log", d.Input("x", "X"), LOG)
    with pytest.raises(DeclarationError, match="do not line up"):
        form_of(log, table_with("run", d.Formula("y", "Y", "", log.x + 1), per_run=True))


def test_a_statistic_in_every_row_of_a_log():
    log = table_with("log", d.Input("x", "X"), LOG)
    log.add("y", d.Formula("y", "Y", "", log.x - d.mean(log.x)))
    with pytest.raises(DeclarationError, match="too slow"):
        form_of(log)


@pytest.mark.parametrize(
    ("declare", "fault"),
    [
        (lambda x: 0 < x < 1, "no truth value"),
        (lambda x: x + "text", "takes"),
        (lambda x: d.when(x > 0, 1, "text"), "differ in kind"),
        (lambda x: d.Check("C", x > 0, consequence="None."), "citation"),
        (lambda x: d.Constant("k", "K", "", 1), "citation"),
        (lambda x: d.cases(d.Choice("C", ["a", "b"]), {"a": x}), "every choice"),
        (lambda x: d.Input("y", "Y", optinal=True), "no option"),
    ],
)
def test_faulty_expressions(declare, fault):
    with pytest.raises(DeclarationError, match=fault):
        declare(d.Input("x", "X"))
