"""From the flags of `fluebook import` to a plan, the mapping that it used, and lines that show it."""

import argparse
from dataclasses import replace

from core.errors import FluebookError
from core.importing.description import aligned_lines, use_lines
from core.importing.grids.destinations import Destination, destinations, likeliest, unit_choices, unit_for
from core.importing.grids.joining import Join, told_apart
from core.importing.grids.linking import NO_COLUMN, TableMapping
from core.importing.grids.planning import TableImport
from core.importing.lab.results import UNITS, LabFile, amount_unit
from core.importing.options import Question, listed
from core.importing.plan import Plan
from core.importing.profiles import Profile, as_matched
from core.importing.reading import DataFile
from core.importing.samples.mapping import LabMapping, dilution_of
from core.importing.samples.matching import Target
from core.importing.samples.planning import LabImport
from core.jobs.address import find_run
from core.jobs.job import Job
from core.model.fields import Entry
from core.model.usage.imports import LabResults
from core.parsing import ParseError, parse_number

Planned = tuple[Plan, Profile, list[str]]

_OF_TABLES = ("map", "unit", "every", "first_row", "last_row", "append", "joins", "merge", "offset")
_OF_RESULTS = ("sample", "line", "limit", "factor", "dilution", "mass", "result_unit", "repeats", "add_runs", "switch")


def _refuse(arguments: argparse.Namespace, options: tuple[str, ...], read_as: str) -> None:
    for option in options:
        if getattr(arguments, option):
            raise FluebookError(
                f"is imported as {read_as}, so --{option.replace('_', '-').replace('joins', 'join')} has no meaning"
            )


def _run(job: Job, name: str | None) -> str:
    if name is None and len(job.runs) > 1:
        raise Question("the job has several runs", "run", {run.name: run.name for run in job.runs})
    named = name is None or any(run.name.casefold() == name.casefold() for run in job.runs)
    return find_run(job, int(name) if name and not named and name.isdecimal() else name)


def plan_table(
    job: Job, data: DataFile, joins: list[Join], arguments: argparse.Namespace, saved: Profile | None
) -> Planned:
    _refuse(arguments, _OF_RESULTS, "a table")
    joins = told_apart(joins)
    destination = (saved and not arguments.into and saved.destination) or _destination(job, data, arguments)
    mapping = saved.mapping if saved and saved.destination and saved.destination.key == destination.key else None
    mapping = mapping if isinstance(mapping, TableMapping) else TableMapping()
    names = {c.name.casefold(): c.name for c in (*data.table.columns, *(c for join in joins for c in join.columns))}
    # A profile knows nothing of the joined file, whose columns may fill what it leaves open.
    columns = {key: name for key, name in mapping.columns.items() if name or not joins}
    units = dict(mapping.units)
    for key, name in arguments.map:
        columns[_field(destination, key).key] = None if name == NO_COLUMN else names.get(name.casefold(), name)
    for key, spelling in arguments.unit:
        field = _field(destination, key)
        if not (unit := unit_for(spelling, field)):
            raise FluebookError(f"“{field.label}” cannot be in {spelling}; it takes {', '.join(unit_choices(field))}")
        units[field.key] = unit
    every = arguments.every or mapping.every
    rows_taken = (arguments.first_row, arguments.last_row, arguments.append, arguments.merge, arguments.offset)
    mapping = TableMapping(columns, units, every, *rows_taken)
    run = _run(job, arguments.run_name) if destination.rows.per_run else None
    planned = TableImport(job, data, destination, run, mapping, joins)
    rows = [["Field", "", "Column", "Unit"]]
    for field in destination.fields:
        link = planned.links.get(field)
        unit = "" if link is None or link.column.kind != "number" else f"{link.unit}{' (assumed)' * link.is_assumed}"
        rows.append([field.key, field.label, link.column.name if link else "-", unit])
    used = Profile("", as_matched(planned, mapping, destination, data), destination)
    return planned.plan, used, list(aligned_lines(rows))


