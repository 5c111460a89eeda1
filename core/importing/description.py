"""What was read from a file, for people and for programs."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from core.importing.lab.results import LabFile, Result, amount_unit
from core.importing.notation.spellings import known_unit
from core.importing.options import Notice, counted, listed
from core.importing.reading import DataFile
from core.importing.tables.table import Column
from core.importing.tables.timeline import TIME_UNITS, clock_seconds, first_known, own_time_unit, time_column

_KINDS = {"number": "numbers", "moment": "dates", "clock": "times", "text": "text"}
_MOST_RESULTS = 40


def notices_of(data: DataFile) -> list[Notice]:
    if data.lab is None:
        return data.table.notices + [notice for column in data.table.columns for notice in column.notices]
    faults = [f"{r.analyte} in row {r.row} ({r.fault})" for r in data.lab.results if r.fault]
    no_limit = [f"{r.analyte} in row {r.row}" for r in data.lab.results if r.below and r.value is None]
    causes = {"Results without a value": faults, "Non-detects without a detection limit": no_limit}
    found = [Notice(f"{what}: {listed(where)}", True) for what, where in causes.items() if where]
    return found + data.lab.notices + data.table.notices


def notice_lines(notices: list[Notice]) -> Iterator[str]:
    for notice in sorted(notices, key=lambda each: not each.warning):
        yield f"{'Warning' if notice.warning else 'Note'}: {notice.text}."


def _unit(column: Column) -> str:
    return (known_unit(column.unit) or column.unit).replace("% vol", "%") if column.kind == "number" else ""


def document(data: DataFile) -> dict[str, Any]:
    """Every value: a table's by column, and a lab's by result."""
    found: dict[str, Any] = {
        "file": data.source.name,
        "sha256": data.source.sha256,
        "format": data.format,
        "encoding": data.encoding,
        "separator": data.separator,
        "sheet": data.sheet,
        "heading_rows": data.heading_rows,
        "notices": [{"text": notice.text, "warning": notice.warning} for notice in notices_of(data)],
    }
    if data.lab:
        return found | {"results": [_result_document(result) for result in data.lab.results]}
    columns = [
        {"name": column.name, "unit": _unit(column), "kind": column.kind, "values": _values(column)}
        for column in data.table.columns
    ]
    return found | {"rows": data.table.rows.tolist(), "elapsed_seconds": _elapsed(data), "columns": columns}


def _plain(numbers: Any) -> list[Any]:
    return [None if number != number else number for number in numbers.tolist()]


def _values(column: Column) -> list[Any]:
    return _plain(column.values) if column.kind == "number" else [column.value(i) for i in range(len(column.rows))]


def _elapsed(data: DataFile) -> list[Any] | None:
    """Since the first row, where the file has a time whose unit it names."""
    time = time_column(data.table.columns)
    if time is None or not (unit := own_time_unit(time) if time.kind == "number" else "s"):
        return None
    seconds = time.values * TIME_UNITS[unit] if time.kind == "number" else clock_seconds(time, data.table.columns)[0]
    return _plain(np.round(seconds - first_known(seconds), 12 if time.kind == "number" else 4))


def _result_document(result: Result) -> dict[str, Any]:
    return {
        "row": result.row,
        "sample": result.sample.name,
        "type": result.sample.type,
        "analyte": result.analyte,
        "line": result.line,
        "written": result.written,
        "value": None if result.below else result.value,
        "non_detect": result.below,
        "detection_limit": result.value if result.below else result.limit,
        "unit": amount_unit(result.unit) or result.unit,
        "qualifier": result.qualifier,
        "dilution": result.dilution,
        "includes_dilution": result.includes_dilution,
        "value_with_dilution": result.reported,
        "response": result.response,
        "fault": result.fault,
    }


def summary_lines(data: DataFile) -> Iterator[str]:
    yield f"{data.source.name}: {data.summary}"
    yield f"SHA-256 {data.source.sha256}"
    yield ""
    yield from _lab_lines(data.lab) if data.lab else _table_lines(data)
    if notices := notices_of(data):
        yield ""
        yield from notice_lines(notices)


def aligned_lines(rows: list[list[str]]) -> Iterator[str]:
    safe = [["".join(c if c.isprintable() else " " for c in cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*safe, strict=True)]
    for row in safe:
        yield "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()


def cell_text(column: Column, index: int) -> str:
    value = column.value(index)
    return f"{value + 0.0:.10g}" if isinstance(value, float) else (value or "")[:40]


def _table_lines(data: DataFile) -> Iterator[str]:
    rows = [["Column", "Unit", "Holds", "First", "Last", "Gaps"]]
    for column in data.table.columns:
        gaps = 0 if column.kind == "text" or column.is_empty else int(np.isnan(column.values).sum())
        holds = "nothing" if column.is_empty else _KINDS[column.kind]
        ends = (cell_text(column, index) for index in (0, len(data.table) - 1))
        rows.append([column.name, _unit(column), holds, *ends, f"{gaps:,}" if gaps else ""])
    return aligned_lines(rows)


def result_text(result: Result) -> str:
    if result.fault or (result.value is None and not result.below):
        return result.written or f"{result.response:g} (response)"
    if result.value is None:
        return f"{result.written or result.qualifier} (no limit)"
    qualifier = "" if result.below else result.qualifier
    return f"{'<' * result.below}{result.value:.6g} {amount_unit(result.unit) or result.unit} {qualifier}".strip()


def _lab_lines(lab: LabFile) -> Iterator[str]:
    analytes = dict.fromkeys(f"{result.analyte} {result.line}".strip() for result in lab.results)
    yield f"{counted(len(lab.samples), 'sample')}: {listed([sample.key for sample in lab.samples], 30)}"
    yield f"{counted(len(analytes), 'analyte')}: {listed(list(analytes), 60)}"
    yield ""
    bases = {True: ", included", False: ", not included", None: ", included or not"}
    rows = [["Row", "Sample", "Analyte", "Result", "Dilution"]]
    for r in lab.results[:_MOST_RESULTS]:
        dilution = f"{r.dilution:g}{bases[r.includes_dilution] * (r.dilution != 1)}" if r.dilution else ""
        rows.append([str(r.row), r.sample.name, f"{r.analyte} {r.line}", result_text(r), dilution])
    yield from aligned_lines(rows)
    if len(lab.results) > _MOST_RESULTS:
        yield f"… and {len(lab.results) - _MOST_RESULTS:,} more results"
