"""Profiles: how a file was read and where it went, saved to be offered for the next file of the same shape."""

import hashlib
import json
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, get_args

from core.errors import FluebookError
from core.files import describe, replacing
from core.folders import user_folder
from core.importing.files.source import Pasted
from core.importing.files.text_rows import SEPARATORS
from core.importing.grids.destinations import Destination, destinations
from core.importing.grids.linking import TableMapping
from core.importing.grids.planning import TableImport
from core.importing.lab.columns import pointed_columns
from core.importing.lab.results import UNITS
from core.importing.notation.spellings import squeezed
from core.importing.options import ReadOptions
from core.importing.reading import DataFile, read_data_file
from core.importing.samples.mapping import REPEATS, LabMapping
from core.importing.samples.matching import Target
from core.importing.samples.planning import targets_of
from core.jobs.job import Job
from core.parsing import DateOrder

VERSION = 2  # the first had no number, and nothing on how the file is read

_LAB_ANSWERS = {
    "result_unit": UNITS,
    "dilution": ("included", "excluded"),
    "mass": ("sample", "aliquot"),
    "repeats": tuple(REPEATS),
}
_READING_ANSWERS = {
    "separator": tuple(SEPARATORS),
    "decimal": (".", ","),
    "dates": get_args(DateOrder),
    "clock": ("h:mm", "m:ss"),
    "heading_row": range(400),
    "odd_rows": ("skip", "keep"),
    "multipliers": ("apply", "ignore"),
}
_UNREADABLE = (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError, FluebookError)


@dataclass(frozen=True)
class Profile:
    """A table's mapping has its destination. Sheets, detection limits, dilutions and rows belong to one file."""

    name: str
    mapping: TableMapping | LabMapping | None = None
    destination: Destination | None = None
    reading: ReadOptions = field(default_factory=ReadOptions)


def _shape(data: DataFile) -> list[str]:
    """The headings with their units, in any order and any letter case."""
    return sorted(f"{squeezed(c.name)} {squeezed(c.stated_unit)}".strip() for c in data.table.columns if c.heading)


def _unnamed(data: DataFile) -> dict[str, str]:
    """Columns without a heading go by their place, so that must be the same."""
    return {column.letter: column.kind for column in data.table.columns if not column.heading}


def _folder() -> Path:
    try:
        return user_folder("mappings")
    except OSError as error:
        raise FluebookError(f"the folder of saved profiles cannot be used: {describe(error)}") from error


def as_matched(planned: TableImport, mapping: TableMapping, destination: Destination, data: DataFile) -> TableMapping:
    """With every column spelt out, so that it means the same when names are matched differently."""
    own = {entry.key: link.column for entry, link in planned.links.items()}
    columns = {
        entry.key: own[entry.key].name if entry.key in own else None
        for entry in destination.fields
        if entry.key not in own or own[entry.key] in data.table.columns
    }
    assumed = {entry.key: link.unit for entry, link in planned.links.items() if link.is_assumed and link.unit}
    return TableMapping(columns, {**assumed, **mapping.units}, mapping.every)


def save_profile(profile: Profile, job: Job, data: DataFile) -> None:
    name, mapping, reading = " ".join(profile.name.split()), profile.mapping, profile.reading
    if not name:
        raise FluebookError("a profile needs a name")
    document: dict[str, Any] = {"version": VERSION, "name": name, "form": job.form.key, "shape": _shape(data)}
    pointed = pointed_columns(data.table, reading.columns)
    document["unnamed"] = {c.letter: c.kind for c in pointed if not c.heading} if data.heading_rows else _unnamed(data)
    document["reading"] = {option: getattr(reading, option) for option in (*_READING_ANSWERS, "encoding", "bad_values")}
    document["reading"]["columns"] = [(c.name if c.heading else c.letter, role) for c, role in pointed.items()]
    if isinstance(mapping, TableMapping) and profile.destination:
        document |= {"into": profile.destination.key, "every": mapping.every}
        document |= {"columns": dict(mapping.columns), "units": dict(mapping.units)}
    elif isinstance(mapping, LabMapping):
        document |= {option: getattr(mapping, option) for option in _LAB_ANSWERS} | {"lines": dict(mapping.lines)}
        document["samples"] = {key: target and [target.kind, target.run] for key, target in mapping.samples.items()}
    key = hashlib.sha256(json.dumps([job.form.key, name.casefold(), document["shape"]]).encode()).hexdigest()[:16]
    with replacing(_folder() / f"{key}.json") as scratch:
        scratch.write_text(json.dumps(document, indent=1), encoding="utf-8")


def profiles_for(job: Job | None, place: Path | Pasted, options: ReadOptions) -> list[Profile]:
    """Those saved for this form, or for any, under which the file has their shape. A damaged one is passed over."""
    try:
        paths = sorted(_folder().glob("*.json"))
    except FluebookError:
        return []
    found = []
    read: dict[ReadOptions, DataFile | None] = {}
    for path in paths:
        with suppress(*_UNREADABLE):
            document = json.loads(path.read_bytes())
            if document.get("version", 1) > VERSION or (job and document["form"] != job.form.key):
                continue
            reading = _reading(document.get("reading", {}))
            # Neither the marks nor the dates bear on the shape.
            trial = options.over(reading).over(
                ReadOptions(decimal=".", dates="mdy", clock="h:mm", multipliers="ignore")
            )
            if trial not in read:
                read[trial] = None
                read[trial] = read_data_file(place, trial, top=True)
            data = read[trial]
            if (
                data
                and document["shape"] == _shape(data)
                and document.get("unnamed", {}).items() <= _unnamed(data).items()
            ):
                profile = Profile(str(document["name"]), reading=reading)
                if job:
                    profile = (
                        _table(profile, document, job, data) if "into" in document else _lab(profile, document, job)
                    )
                found.append(profile)
    return sorted(found, key=lambda profile: profile.name.casefold())


def _reading(saved: Any) -> ReadOptions:
    answers = {option: saved[option] for option, allowed in _READING_ANSWERS.items() if saved.get(option) in allowed}
    return ReadOptions(
        str(saved.get("encoding") or "") or None,
        bad_values=tuple(map(float, saved.get("bad_values", ()))),
        columns=tuple((str(column), str(role)) for column, role in saved.get("columns", ())),
        **answers,
    )


def _table(profile: Profile, document: Any, job: Job, data: DataFile) -> Profile:
    destination = {each.key: each for each in destinations(job.form)}[document["into"]]
    spelt = {squeezed(column.name): column.name for column in data.table.columns}
    exact = {column.name: column.name for column in data.table.columns}
    columns = {key: name and (exact.get(name) or spelt[squeezed(name)]) for key, name in document["columns"].items()}
    every = abs(float(document["every"] or 0)) or None
    mapping = TableMapping(columns, {key: str(unit) for key, unit in document["units"].items()}, every)
    return replace(profile, mapping=mapping, destination=destination)


def _lab(profile: Profile, document: Any, job: Job) -> Profile:
    places = targets_of(job, job.form.lab_results) if job.form.lab_results else {}
    samples = {key: target and Target(*target) for key, target in document["samples"].items()}
    answers = {option: document[option] for option, allowed in _LAB_ANSWERS.items() if document[option] in allowed}
    mapping = LabMapping(
        {key: target for key, target in samples.items() if target is None or target in places},
        lines={analyte: str(line) for analyte, line in document["lines"].items()},
        **answers,
    )
    return replace(profile, mapping=mapping)