def _destination(job: Job, data: DataFile, arguments: argparse.Namespace) -> Destination:
    everywhere = destinations(job.form)
    if not everywhere:
        raise FluebookError(f"{job.form.title} has no grid that takes a table")
    mapped = {key for key, _ in arguments.map}
    found = [each for each in everywhere if mapped & {field.key for field in each.fields}]
    if arguments.into:
        found = [each for each in everywhere if arguments.into.casefold() in (each.key, each.title.casefold())]
        if not found:
            raise Question(f"there is no grid “{arguments.into}”", "into", {d.key: d.title for d in everywhere})
    found = found or likeliest(data.table.columns, job.form)
    if len(found) > 1:
        raise Question("the headings do not show which grid it is for", "into", {d.key: d.title for d in found})
    return found[0]


def _field(destination: Destination, key: str) -> Entry:
    found = [field for field in destination.fields if key in (field.key, field.key.partition(".")[2])]
    if len(found) != 1:
        keys = ", ".join(field.key for field in destination.fields)
        raise FluebookError(f"“{key}” is not one field of “{destination.title}”, which has {keys}")
    return found[0]


def plan_results(job: Job, data: DataFile, arguments: argparse.Namespace, saved: Profile | None) -> Planned:
    _refuse(arguments, _OF_TABLES, "a laboratory's results")
    if arguments.run_name:
        raise FluebookError("holds a laboratory's results, whose runs are given with --sample ID=RUN:KIND")
    lab, declared = data.lab, job.form.lab_results
    assert lab is not None and declared is not None
    mapping = saved.mapping if saved and isinstance(saved.mapping, LabMapping) else LabMapping()
    unit = amount_unit(arguments.result_unit) if arguments.result_unit else mapping.result_unit
    if arguments.result_unit and unit not in UNITS:
        raise FluebookError(f"results cannot be in {arguments.result_unit}; they take {', '.join(UNITS)}")
    placed = {key: _target(job, declared, text) for name, text in arguments.sample for key in _keys(lab, name)}
    mapping = replace(
        mapping,
        samples={**mapping.samples, **placed},
        dilutions={key: _factor(text) for name, text in arguments.factor for key in _keys(lab, name)},
        lines={**mapping.lines, **{_analyte(lab, name): line for name, line in arguments.line}},
        limits={_analyte(lab, name): limit for name, limit in arguments.limit},
        result_unit=unit,
        dilution=arguments.dilution or mapping.dilution,
        mass=arguments.mass or mapping.mass,
        repeats=arguments.repeats or mapping.repeats,
        add_runs=arguments.add_runs,
        switch="yes" if arguments.switch == "yes" else None,
    )
    planned = LabImport(job, data, lab, declared, mapping)
    rows = [["Sample", "Goes to", "Results", "Dilution"]]
    for sample, target in planned.targets.items():
        own = planned.by_sample[sample]
        entered = f"{sum(result in planned.outcomes for result in own)} of {len(own)}"
        factors = dict.fromkeys(f"{factor:g}" for result in own if (factor := dilution_of(result, mapping)))
        rows.append([sample.key, planned.names[target] if target else "-", entered, ", ".join(factors)])
    return planned.plan, Profile("", mapping), [*use_lines(lab.uses), "", *aligned_lines(rows)]


def _keys(lab: LabFile, name: str) -> list[str]:
    """A name stands for every measurement of that sample."""
    keys = [s.key for s in lab.samples if name.casefold() in (s.key.casefold(), s.name.casefold())]
    if not keys:
        raise FluebookError(f"has no sample “{name}”; it has {listed([sample.key for sample in lab.samples], 30)}")
    return keys


def _analyte(lab: LabFile, name: str) -> str:
    if all(result.analyte != name.capitalize() for result in lab.results):
        raise FluebookError(f"has no results for “{name}”")
    return name.capitalize()


def _factor(text: str) -> float:
    try:
        factor = parse_number(text)
    except ParseError as error:
        raise FluebookError(f"--factor: {error}") from None
    if factor < 1:
        raise FluebookError("a dilution factor must be at least 1")
    return factor


def _target(job: Job, declared: LabResults, text: str) -> Target | None:
    if text.casefold() == "none":
        return None
    run, _, key = text.rpartition(":")
    kind = next((kind for kind in declared.kinds.values() if kind.key.casefold() == key.casefold()), None)
    if kind is None:
        raise FluebookError(f"“{key}” is not a kind of sample; there are {', '.join(declared.kinds)}")
    if kind.per_run and not run and len(job.runs) > 1:
        raise FluebookError(f"{kind.label} belongs to a run; write it as 1:{kind.key}")
    return Target(kind.key, _run(job, run or None) if kind.per_run else None)
