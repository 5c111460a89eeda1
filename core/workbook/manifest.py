"""The hidden sheet: the job as it was exported, and all that the workbook then held.

With it a later release, whatever its own layout, opens the workbook as a job and audits every cell.
"""

import base64
import json
import zlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from core.errors import FluebookError
from core.jobs.job import Job
from core.model.fields import Choice
from core.model.rows import MOST_ROWS
from core.storage.embedded_job import pack, unpack
from core.storage.json_types import expect
from core.storage.reading import FormFinder
from core.workbook.canvas import MISSING, Canvas, Chart, Source, Span, Stored, Style
from core.workbook.references import Area

JOB_DATA = "Fluebook data"
FORMAT = "fluebook-workbook"
FORMAT_VERSION = 2
_ABOUT = "Fluebook reads the job's history, notes and drawings from here. No formula uses this sheet. Do not change it."
_CELL_LENGTH = 8000
_LARGEST_BYTES = 1 << 28
_LONGEST_LISTED = 40  # cells of a log's column, beyond which the job itself says what they held
_DAMAGE = (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError, zlib.error)


class Stamp(NamedTuple):
    version: str
    when: str
    who: str


class Layout(NamedTuple):
    """`names` are those that every sheet knows. A span whose values are not stored has a `range` in their place."""

    sheets: list[Canvas]
    names: dict[str, Area]


class InputCells(NamedTuple):
    """Cells below one another. A reading's “<” stands one column to the left.

    `held` and `marks` are as exported, if they were stored. `formula` is that of the first cell.
    """

    source: Source
    area: Area
    qualified: bool
    held: Sequence[Stored] | None = None
    marks: Sequence[Stored] | None = None
    formula: str = ""


class Manifest(NamedTuple):
    """Format 1 stored no `layout`. `choices` give the key of each label that a choice had at export."""

    job: Job
    stamp: Stamp
    inputs: list[InputCells]
    landmarks: dict[str, list[tuple[int, int, str]]]
    choices: Mapping[str, Mapping[str, str]]
    layout: Layout | None


def described(layout: Layout) -> dict[str, Any]:
    """As plain data."""
    return {"names": layout.names, "sheets": [_sheet_data(sheet) for sheet in layout.sheets]}


def _sheet_data(sheet: Canvas) -> dict[str, Any]:
    return {
        "name": sheet.name,
        "names": sheet.names,
        "widths": sorted(sheet.widths.items()),
        "merged": sheet.merged,
        "charts": [[chart.area, [[s["categories"], s["values"]] for _, s in chart.series]] for chart in sheet.charts],
        "spans": [_span_data(span) for span in sheet.spans],
    }


def _span_data(span: Span) -> list[Any]:
    row, column, values, style, formula, is_array, source = span
    if formula or (source and len(values) > _LONGEST_LISTED) or isinstance(values, range):
        held: Any = len(values)
    else:
        held = [
            [] if value is MISSING else value for value in (values if isinstance(values, list) else values.tolist())
        ]
    return [row, column, held, style.role, style.number_format, formula, is_array, source]


def draw_manifest(job: Job, stamp: Stamp, layout: Layout) -> Canvas:
    placed = {span.source.key for sheet in layout.sheets for span in sheet.spans if span.source}
    choices = {
        field.key: {label: key for key, label in field.choices.items()}
        for field in job.form.entries
        if isinstance(field, Choice) and field.key in placed
    }
    content = json.dumps({"stamp": stamp, "choices": choices, **described(layout)}, separators=(",", ":"))
    packed = base64.b64encode(zlib.compress(content.encode(), 3)).decode()
    cells = [packed[start : start + _CELL_LENGTH] for start in range(0, len(packed), _CELL_LENGTH)]
    canvas = Canvas(JOB_DATA, JOB_DATA, hidden=True, widths={0: 700, 1: 700})
    canvas.spans.append(Span(0, 0, [FORMAT, float(FORMAT_VERSION), _ABOUT, *cells], Style("subtitle")))
    canvas.spans.append(Span(0, 1, pack(job), Style("subtitle")))
    return canvas


def read_manifest(cells: Sequence[Stored], pieces: Sequence[Stored], find_form: FormFinder) -> Manifest:
    """From the two columns of the hidden sheet."""
    damaged = FluebookError(f"its hidden sheet “{JOB_DATA}” was changed or is damaged; export the job again")
    if len(cells) < 2 or cells[0] != FORMAT or not isinstance(version := cells[1], float) or version < 1:
        raise damaged
    if version > FORMAT_VERSION:
        raise FluebookError(
            f"has workbook format {version:g}, from a newer Fluebook; this one reads up to {FORMAT_VERSION}"
        )
    try:
        unpacker = zlib.decompressobj()
        content = unpacker.decompress(base64.b64decode("".join(map(str, filter(None, cells[3:])))), _LARGEST_BYTES)
        if not unpacker.eof:
            raise damaged
        data = json.loads(content)
        stamp = Stamp(*(expect(text, str, JOB_DATA) for text in data["stamp"]))
        job = unpack(map(str, filter(None, pieces)), find_form)
        return _format_1(job, stamp, data) if version == 1 else _format_2(job, stamp, data)
    except _DAMAGE:
        raise damaged from None


