"""What the results rest on besides the measurements: options, interpretations of the method, and constants."""

from collections.abc import Iterator

from core.calc.engine import Calculation
from core.calc.trace import unconfirmed_in
from core.model.fields import Entry, Field
from core.model.rows import ONE_ROW
from core.report import words
from core.report.typeset import text as t
from core.report.typeset.blocks import Prose
from core.report.typeset.pages import Block
from core.report.typeset.tables import Box, Head, Table
from core.report.typeset.text import Rich
from core.views.display import named
from core.views.layout import Column


def is_job_option(field: Field) -> bool:
    return isinstance(field, Entry) and field.option and field.rows is ONE_ROW and not field.per_run


def options(calculation: Calculation) -> Iterator[Block]:
    fields = [
        f for f in calculation.form.options if is_job_option(f) and not f.retired and calculation.applies(f, None) != 0
    ]
    rows = []
    for field in fields:
        unit = calculation.state.unit(field, None)
        value = words.value_box(calculation, Column(field, None, unit), 0)
        rows.append(
            [
                Box(words.declared(named(calculation, field.label))),
                value._replace(text=t.joined(" ", [value.text, words.declared(unit)])),
                Box(words.faint(field.cite)),
            ]
        )
    if rows:
        heads = [Head(t.plain(title)) for title in ("Option", "In force", "Clause")]
        yield Table(heads, rows, places=fields)


def interpretations(calculation: Calculation) -> Iterator[Block]:
    rows = [[Box(words.declared(i.place)), Box(words.declared(i.text))] for i in calculation.form.interpretations]
    if rows:
        lead = "Where the method is misprinted, ambiguous or silent, it was taken as follows."
        yield Prose(t.plain(lead), keeps_with_next=True)
        yield Table([Head(t.plain("Place"), least=80), Head(t.plain("Interpretation"), grows=True)], rows, before=3)


def unconfirmed(calculation: Calculation) -> Iterator[Block]:
    form = calculation.form
    in_use = {
        source
        for field, run in calculation.slots()
        if not isinstance(field, Entry)
        and not (field.retired or field.working)
        and (calculation.applies(field, run) != 0).any()
        for source in unconfirmed_in(calculation, field, run)
    }
    rows = []
    for field in form.fields.values():
        if field.unconfirmed and (field in in_use or field.key in calculation.state.checked):
            status = (
                t.plain("Not confirmed", t.BOLD, t.AMBER) if field in in_use else t.plain("Checked by the laboratory")
            )
            texts = (words.declared(field.label), words.symbol(field.symbol), _value(calculation, field))
            rows.append([*map(Box, texts), Box(words.faint(field.cite)), Box(status)])
    if rows:
        lead = (
            "These constants and equations were not compared with their printed source when the form was written. "
            "Until the laboratory has done so, each result that rests on one is marked †."
        )
        yield Prose(t.plain(lead), keeps_with_next=True)
        yield Table([Head(t.plain(title)) for title in ("", "Symbol", "Value", "Source", "Status")], rows, before=3)


def _value(calculation: Calculation, field: Field) -> Rich:
    if not isinstance(field, Entry):
        return words.faint("equation")
    if field.rows is not ONE_ROW or field.per_run:
        return words.faint(f"see “{calculation.form.homes[field][1].title}”")
    unit = calculation.state.unit(field, None)
    return t.joined(" ", [words.value_box(calculation, Column(field, None, unit), 0).text, words.declared(unit)])
