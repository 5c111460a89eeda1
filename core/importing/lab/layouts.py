"""Finding a laboratory's results in a table: a row for each result, for each sample, or for each analyte."""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from core import units
from core.importing.lab import dilution
from core.importing.lab.accounting import column_uses, notices_of_unused
from core.importing.lab.columns import LabColumns, Roles, pointed_columns
from core.importing.lab.elements import ALSO_OTHER_THINGS, USUAL_INTERNAL_STANDARDS, is_internal_standard, split_analyte
from core.importing.lab.results import MASS, LabFile, Result, Sample, amount_unit, with_value
from core.importing.lab.roles import AMOUNTS, ROLES, millilitres_in, role_of, without_unit
from core.importing.notation.spellings import kind_of, split_flag_before, split_suffix, unit_like, words
from core.importing.options import Notice, listed, quoted, rows_text
from core.importing.tables.numbers import number_in
from core.importing.tables.table import Column, Table
from core.parsing import ParseError

MOST_RESULT_CELLS = 2_000_000
NO_NAME = "(no name)"

_YES, _NO = ("true", "yes", "y", "x", "1", "wahr"), ("false", "no", "n", "0", "nd")
_WHOLE = ("", "t", "n", "d", "total", "dissolved", "na", "n/a")  # what a column of fractions says of water samples
# A column of second results makes a sample of each, with this after its name and as its type.
_SECOND_RESULTS = {"duplicate": "DUP", "spiked": "MS"}


class NoResults(Exception):
    """It says what was looked for."""


def read_results(table: Table, bad_values: tuple[float, ...], pointers: Sequence[tuple[str, str]] = ()) -> LabFile:
    if len(table) * len(table.columns) > MOST_RESULT_CELLS:
        raise NoResults(f"results are looked for in tables of up to {MOST_RESULT_CELLS:,} cells")
    return _Reader(table, LabColumns(table, pointed_columns(table, pointers)), bad_values).read()


