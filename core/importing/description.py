"""What was read from a file, for people and for programs."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from core.importing.lab.results import LabFile, Result, amount_unit
from core.importing.notation.spellings import known_unit
from core.importing.options import Notice, Use, counted, listed, quoted
from core.importing.reading import DataFile
from core.importing.tables.table import Column
from core.importing.tables.timeline import TIME_UNITS, clock_seconds, first_known, own_time_unit, time_column
from core.inputs.qualifiers import is_over_range

_KINDS = {"number": "numbers", "moment": "dates", "clock": "times", "text": "text"}
_MOST_RESULTS = 40


def notices_of(data: DataFile) -> list[Notice]:
    if data.lab is None:
        of_columns = [notice for column in data.table.columns for notice in column.notices]
        return data.table.notices + of_columns + _without_units(data)
    faults = [f"{r.analyte} in row {r.row} ({r.fault})" for r in data.lab.results if r.fault]
    no_limit = [f"{r.analyte} in row {r.row}" for r in data.lab.results if r.below and r.value is None]
    causes = {"Results without a value": faults, "Non-detects without a detection limit": no_limit}
    causes["Results without a unit, which an import asks for"] = list(
        dict.fromkeys(r.analyte for r in data.lab.results if r.value is not None and not r.unit)
    )
    doubted = {r.sample.key: dilution_text(r) for r in data.lab.results if r.dilutions and r.dilution is None}
    causes["Dilutions that disagree"] = [f"“{key}” ({text})" for key, text in doubted.items()]
    over = [r for r in data.lab.results if r.value is not None and is_over_range(r.qualifier)]
    causes["Marked as over the range"] = [f"{r.analyte} in row {r.row} ({r.qualifier})" for r in over]
    found = [Notice(f"{what}: {listed(where)}", True) for what, where in causes.items() if where]
    return found + data.lab.notices + data.table.notices


def _without_units(data: DataFile) -> list[Notice]:
    numbers = [c for c in data.table.columns if c.kind == "number" and not (c.is_empty or c.part_of)]
    bare = [quoted(c.name) for c in numbers if not (c.unit or own_time_unit(c))]
    text = f"No unit is named for {listed(bare, 30)}. Where a field needs one, an import asks or says which it assumes"
    return [Notice(text)] * bool(bare)


def uses_of(data: DataFile) -> list[Use]:
    """What each column is read as. Where a plain table's columns go is for the import to say."""
    if data.lab:
        return data.lab.uses
    time = time_column(data.table.columns)

    def use(column: Column) -> str:
        if column.part_of:
            return f"the milliseconds of “{column.part_of}”"
        return "empty" if column.is_empty else "the time" if column is time else _KINDS[column.kind]

    return [Use(column.letter, column.name, not column.is_empty, use(column)) for column in data.table.columns]


def unused_columns(data: DataFile) -> list[Use]:
    """Of a table in which no results were found."""
    return [Use(use.letter, use.name, False, use.text) for use in uses_of(data)]


def no_results_text(data: DataFile) -> str:
    return f"No laboratory results were found: {data.no_results}"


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
        "notices": [
            {"text": each.text, "warning": each.warning, "rows": sorted(each.rows)} for each in notices_of(data)
        ],
        "column_uses": [
            {"column": use.letter, "name": use.name, "used": use.is_used, "as": use.text} for use in uses_of(data)
        ],
        "no_results": data.no_results or None,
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
        "reporting_limit": result.reporting_limit,
        "unit": amount_unit(result.unit) or result.unit,
        "qualifier": result.qualifier,
        "dilution": result.dilution,
        "dilution_from": dict(result.dilutions),
        "includes_dilution": result.includes_dilution,
        "value_with_dilution": result.reported,
        "response": result.response,
        "expected": result.expected,
        "original": result.original,
        "aliquot": result.aliquot,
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
    if data.no_results and data.format == "Table":
        yield ""
        yield f"{no_results_text(data)}. If it holds some, point at them with --heading-row and --column."


def use_lines(uses: list[Use]) -> Iterator[str]:
    return aligned_lines([["", "Column", "Used as"], *([use.letter, use.name[:60], str(use)] for use in uses)])


def aligned_lines(rows: list[list[str]]) -> Iterator[str]:
    safe = [["".join(c if c.isprintable() else " " for c in cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*safe, strict=True)]
    for row in safe:
        yield "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()


def cell_text(column: Column, index: int) -> str:
    value = column.value(index)
    return f"{value + 0.0:.10g}" if isinstance(value, float) else (value or "")[:40]


def _table_lines(data: DataFile) -> Iterator[str]:
    rows = [["", "Column", "Unit", "Holds", "First", "Last", "Gaps"]]
    for column, use in zip(data.table.columns, uses_of(data), strict=True):
        gaps = 0 if column.kind == "text" or column.is_empty else int(np.isnan(column.values).sum())
        holds = use.text if column.part_of else "nothing" if column.is_empty else _KINDS[column.kind]
        ends = (cell_text(column, index) for index in (0, len(data.table) - 1))
        rows.append([column.letter, column.name, _unit(column), holds, *ends, f"{gaps:,}" if gaps else ""])
    return aligned_lines(rows)


def result_text(result: Result) -> str:
    if result.fault or (result.value is None and not result.below):
        return result.written or f"{result.response:g} (response)"
    if result.value is None:
        return f"{result.written or result.qualifier} (no limit)"
    qualifier = "" if result.below else result.qualifier
    return f"{'<' * result.below}{result.value:.6g} {amount_unit(result.unit) or result.unit} {qualifier}".strip()


def dilution_text(result: Result) -> str:
    if result.dilution is None:
        return "; ".join(f"{factor:g} by {source}" for source, factor in result.dilutions)
    if result.dilution == 1:
        return "1"
    basis = {True: "included", False: "not included", None: "included or not"}[result.includes_dilution]
    return f"{result.dilution:g}, {basis}, by {' and '.join(source for source, _ in result.dilutions)}"


def _lab_lines(lab: LabFile) -> Iterator[str]:
    analytes = dict.fromkeys(f"{result.analyte} {result.line}".strip() for result in lab.results)
    yield f"{counted(len(lab.samples), 'sample')}: {listed([sample.key for sample in lab.samples], 30)}"
    yield f"{counted(len(analytes), 'analyte')}: {listed(list(analytes), 60)}"
    yield ""
    yield from use_lines(lab.uses)
    yield ""
    rows = [["Row", "Sample", "Analyte", "Result", "Dilution"]]
    for r in lab.results[:_MOST_RESULTS]:
        rows.append([str(r.row), r.sample.name, f"{r.analyte} {r.line}", result_text(r), dilution_text(r)])
    yield from aligned_lines(rows)
    if len(lab.results) > _MOST_RESULTS:
        yield f"… and {len(lab.results) - _MOST_RESULTS:,} more results"