def _count(number: object) -> int:
    if not isinstance(number, int) or not 0 <= number <= MOST_ROWS + 100:
        raise ValueError
    return number


def _area(sheet: object, *corners: object) -> Area:
    return Area(str(sheet), *map(_count, corners))


def _source(key: object, run: object, part: Any, row: object) -> Source:
    return Source(str(key), None if run is None else str(run), part, row if isinstance(row, str) else _count(row))


def _format_1(job: Job, stamp: Stamp, data: Any) -> Manifest:
    inputs = []
    for key, run, (sheet, row, column, length, down), row_keys, qualified in data["inputs"]:
        parts = [(name, index, 1) for index, name in enumerate(row_keys)] or [(0, 0, length)] * bool(length)
        for name, index, cells in parts:
            top, left = (row + index, column) if down else (row, column + index)
            area = _area(sheet, top, left, top + cells - 1, left)
            inputs.append(InputCells(_source(key, run, "entry", name), area, bool(qualified)))
    landmarks = {
        name: [(_count(row), _count(column), str(text)) for row, column, text in texts]
        for name, texts in data["landmarks"].items()
    }
    return Manifest(job, stamp, inputs, landmarks, job.form.former_labels, None)


def _format_2(job: Job, stamp: Stamp, data: Any) -> Manifest:
    layout = layout_from(data)
    inputs = [each for sheet in layout.sheets for each in _inputs_on(sheet)]
    with_inputs = {each.area.sheet for each in inputs}
    landmarks = {
        sheet.name: [
            (span.row, span.column, span.values[0])
            for span in sheet.spans
            if span.style.role in ("label", "heading") and isinstance(span.values[0], str)
        ]
        for sheet in layout.sheets
        if sheet.name in with_inputs
    }
    choices = {str(key): {str(a): str(b) for a, b in labels.items()} for key, labels in data["choices"].items()}
    return Manifest(job, stamp, inputs, landmarks, choices, layout)


def layout_from(data: Any) -> Layout:
    def names(listed: Any) -> dict[str, Area]:
        return {str(name): _area(*area) for name, area in listed.items()}

    sheets = []
    for sheet in data["sheets"]:
        canvas = Canvas(str(sheet["name"]), names=names(sheet["names"]))
        canvas.widths = {_count(column): _count(width) for column, width in sheet["widths"]}
        canvas.merged = [(_count(row), _count(first), _count(last)) for row, first, last in sheet["merged"]]
        for area, series in sheet["charts"]:
            drawn = [("", {"categories": str(x), "values": str(y)}) for x, y in series]
            canvas.charts.append(Chart(_area(*area), drawn, "", {}, {}))
        canvas.spans = [_span(*span) for span in sheet["spans"]]
        sheets.append(canvas)
    return Layout(sheets, names(data["names"]))


def _span(row: Any, column: Any, held: Any, role: Any, shown: Any, formula: Any, is_array: Any, source: Any) -> Span:
    values = range(_count(held)) if isinstance(held, int) else [MISSING if value == [] else value for value in held]
    if not values or not (
        isinstance(values, range) or all(isinstance(value, float | str | bool | None) for value in values)
    ):
        raise ValueError
    style = Style(role, number_format=str(shown))
    return Span(_count(row), _count(column), values, style, str(formula), bool(is_array), source and _source(*source))


def _inputs_on(sheet: Canvas) -> Iterator[InputCells]:
    def listed(span: Span | None) -> Sequence[Stored] | None:
        return None if span is None or isinstance(span.values, range) else span.values

    marks = [span for span in sheet.spans if span.source and span.source.part == "mark"]
    marked = {(span.source.key, span.source.run) for span in marks if span.source}
    single_marks = {(span.row, span.column + 1): span for span in marks if len(span.values) == 1}
    for span in sheet.spans:
        if span.source and span.source.part == "entry":
            area = Area(sheet.name, span.row, span.column, span.row + len(span.values) - 1, span.column)
            mark = single_marks.get((span.row, span.column)) if area.is_cell else None
            yield InputCells(span.source, area, span.source[:2] in marked, listed(span), listed(mark), span.formula)
