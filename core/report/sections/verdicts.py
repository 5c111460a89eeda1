"""Each result beside its limit, the verdict in words with its reservations, and the runs side by side."""

from collections.abc import Iterator, Sequence

from core.calc.engine import Calculation
from core.inputs.state import Cell
from core.model.fields import Field
from core.report import words
from core.report.typeset import text as t
from core.report.typeset.pages import Block
from core.report.typeset.tables import Box, Head, Row, Table
from core.review.conclusions import Conclusions, ResultLine, VerdictLine
from core.review.reservations import Ground
from core.views.display import cell_text
from core.views.layout import Column

_LONGEST_ON_COVER = 260  # characters of one reservation


def fields_of(lines: Sequence[VerdictLine | ResultLine]) -> list[Field]:
    """Those that these lines print."""
    fields: list[Field] = []
    for line in lines:
        if isinstance(line, ResultLine):
            fields += [cell.field for cell in (*line.runs[:1], line.of_test) if cell]
        else:
            verdict = line.verdict
            given = (verdict.subject, verdict.result, verdict.limit, verdict.source, verdict.outcome, verdict.reserved)
            fields += [field for field in given if isinstance(field, Field)]
            fields += [verdict.result.unit_by] if verdict.result and verdict.result.unit_by else []
    return fields


def _value(calculation: Calculation, cell: Cell | None, font: str = t.REGULAR) -> Box:
    if cell is None:
        return Box()
    box = words.value_box(calculation, Column(cell.field, cell.run, cell.field.unit), cell.row)
    return box._replace(text=t.restyled(box.text, font, box.text[0].colour)) if box.text and font != t.REGULAR else box


def verdicts(calculation: Calculation, found: Conclusions) -> Iterator[Block]:
    rows = []
    for line in found.verdicts:
        verdict = words.outcome_box(line.news)
        reserved = sum(remark.ground is not Ground.NOTE for remark in line.remarks) * (line.key == "meets")
        said = words.declared(line.sentence, t.BOLD, verdict.text[0].colour)
        said += t.plain(f", with {words.counted(reserved, 'reservation')}" * bool(reserved), colour=said[0].colour)
        subject = words.bold(line.subject)
        subject += words.unconfirmed_mark(calculation, line.result.field, None) if line.result else ()
        values = [_value(calculation, line.result, t.BOLD), _value(calculation, line.limit)]
        rows.append([Box(subject), *values, Box(words.declared(line.unit)), verdict._replace(text=said)])
    if rows:
        heads = [Head(), Head(t.plain("Result"), "right", 48), Head(t.plain("Limit"), "right", 48)]
        heads += [Head(t.plain("Unit")), Head(t.plain("Verdict"), least=170, grows=True)]
        title = words.bold("Verdicts" if len(rows) > 1 else "Verdict")
        yield Table(heads, rows, title, places=fields_of(found.verdicts), size=8)


def remarks(found: Conclusions) -> list[tuple[Ground, str]]:
    """Each once, gravest first. One that bears on some verdicts only names them."""
    subjects: dict[tuple[Ground, str], list[str]] = {}
    for line in found.verdicts:
        for remark in line.remarks:
            subjects.setdefault((remark.ground, remark.text), []).append(line.subject)
    told = [
        (
            ground,
            f"{'; '.join(dict.fromkeys(names))}: "
            * (len(names) < len(found.verdicts) and not text.startswith(f"{names[0]}."))
            + f"{text}.",
        )
        for (ground, text), names in subjects.items()
    ]
    return sorted(told, key=lambda each: list(Ground).index(each[0]))


def is_cut_short(found: Conclusions, most: int) -> bool:
    told = remarks(found)
    return len(told) > most or any(len(text) > _LONGEST_ON_COVER for _, text in told)


def reservations(found: Conclusions, most: int | None = None) -> Iterator[Block]:
    told = remarks(found)
    longest = _LONGEST_ON_COVER if most else 5000
    rows = [[Box(words.faint(ground.value)), Box(t.clipped(t.plain(text), longest))] for ground, text in told[:most]]
    note = f"All {len(told)} are given in full under “Validity”." if most and is_cut_short(found, most) else ""
    if rows:
        title = "Notes" if all(ground is Ground.NOTE for ground, _ in told) else "Reservations"
        yield Table([Head(least=100), Head(grows=True)], rows, words.bold(title), t.plain(note, t.BOLD))


def run_lines(calculation: Calculation, found: Conclusions) -> list[ResultLine]:
    """When each run was made, how it stands, and what it gave of each thing that is judged."""
    runs = calculation.state.run_ids
    standings = dict.fromkeys(line.verdict.standing for line in found.verdicts)
    fields = [each.validity for each in standings if each.status][:1]
    lines = [*found.times, *(ResultLine(field.label, "", [Cell(field, run) for run in runs], None) for field in fields)]
    given = {cell for line in found.results for cell in line.runs}
    judged = {line.runs[0]: line for line in reversed(found.verdicts) if line.runs and line.runs[0] not in given}
    return lines + [ResultLine(line.subject, line.unit, line.runs, line.result) for line in reversed(judged.values())]


def runs_side_by_side(
    calculation: Calculation, found: Conclusions, lines: Sequence[ResultLine], title: str
) -> Iterator[Block]:
    lines = [line for line in lines if any(_has_value(calculation, line))]
    runs = calculation.state.runs if any(line.runs for line in lines) else ()
    has_overall = any(line.of_test for line in lines)
    rows: list[Row] = []
    for line in lines:
        first = next(cell for cell in (line.of_test, *line.runs) if cell)
        label = words.declared(line.label) + words.unconfirmed_mark(calculation, first.field, first.run)
        values = [_value(calculation, cell) for cell in line.runs] or [Box()] * len(runs)
        if line in found.times[1:] and line.runs and found.times[0].runs:
            days = [cell_text(calculation, cell) for cell in found.times[0].runs]
            times = [cell_text(calculation, cell) for cell in line.runs]
            values = [
                Box(t.plain(time.removeprefix(f"{day} "))) if time else box
                for day, time, box in zip(days, times, values, strict=True)
            ]
        overall = [_value(calculation, line.of_test, t.BOLD)] * has_overall
        rows.append([Box(label), Box(words.faint(line.unit)), *values, *overall])
    heads = [Head(least=110, grows=True), Head(t.plain("Unit" * any(line.unit for line in lines)))]
    for run in runs:
        left_out = t.plain("left out" * (run.id in found.left_out), t.BOLD, t.AMBER)
        heads.append(Head(t.on_lines(t.plain(run.name), left_out), "right", 52))
    heads += [Head(t.plain("The test" if runs else "Value"), "right", 52)] * has_overall
    if rows:
        yield Table(heads, rows, words.bold(title), stub=2, places=fields_of(lines))


def _has_value(calculation: Calculation, line: ResultLine) -> Iterator[bool]:
    return (calculation.value(cell) is not None for cell in (*line.runs, line.of_test) if cell)
