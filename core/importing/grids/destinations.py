"""The grids of a form that take a table, and which of a file's columns belongs in which of theirs."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core import units
from core.importing.notation.spellings import endings, is_unit, known_unit, split_brackets, split_unit, unit_like, words
from core.importing.tables.table import Column
from core.importing.tables.timeline import TIME_UNITS, time_column, time_unit
from core.model.fields import Entry, Input
from core.model.form import Form
from core.model.rows import OpenRows

_FILLERS = frozenset(("the", "of", "reading", "avg", "average", "smp", "train"))
_SHORT = {"temp": "temperature", "wt": "weight", "vol": "volume", "press": "pressure", "delta": "d", "amb": "ambient"}


@dataclass(frozen=True, eq=False)
class Destination:
    key: str
    title: str
    rows: OpenRows
    fields: tuple[Entry, ...]

    @property
    def elapsed(self) -> Input | None:
        return next((f for f in self.fields if isinstance(f, Input) and f.logged == "elapsed"), None)


def destinations(form: Form) -> list[Destination]:
    """Logs first."""
    found = []
    for rows, entries in form.entries_on.items():
        fields = tuple(field for field in entries if not field.locked)
        if isinstance(rows, OpenRows) and fields:
            sheet, grid = form.homes[fields[0]]
            title = sheet.title if grid.title in ("", sheet.title) else f"{sheet.title}: {grid.title}"
            found.append(Destination(fields[0].table.key, title, rows, fields))
    return sorted(found, key=lambda destination: not destination.rows.log)


def unit_choices(field: Entry) -> tuple[str, ...]:
    """The units that a file's column for this field can be in."""
    return tuple(TIME_UNITS) if units.dimension(field.unit) == "time" else units.alternatives(field.unit)


def unit_for(spelling: str, field: Entry) -> str | None:
    if units.dimension(field.unit) == "time":
        return time_unit(spelling)
    return unit_like(spelling, field.unit) if field.unit else None


def _key(name: str, field: Entry) -> str:
    """What two spellings of a name have in common."""
    is_temperature = units.dimension(field.unit) == "temperature"
    parts = [_SHORT.get(word, word) for word in words(name)]
    kept = [word for word in parts if word not in _FILLERS]
    if is_temperature and any(len(word) > 2 and word != "temperature" for word in kept):
        kept = [word.removesuffix("temp") for word in kept if word not in ("temperature", "t", "tc")]
    return "".join(kept or parts)


def _names(field: Entry) -> dict[str, float]:
    """How sure a match each of a field's names is."""
    scores = {_key(field.key.partition(".")[2], field): 1.0, _key(field.heading, field): 2, _key(field.label, field): 3}
    for alias in field.aliases:
        stem = next((stem for stem, ending in endings(alias) if unit_for(ending, field)), alias)
        scores[_key(stem, field)] = 4
    return {name: score for name, score in scores.items() if name}


def _readings(column: Column, field: Entry) -> list[tuple[str, str]]:
    """The heading as a name and a unit, in each way that it might be meant."""
    heading, stated = column.heading, column.stated_unit
    stem, bracketed = split_brackets(heading)
    if bracketed and is_unit(bracketed):
        heading, stated = stem, stated or bracketed
    found = [(heading, stated or (heading if len(heading) > 1 and unit_for(heading, field) else ""))]
    found += [(name, stated or ending) for name, ending in endings(heading) if unit_for(ending, field)]
    name, inside = split_unit(column.heading)
    if inside:
        # A logger may put the channel's own name into angle brackets, after its number.
        found += [(each, stated or inside) for each in (name, *re.findall(r"<([^<>]+)>", name))]
    if column.signal:
        found.append((column.signal, stated or inside))
    if bracketed and not is_unit(bracketed):
        found.append((stem, stated or inside or bracketed))
    return found


def file_unit(column: Column, field: Entry) -> tuple[str, str | None]:
    """The column's unit as the file spells it ("" if it does not), and as the field knows it (None if it does not)."""
    names, readings = _names(field), _readings(column, field)
    matching = (unit for name, unit in readings if _key(name, field) in names)
    spelling = next(matching, next((unit for _, unit in readings if unit), column.unit))
    return spelling, unit_for(spelling, field)


def _score(column: Column, field: Entry, names: dict[str, float]) -> float:
    is_time = units.dimension(field.unit) == "time"
    if isinstance(field, Input) and (column.kind == "text" or (column.kind != "number" and not is_time)):
        return 0
    for name, unit in _readings(column, field):
        symbol = len(field.symbol) > 1 and name.replace("_", "") == field.symbol.replace("_", "")
        score = names.get(_key(name, field), 1.5 * symbol)
        if score and column.kind == "number" and field.unit and known_unit(unit) and not unit_for(unit, field):
            return 0
        if score:
            return score + 0.5 * bool(name == column.heading and unit_for(unit, field))
    return 0


@dataclass(frozen=True)
class Matches:
    """By field key: the column that fits, or the several that fit equally well."""

    sure: dict[str, str]
    rivals: dict[str, list[str]]


def match_columns(columns: Sequence[Column], destination: Destination) -> Matches:
    columns = [column for column in columns if not column.is_empty and not column.part_of]
    edges = []
    for field in destination.fields:
        names = _names(field)
        edges += [(score, field.key, column) for column in columns if (score := _score(column, field, names))]
    sure: dict[str, str] = {}
    rivals: dict[str, list[str]] = {}
    for level in sorted({score for score, _, _ in edges}, reverse=True):
        taken = {*sure.values(), *(name for names in rivals.values() for name in names)}
        open_ = [(k, c) for s, k, c in edges if s == level and k not in (*sure, *rivals) and c.name not in taken]
        claims = Counter(column for _, column in open_)
        for key in dict.fromkeys(key for key, _ in open_):
            own = [column for its_key, column in open_ if its_key == key]
            if not all(_same_values(own[0], other) for other in own[1:]):
                rivals[key] = [column.name for column in own]
            elif claims[own[0]] == 1:
                sure[key] = own[0].name
    elapsed = destination.elapsed
    if elapsed and elapsed.key not in sure:
        named = [column for column in columns if column.name in rivals.get(elapsed.key, ())]
        clock = time_column(named or columns)
        # Where a clock and a counter are both called the time, they tell the same.
        if clock and clock.name not in sure.values() and (not named or clock.kind != "number"):
            sure[elapsed.key] = clock.name
            rivals.pop(elapsed.key, None)
    return Matches(sure, rivals)


def _same_values(one: Column, other: Column) -> bool:
    alike = one.kind == other.kind != "text" and one.unit == other.unit
    return alike and np.array_equal(one.values, other.values, equal_nan=True)


def likeliest(columns: Sequence[Column], form: Form) -> list[Destination]:
    """Those that take the most columns; all of them where none takes any."""
    counts = {each: len(match_columns(columns, each).sure) for each in destinations(form)}
    return [each for each, count in counts.items() if count == max(counts.values())]
