"""The hidden sheet that lets a workbook open as a job again: the job as it was exported, and where its inputs stand.

Since the places are stored, a workbook still opens after a later release has rearranged its form.
"""

import base64
import json
import zlib
from collections.abc import Sequence
from typing import Any, NamedTuple

from core.errors import FluebookError
from core.jobs.job import Job
from core.model.fields import Entry, Reading
from core.model.rows import MOST_ROWS, FixedRows
from core.storage.embedded_job import pack, unpack
from core.storage.json_types import expect
from core.storage.reading import FormFinder
from core.workbook.canvas import Canvas, Span, Stored, Style
from core.workbook.export import Export, Stamp
from core.workbook.writing.placement import JOB_DATA, Strip

FORMAT = "fluebook-workbook"
FORMAT_VERSION = 1
_ABOUT = "Fluebook reads the job's history, notes and drawings from here. No formula uses this sheet. Do not change it."
_CELL_LENGTH = 8000
_LARGEST_BYTES = 1 << 26


class InputPlace(NamedTuple):
    """`row_keys` name fixed rows in the order of the cells. A reading's “<” stands one column to the left."""

    key: str
    run: str | None
    strip: Strip
    row_keys: list[str]
    qualified: bool


class Manifest(NamedTuple):
    job: Job
    stamp: Stamp
    inputs: list[InputPlace]
    landmarks: dict[str, list[tuple[int, int, str]]]


def input_places(export: Export) -> list[InputPlace]:
    return [
        InputPlace(
            field.key,
            run,
            export.placement.strip(field, run, "entry"),
            list(field.rows.keys) if isinstance(field.rows, FixedRows) else [],
            isinstance(field, Reading),
        )
        for field, run in export.calculation.slots()
        if isinstance(field, Entry) and not field.locked
    ]


def draw_manifest(export: Export, sheets: Sequence[Canvas]) -> Canvas:
    inputs = input_places(export)
    with_inputs = {place.strip.sheet for place in inputs}
    landmarks = {sheet.name: sheet.landmarks for sheet in sheets if sheet.name in with_inputs}
    places = json.dumps({"stamp": export.stamp, "inputs": inputs, "landmarks": landmarks})
    packed = base64.b64encode(zlib.compress(places.encode())).decode()
    cells = [packed[start : start + _CELL_LENGTH] for start in range(0, len(packed), _CELL_LENGTH)]
    canvas = Canvas(JOB_DATA, JOB_DATA, hidden=True)
    canvas.spans.append(Span(0, 0, [FORMAT, float(FORMAT_VERSION), _ABOUT, *cells], Style("subtitle")))
    canvas.spans.append(Span(0, 1, pack(export.job), Style("subtitle")))
    canvas.widths = {0: 100, 1: 100}
    return canvas


def read_manifest(cells: Sequence[Stored], job: Sequence[Stored], find_form: FormFinder) -> Manifest:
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
        places = json.loads(content)
        stamp = Stamp(*(expect(text, str, JOB_DATA) for text in places["stamp"]))
        inputs = [_input_place(*place) for place in places["inputs"]]
        landmarks = {
            name: [(int(row), int(column), str(text)) for row, column, text in texts]
            for name, texts in places["landmarks"].items()
        }
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError, RecursionError, zlib.error):
        raise damaged from None
    return Manifest(unpack(map(str, filter(None, job)), find_form), stamp, inputs, landmarks)


def _input_place(key: Any, run: Any, strip: Any, row_keys: Any, qualified: Any) -> InputPlace:
    sheet, row, column, length, down = strip
    if not all(isinstance(number, int) and 0 <= number <= MOST_ROWS for number in (row, column, length)):
        raise ValueError
    cells = Strip(str(sheet), row, column, length, bool(down))
    return InputPlace(str(key), run and str(run), cells, list(map(str, row_keys)), bool(qualified))
