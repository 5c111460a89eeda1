"""Mappings that the analyst has saved, to be offered for the next file of the same shape."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from core.errors import FluebookError
from core.files import describe, replacing
from core.folders import user_folder
from core.importing.grids.destinations import Destination, destinations
from core.importing.grids.planning import TableImport, TableMapping
from core.importing.lab.results import UNITS
from core.importing.notation.spellings import squeezed
from core.importing.reading import DataFile
from core.importing.samples.mapping import REPEATS, LabMapping
from core.importing.samples.matching import Target
from core.importing.samples.planning import targets_of
from core.jobs.job import Job

_LAB_ANSWERS = {
    "result_unit": UNITS,
    "dilution": ("included", "excluded"),
    "mass": ("sample", "aliquot"),
    "repeats": tuple(REPEATS),
}


@dataclass(frozen=True)
class SavedMapping:
    """A table's mapping has its destination. Detection limits, dilutions and rows are those of one file only."""

    name: str
    mapping: TableMapping | LabMapping
    destination: Destination | None = None


def _shape(data: DataFile) -> list[str]:
    """The headings with their units, in any order and any letter case."""
    return sorted(f"{squeezed(c.name)} {squeezed(c.stated_unit)}".strip() for c in data.table.columns if c.heading)


def _folder() -> Path:
    try:
        return user_folder("mappings")
    except OSError as error:
        raise FluebookError(f"the folder of saved mappings cannot be used: {describe(error)}") from error


def as_matched(planned: TableImport, mapping: TableMapping, destination: Destination, data: DataFile) -> TableMapping:
    """With every column spelt out, so that it means the same when names are matched differently."""
    own = {field.key: link.column for field, link in planned.links.items()}
    columns = {
        field.key: own[field.key].name if field.key in own else None
        for field in destination.fields
        if field.key not in own or own[field.key] in data.table.columns
    }
    assumed = {field.key: link.unit for field, link in planned.links.items() if link.is_assumed and link.unit}
    return TableMapping(columns, {**assumed, **mapping.units}, mapping.every)


def save_mapping(saved: SavedMapping, job: Job, data: DataFile) -> None:
    name, mapping = " ".join(saved.name.split()), saved.mapping
    if not name:
        raise FluebookError("a mapping needs a name")
    document: dict[str, Any] = {"name": name, "form": job.form.key, "shape": _shape(data)}
    if isinstance(mapping, TableMapping) and saved.destination:
        document |= {"into": saved.destination.key, "every": mapping.every}
        document |= {"columns": dict(mapping.columns), "units": dict(mapping.units)}
    elif isinstance(mapping, LabMapping):
        document |= {option: getattr(mapping, option) for option in _LAB_ANSWERS} | {"lines": dict(mapping.lines)}
        document["samples"] = {key: target and [target.kind, target.run] for key, target in mapping.samples.items()}
    key = hashlib.sha256(json.dumps([job.form.key, name.casefold(), document["shape"]]).encode()).hexdigest()[:16]
    with replacing(_folder() / f"{key}.json") as scratch:
        scratch.write_text(json.dumps(document, indent=1), encoding="utf-8")


def mappings_for(job: Job, data: DataFile) -> list[SavedMapping]:
    """Those saved for this form and files of this shape. A damaged one is passed over."""
    try:
        paths = sorted(_folder().glob("*.json"))
    except FluebookError:
        return []
    found = []
    for path in paths:
        try:
            document = json.loads(path.read_bytes())
            if (document["form"], document["shape"]) == (job.form.key, _shape(data)):
                found.append(_table(document, job, data) if "into" in document else _lab(document, job))
        except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
            continue
    return sorted(found, key=lambda saved: saved.name.casefold())


def _table(document: Any, job: Job, data: DataFile) -> SavedMapping:
    destination = {each.key: each for each in destinations(job.form)}[document["into"]]
    spelt = {squeezed(column.name): column.name for column in data.table.columns}
    exact = {column.name: column.name for column in data.table.columns}
    columns = {key: name and (exact.get(name) or spelt[squeezed(name)]) for key, name in document["columns"].items()}
    every = abs(float(document["every"] or 0)) or None
    mapping = TableMapping(columns, {key: str(unit) for key, unit in document["units"].items()}, every)
    return SavedMapping(str(document["name"]), mapping, destination)


def _lab(document: Any, job: Job) -> SavedMapping:
    places = targets_of(job, job.form.lab_results) if job.form.lab_results else {}
    samples = {key: target and Target(*target) for key, target in document["samples"].items()}
    answers = {option: document[option] for option, allowed in _LAB_ANSWERS.items() if document[option] in allowed}
    mapping = LabMapping(
        {key: target for key, target in samples.items() if target is None or target in places},
        lines={analyte: str(line) for analyte, line in document["lines"].items()},
        **answers,
    )
    return SavedMapping(str(document["name"]), mapping)