class _Reader:
    def __init__(self, table: Table, columns: LabColumns, bad_values: tuple[float, ...]) -> None:
        self.table, self.columns, self.bad_values = table, columns, bad_values
        self.roles = dict(columns.shared)
        self.notices = list(columns.notices)
        self.used: dict[Column, str] = {}
        self.results: list[Result] = []
        self._roundings: dict[int, float] = {}
        self._unread: dict[Column, dict[int, str]] = defaultdict(dict)
        self._units: dict[Column, Column | None] = {}

    def read(self) -> LabFile:
        self._gather()
        results = dilution.with_dilutions(self.results, self._roundings)
        listed_rows = {result.row for result in results}
        results = [result for result in results if result.written or result.below or result.response is not None]
        results = self._without_internal_standards(results)
        if not results:
            raise NoResults("the columns of results are empty")
        accounted = {result.row for result in results}.union(*(notice.rows for notice in self.notices))
        if empty := sorted(listed_rows - accounted):
            self.notices.append(Notice(f"Left out, for having no result: {rows_text(empty)}", True, tuple(empty)))
        for column, cells in self._unread.items():
            what = f"{quoted(column.name)} has no number in the results' unit ({quoted(next(iter(cells.values())))})"
            self.notices.append(Notice(f"{what}: {rows_text(list(cells))}", True))
        if "reporting" in self.roles and "limit" not in self.roles:
            serves = f"The file has no detection limits, so {quoted(self.roles['reporting'].name)} serves"
            self.notices.append(Notice(serves, True))
        names = Counter(sample.name.casefold() for sample in {result.sample for result in results})
        for index, result in enumerate(results):
            if names[result.sample.name.casefold()] > 1:
                key = f"{result.sample.name} (row {result.sample.row})"
                results[index] = replace(result, sample=replace(result.sample, key=key))
        uses = column_uses(self.table, self.columns, self.used)
        return LabFile(f"{self.columns.instrument} results", results, self.notices + notices_of_unused(uses), uses)

    def _gather(self) -> None:
        amounts = [column for role in AMOUNTS for column in self.columns.by_role[role]]
        has_samples = "sample" in self.roles or bool(self.table.captions)
        if "analyte" not in self.roles:
            self._wide()
        elif len(several := [c for c in self.columns.by_role["result"] if c in self.columns.pointed]) > 1:
            self._by_analyte(several)
        elif amounts:
            self._long()
        else:
            named = [column for column in self.columns.others if column.kind == "number" and column.heading]
            # Beside a column of samples, only a unit shows that a column holds results, as those of fractions do.
            named = [c for c in named if not has_samples or amount_unit(self.columns.heading_unit(c))]
            if not named:
                raise NoResults(
                    f"column {self.roles['analyte'].letter} holds analytes, but no column that has numbers is headed "
                    "Result, Conc. or the like, or with a sample's name"
                )
            self._by_analyte(named)

    def _text(self, role: str, index: int, roles: Roles | None = None) -> str:
        column = self._column(role, roles or self.roles)
        return column.written(index) if column else ""

    def _column(self, role: str, roles: Roles) -> Column | None:
        """Whatever is read is read through this, so that the account of the columns is true."""
        column = roles.get(role)
        if column and column not in self.used:
            self.used[column] = ROLES[role]
        return column

    def _all(self, role: str, roles: Roles) -> list[Column]:
        """Every column that serves a result in this role, such as the laboratory's and the validator's qualifiers."""
        shared = self.columns.by_role[role]
        if roles.get(role) not in shared:
            return [roles[role]] if role in roles else []
        return [each for each in shared if each in self.columns.pointed] or shared

    def _sample(self, index: int, name: str, kind: str) -> Sample:
        name = name or NO_NAME
        return Sample(name, name, kind, int(self.table.rows[index]), self._text("parent", index))

    def _name(self, index: int) -> str:
        """The lab's own samples have no client's ID, only the lab's."""
        names = (self._text("sample", index, {"sample": column}) for column in self.columns.by_role["sample"])
        name = next(filter(None, names), "")
        if self.table.captions and "sample" not in self.roles:
            rows = list(self.table.captions)
            name = self.table.captions[rows[at - 1]] if (at := bisect(rows, self.table.rows[index])) else ""
        return name

    def _with_fraction(self, name: str, index: int) -> str:
        fraction = self._text("fraction", index)
        return name if fraction.casefold() in _WHOLE or fraction in name else f"{name} {fraction}".strip()

    def _names(self) -> Iterator[tuple[str, str]]:
        """Each row's sample and its type. A report names them in the sample's first row only."""
        above: list[str] = []
        name = kind = ""
        for index in range(len(self.table)):
            ids = (column.written(index) for column in self.columns.by_role["sample"])
            own = [self._name(index), *ids, self._text("type", index)]
            if not above or any(cell and cell != earlier for cell, earlier in zip(own, above, strict=True)):
                above, name, kind = own, own[0], own[-1]
            elif self._text("sample", index):
                kind = own[-1]
            yield self._with_fraction(name, index), kind

    def _analytes(self, but: Sequence[int] = ()) -> Iterator[tuple[int, str, str, str]]:
        """Each row's analyte, its line, and the unit that stands beside its name."""
        left_out: dict[bool, dict[int, str]] = defaultdict(dict)
        for index in range(len(self.table)):
            text = self._text("analyte", index)
            name, unit = without_unit(text)
            found = split_analyte(name)
            if found and not found[2] and not is_internal_standard(text):
                line, mode = found[1] or self._text("line", index), self._text("mode", index)
                yield index, found[0], line if mode in line else f"{line} {mode}".strip(), unit
            elif index not in but:
                left_out[is_internal_standard(text)][int(self.table.rows[index])] = quoted(text)
        for internal, names in left_out.items():
            why = "internal standards" if internal else "names that are not an element's"
            text = f"Left out, as {why}: {listed(list(dict.fromkeys(names.values())))} ({rows_text(list(names))})"
            self.notices.append(Notice(text, not internal, tuple(names)))

    def _long(self) -> None:
        current: dict[tuple[str, str], tuple[Sample, set[tuple[str, str]]]] = {}
        names = list(self._names())
        for index, analyte, line, unit in self._analytes():
            name, kind = names[index]
            identity = (name.casefold(), kind.casefold())
            if identity not in current or (analyte, line) in current[identity][1]:
                current[identity] = (self._sample(index, name, kind), set())
            sample, seen = current[identity]
            seen.add((analyte, line))
            self._add(Result(sample, analyte, line, int(self.table.rows[index]), unit=unit), self.roles, index)

    def _by_analyte(self, columns: list[Column]) -> None:
        rows = {role_of(without_unit(self._text("analyte", index))[0])[0]: index for index in range(len(self.table))}
        own_rows = [rows[role] for role in ("dilution", "unit") if role in rows]
        names = list(self._names())
        shared = {role: column for role, column in self.roles.items() if role not in (*AMOUNTS, "response")}
        for index, analyte, line, unit in self._analytes(but=own_rows):
            for column in columns:
                name = f"{names[index][0]} {without_unit(column.name)[0] or column.name}".strip()
                self.used[column] = f"results of {quoted(without_unit(column.name)[0] or column.name)}"
                result = Result(Sample(name, name, "", 0), analyte, line, int(self.table.rows[index]), unit=unit)
                if "unit" in rows:
                    result = replace(result, unit=column.written(rows["unit"]))
                if "dilution" in rows:
                    factor, fault = dilution.stated_factor(column.written(rows["dilution"]), column.decimal)
                    result = replace(result, dilutions=((dilution.STATED, factor),) if factor else (), fault=fault)
                self._add(result, shared | self.columns.beside[column] | {"result": column}, index)

    def _wide(self) -> None:
        groups = self.columns.analytes
        samples = self.roles.get("sample")
        # A log can have a sample number, and CO, P or V beside it.
        sure = {analyte for analyte, _ in groups} - (set() if self.columns.pointed else ALSO_OTHER_THINGS)
        of_sure = (column for (analyte, _), own in groups.items() if analyte in sure for column in own.values())
        has_units = any(amount_unit(self.columns.heading_unit(column)) for column in of_sure)
        if not sure:
            raise NoResults("no heading, and no column's cells, name elements such as Pb, Lead or 208 Pb [He]")
        if not (samples or self.table.captions or (has_units and len(self.table) == 1)):
            raise NoResults("the headings name elements, but none is Sample, Sample ID, Label or the like")
        if samples and samples.kind != "text" and len(sure) < 2 and not (has_units or self.columns.pointed):
            raise NoResults("only one heading names an element, and the samples are numbered as a log's rows are")
        names = [self._name(index) for index in range(len(self.table))]
        own_rows: dict[str, int] = {}
        for index, name in sorted(enumerate(names), key=lambda each: role_of(without_unit(each[1])[0])[1]):
            if (role := role_of(without_unit(name)[0])[0]) in ("limit", "reporting"):
                own_rows.setdefault(role, index)
        shared = {role: column for role, column in self.roles.items() if role not in (*AMOUNTS, "response")}
        for (analyte, line), own in groups.items():
            self.used |= {own[role]: f"{ROLES[role]}: {analyte} {line}".strip() for role in own if role in AMOUNTS[:2]}
        for index, name in enumerate(names):
            if index not in own_rows.values():
                sample = self._sample(index, self._with_fraction(name, index), self._text("type", index))
                for (analyte, line), own in groups.items():
                    amount = next((own[role] for role in AMOUNTS if role in own), None)
                    limit, reporting = (
                        _number(amount, own_rows[role]) if role in own_rows else None for role in ("limit", "reporting")
                    )
                    result = Result(sample, analyte, line, sample.row, limit=limit, reporting_limit=reporting)
                    self._add(result, shared | own, index)
        for role, index in own_rows.items():
            row = int(self.table.rows[index])
            self.notices.append(Notice(f"{ROLES[role].capitalize()} are taken from row {row}", rows=(row,)))

    def _unit(self, column: Column | None, index: int, roles: Roles) -> str:
        """Its own, or that of the column of units that is named after it, or of the nearest, first to the right."""
        if column is None:
            return ""
        if own := self.columns.heading_unit(column):
            return own
        if column not in self._units:
            mine = set(words(column.heading))

            def distance(other: Column) -> tuple[int, bool, int]:
                said = {word[:4] for word in words(other.heading)} - {"unit"}
                named = -1 if said & {word[:4] for word in mine} else int(other is not roles.get("unit") and bool(said))
                return named, other.position < column.position, abs(other.position - column.position)

            offered = self.columns.by_role["unit"]
            is_own = "unit" in roles and roles["unit"] not in offered
            self._units[column] = roles["unit"] if is_own else min(offered, key=distance, default=None)
        found = self._units[column]
        return self._text("unit", index, {"unit": found}) if found else ""

    def _add(self, result: Result, roles: Roles, index: int) -> None:
        """The row's result, and those of its duplicate and its spike where they stand beside it."""
        present = [role for role in AMOUNTS if role in roles]
        role = next((role for role in present if roles[role].written(index)), "".join(present[:1]))
        seconds = [second for second in _SECOND_RESULTS if self._text(second, index, roles)]
        own = {name: column for name, column in roles.items() if name != "expected" or "spiked" not in roles}
        self._add_one(result, own, role, index)
        for second in seconds:
            name = f"{result.sample.name} {_SECOND_RESULTS[second]}"
            sample = Sample(name, name, _SECOND_RESULTS[second], result.sample.row, result.sample.name)
            kept = {
                r: c for r, c in roles.items() if r not in (*AMOUNTS, "qualifier", "detected", "undetected", "response")
            }
            unit = self._unit(roles.get(role), index, roles) or result.unit
            self._add_one(replace(result, sample=sample, unit=unit), kept, second, index)

    def _add_one(self, result: Result, roles: Roles, role: str, index: int) -> None:
        column = self._column(role, roles)
        unit = self._unit(column, index, roles) or result.unit

        def amount(role: str) -> float | None:
            own = self._column(role, roles)
            number = self._in_unit(own, index, unit, roles)
            if own and number is None and kind_of(own.written(index)) in ("number", "text"):
                self._unread[own].setdefault(result.row, own.written(index))
            return number

        is_masshunter = self.columns.instrument == "MassHunter"
        includes = {"measured": False, "corrected": True}.get(
            role, True if is_masshunter or "measured" in roles else None
        )
        second = next((each for each in AMOUNTS[:0:-1] if role == "measured" and each in roles), "")
        if role == "result" and "corrected" in roles and "measured" not in roles:
            second, includes = "corrected", False
        factors, fault = self._dilutions(roles, index, unit)
        if self._text("rejected", index, roles).casefold() in _YES:
            fault = "it is marked as rejected"
        written = self._text(role, index, roles)
        if _number(column, index) in self.bad_values:
            fault = f"{quoted(written)} marks a bad value"
        undetected = self._text("detected", index, roles).casefold() in _NO
        undetected |= self._text("undetected", index, roles).casefold() in (*_YES, "nd", "bdl", "u", "<")
        codes = (self._text("qualifier", index, {"qualifier": each}) for each in self._all("qualifier", roles))
        qualifier = " ".join(dict.fromkeys(filter(None, (code.strip("-=") for code in codes))))
        limit, reporting = amount("limit") or result.limit, amount("reporting") or result.reporting_limit
        if "limit" not in roles and limit is None:
            limit = reporting
        result = replace(
            result,
            written=written,
            unit=unit,
            qualifier=(qualifier + " U" * (undetected and "U" not in qualifier)).strip(),
            limit=limit if limit and limit > 0 else None,
            reporting_limit=reporting,
            dilutions=factors or result.dilutions,
            includes_dilution=includes,
            reported=amount(second),
            response=_number(self._column("response", roles), index),
            expected=amount("expected"),
            original=amount("original"),
            aliquot=_millilitres(self._column("aliquot", roles), index),
            fault=fault or result.fault,
        )
        if result.reported is not None:
            self._roundings[len(self.results)] = sum(map(dilution.rounding_of, (written, roles[second].written(index))))
        own_flags = self.columns.instrument in ("Vista", "ICP Expert")
        self.results.append(with_value(result, column.decimal if column else ".", has_own_flags=own_flags))

    def _dilutions(self, roles: Roles, index: int, unit: str) -> tuple[tuple[tuple[str, float], ...], str]:
        columns = self._all("dilution", roles)
        columns = [each for each in columns if "total" in words(each.heading)][:1] or columns
        self.used |= dict.fromkeys(columns, ROLES["dilution"])
        stated = {each.name: dilution.stated_factor(each.written(index), each.decimal) for each in columns}
        found = dilution.of_columns({name: factor for name, (factor, _) in stated.items() if factor})
        fault = next((fault for _, fault in stated.values() if fault), "")
        # Beside a mass, the volumes are those of the aliquot and of the whole sample.
        if "aliquot" in roles and "volume" in roles and amount_unit(unit) not in units.alternatives(MASS):
            volumes = [self._column(role, roles) for role in ("aliquot", "volume")]
            taken, made_up = (_millilitres(each, index) or _number(each, index) for each in volumes)
            if taken and made_up and made_up / taken > 0:
                found.append((dilution.VOLUMES, float(f"{made_up / taken:.12g}")))
        return tuple(found), fault

    def _in_unit(self, column: Column | None, index: int, unit: str, roles: Roles) -> float | None:
        number = _number(column, index)
        own = "" if number is None else self._unit(column, index, roles)
        if number is None or not own or own == unit:
            return number
        source, target = amount_unit(own), amount_unit(unit)
        if source is None or target is None or source not in units.alternatives(target):
            return None
        return units.convert(number, source, target)

    def _without_internal_standards(self, results: list[Result]) -> list[Result]:
        """In rows they are not always marked, but they lack a concentration that the others have, or are in percent."""
        measured = {r.analyte for r in results if r.reported is not None}
        measured = measured or {r.analyte for r in results if r.written and r.unit != "%"}
        internal = {r.analyte for r in results} & USUAL_INTERNAL_STANDARDS - measured if measured else set()
        if internal:
            rows = {r.row for r in results if r.analyte in internal} - {
                r.row for r in results if r.analyte not in internal
            }
            self.notices.append(Notice(f"Left out, as internal standards: {listed(sorted(internal))}", False, (*rows,)))
        return [result for result in results if result.analyte not in internal]


def _number(column: Column | None, index: int) -> float | None:
    if column is None or kind_of(text := column.written(index)) != "number":
        return None
    digits, suffix = split_suffix(split_flag_before(text)[0].lstrip("< "))
    if amount_unit(suffix) not in (None, amount_unit(column.unit)):
        return None
    try:
        return number_in(digits, column.decimal)
    except ParseError:
        return None


def _millilitres(column: Column | None, index: int) -> float | None:
    """A volume without a unit is not taken."""
    if column is None or not (volume := _number(column, index)):
        return None
    if size := millilitres_in(without_unit(column.heading)[1] or column.unit):
        return volume * size
    return units.convert(volume, unit, "ml") if (unit := unit_like(column.unit, "ml")) else None
