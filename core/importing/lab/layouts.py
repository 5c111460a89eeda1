"""Finding a laboratory's results in a table: a row for each result, for each sample, or for each analyte."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from core import units
from core.importing.lab.elements import is_internal_standard, split_analyte
from core.importing.lab.results import REPORTING_LIMITS, LabFile, Result, Sample, amount_unit, is_counts, with_value
from core.importing.notation.spellings import endings, is_unit, kind_of, split_brackets, squeezed, unit_like
from core.importing.options import Notice, listed, quoted, rows_text
from core.importing.tables.numbers import number_in
from core.importing.tables.table import Column, Table
from core.parsing import ParseError

MOST_RESULT_CELLS = 2_000_000

# Headings without spaces or signs, the likeliest first.
_ROLES = {
    "sample": "clientsampleid clientid fieldsampleid fieldid samplename sampleid solutionlabel sample samplelabel "
    "sampledescription sampleidentification sampleno samplenumber label labsampleid labid name id",
    "type": "sampletype qctype type",
    "analyte": "analyte analytename element elementlabel metal parameter compound chemicalname constituent",
    "line": "isotope wavelength line",
    "measured": "measconc measuredconc measuredconcentration solnconc solutionconc unadjustedconc concincalibunits "
    "conccalib instrumentreading rawresult rawconc",
    "corrected": "corrcon corrconc correctedconc correctedconcentration concinsampleunits concsamp finalconc "
    "finalresult",
    "result": "result results resultvalue concentration conc value amount reading found",
    "unit": "units unit resultunits resultunit uom",
    "qualifier": "qualifier qualifiers qual q flag flags labqualifier labqualifiers resultqualifier",
    "detected": "detected detectflag detect",
    "limit": "mdl methoddetectionlimit detectionlimit detlimit dl lod idl rl reportinglimit reportlimit loq pql",
    "dilution": "totaldil totaldilution dilutionfactor dilution dilfactor dilfac dil df",
    "response": "cps int intensity netintensity counts absorbance abs response",
    "expected": "truevalue true expected expectedconc expconc nominal spikeadded spikeamount spikelevel added",
    "aliquot": "aliquot aliquotvolume aliquotvol",
    "rejected": "rjct reject rejected",
    "spread": "rsd sd concrsd concsd cpsrsd intsd intrsd",
}
_ROLE_OF = {name: (role, rank) for role, names in _ROLES.items() for rank, name in enumerate(names.split())}
_AMOUNTS = ("measured", "result", "corrected")
_YES, _NO = ("true", "yes", "y", "x", "1", "wahr"), ("false", "no", "n", "0")

_Roles = dict[str, Column]


def read_results(table: Table, bad_values: tuple[float, ...]) -> LabFile | None:
    """None for a table that holds no results."""
    if len(table) * len(table.columns) > MOST_RESULT_CELLS:
        return None
    return _Reader(table, bad_values).read()


def _split_unit(heading: str) -> tuple[str, str]:
    name, bracketed = split_brackets(heading)
    for stem, ending in [(name, bracketed), ("", heading), *endings(heading)]:
        if ending and (
            amount_unit(ending) or unit_like(ending, "ml") == "ml" or (is_unit(ending) and ending == bracketed)
        ):
            return stem, ending
    return heading, ""


def _role(name: str) -> tuple[str, int]:
    return _ROLE_OF.get(squeezed(name), ("", 0))


def _is_reporting_limit(name: str) -> bool:
    return squeezed(_split_unit(name)[0]) in REPORTING_LIMITS


class _Reader:
    def __init__(self, table: Table, bad_values: tuple[float, ...]) -> None:
        self.table, self.bad_values = table, bad_values
        self.notices: list[Notice] = []
        ranked = [(_role(_split_unit(column.heading)[0]), column) for column in table.columns]
        self.roles: _Roles = {}
        for (role, _), column in sorted(ranked, key=lambda each: each[0][1]):
            if role and column.cells.sample():
                self.roles.setdefault(role, column)
        by_rank = sorted(ranked, key=lambda each: each[0][1])
        self.id_columns = [column for (role, _), column in by_rank if role == "sample"]
        reporting = [column for column in table.columns if _is_reporting_limit(column.heading)]
        if len(reporting) == 1:
            self.roles["reporting"] = reporting[0]
        self.others = [column for (role, _), column in ranked if not role]
        self.unit_columns = [column for (role, _), column in ranked if role == "unit"]
        headings = {squeezed(column.heading) for column in table.columns}
        self.instrument = (
            "Vista" if {"solutionlabel", "solnconc"} <= headings
            else "MassHunter" if {"rjct", "datafile", "acqdatetime", "totaldil"} & headings and "samplename" in headings
            else "Syngistix" if {"sampleid", "acquisitiontime"} <= headings
            else "Laboratory"
        )  # fmt: skip

    def read(self) -> LabFile | None:
        if "analyte" not in self.roles:
            results = list(self._wide()) if "sample" in self.roles else []
        elif "sample" in self.roles:
            results = list(self._long()) if any(role in self.roles for role in _AMOUNTS) else []
        else:
            results = list(self._by_analyte())
        listed_rows = {result.row for result in results}
        results = [result for result in results if result.written or result.below or result.response is not None]
        if not results:
            return None
        if empty := sorted(listed_rows - {result.row for result in results}):
            self.notices.append(Notice(f"Left out, for having no result: {rows_text(empty)}", True))
        if limits := self.roles.get("limit"):
            self.notices += limits.notices
            if _is_reporting_limit(limits.heading):
                self.notices.append(Notice(f"The file has no detection limits, so {quoted(limits.name)} serves", True))
        names = Counter(sample.name.casefold() for sample in {result.sample for result in results})
        for index, result in enumerate(results):
            if names[result.sample.name.casefold()] > 1:
                key = f"{result.sample.name} (row {result.sample.row})"
                results[index] = replace(result, sample=replace(result.sample, key=key))
        return LabFile(f"{self.instrument} results", results, self.notices)

    def _text(self, role: str, index: int, roles: _Roles | None = None) -> str:
        column = (roles or self.roles).get(role)
        return column.written(index) if column else ""

    def _sample(self, index: int, name: str) -> Sample:
        name = name or "(no name)"
        return Sample(name, name, self._text("type", index), int(self.table.rows[index]))

    def _name(self, index: int) -> str:
        """The lab's own samples have no client's ID, only the lab's."""
        return next(filter(None, (column.written(index) for column in self.id_columns)), "")

    def _names(self) -> Iterator[tuple[str, str]]:
        """Each row's sample and its type. A report names them in the sample's first row only."""
        above: list[str] = []
        name = kind = ""
        for index in range(len(self.table)):
            own = [*(column.written(index) for column in self.id_columns), self._text("type", index)]
            if not above or any(cell and cell != earlier for cell, earlier in zip(own, above, strict=True)):
                above, name, kind = own, self._name(index), own[-1]
            elif self._text("sample", index):
                kind = own[-1]
            yield name, kind

    def _analytes(self) -> Iterator[tuple[int, str, str]]:
        """Each row's analyte and line."""
        left_out: dict[bool, dict[str, None]] = defaultdict(dict)
        for index in range(len(self.table)):
            text = self._text("analyte", index)
            found = split_analyte(text)
            if found and not found[2] and not is_internal_standard(text):
                yield index, found[0], found[1] or self._text("line", index)
            else:
                left_out[is_internal_standard(text)][quoted(text)] = None
        for internal, names in left_out.items():
            why = "internal standards" if internal else "names that are not an element's"
            self.notices.append(Notice(f"Left out, as {why}: {listed(list(names))}", not internal))

    def _long(self) -> Iterator[Result]:
        current: dict[tuple[str, str], tuple[Sample, set[tuple[str, str]]]] = {}
        names = list(self._names())
        for index, analyte, line in self._analytes():
            name, kind = names[index]
            identity = (name.casefold(), kind.casefold())
            if identity not in current or (analyte, line) in current[identity][1]:
                current[identity] = (replace(self._sample(index, name), type=kind), set())
            sample, seen = current[identity]
            seen.add((analyte, line))
            yield self._result(Result(sample, analyte, line, int(self.table.rows[index])), self.roles, index)

    def _by_analyte(self) -> Iterator[Result]:
        columns = [column for column in self.others if column.kind == "number" and column.heading]
        for index, analyte, line in self._analytes():
            for column in columns:
                name = _split_unit(column.name)[0] or column.name
                result = Result(Sample(name, name, "", 0), analyte, line, int(self.table.rows[index]))
                yield self._result(result, {**self.roles, "result": column}, index)

    def _wide(self) -> Iterator[Result]:
        groups = self._groups()
        analytes = {analyte for analyte, _ in groups}
        # A log can have a sample number, and CO, P or V beside it.
        if len(analytes - {"Co", "P", "V", "K", "W", "S", "In"}) < (1 if self.roles["sample"].kind == "text" else 2):
            return
        names = [self._name(index) for index in range(len(self.table))]
        limit_rows = sorted((_role(name)[1], index) for index, name in enumerate(names) if _role(name)[0] == "limit")
        reporting_row = next((index for _, index in limit_rows if _is_reporting_limit(names[index])), None)
        shared = {role: column for role, column in self.roles.items() if role not in (*_AMOUNTS, "response")}
        for index, name in enumerate(names):
            if _role(name)[0] == "limit":
                continue
            sample = self._sample(index, name)
            for (analyte, line), own in groups.items():
                amount = next((own[role] for role in _AMOUNTS if role in own), None)
                limit = _number(amount, limit_rows[0][1]) if limit_rows else None
                reporting = None if reporting_row is None else _number(amount, reporting_row)
                result = Result(sample, analyte, line, sample.row, limit=limit, reporting_limit=reporting)
                yield self._result(result, shared | own, index)
        if limit_rows:
            where = rows_text([int(self.table.rows[limit_rows[0][1]])])
            self.notices.append(Notice(f"Detection limits are taken from {where}"))

    def _groups(self) -> dict[tuple[str, str], _Roles]:
        groups: dict[tuple[str, str], _Roles] = defaultdict(dict)
        internal: dict[str, None] = {}
        unused = []
        last = None
        for column in self.table.columns:
            name, unit = _split_unit(column.heading)
            found = split_analyte(name)
            if found is None:
                # A bare "Q" or "MDL" after each analyte's column is that analyte's.
                role = _role(name)[0]
                if last and role in ("qualifier", "limit") and self._recurs(column):
                    groups[last].setdefault(role, column)
                    if _is_reporting_limit(name):
                        groups[last]["reporting"] = column
                    self.roles.pop(role, None)
                continue
            analyte, line, rest = found
            role = _role(rest)[0] if rest else "response" if is_counts(unit or column.stated_unit) else "result"
            if is_internal_standard(column.heading):
                internal[analyte] = None
            elif role and role != "spread":
                if role in groups[analyte, line]:
                    line = f"{line} {column.name.removeprefix(column.heading).strip(' ()') or rest}".strip()
                last = (analyte, line)
                groups[last][role] = column
            elif not role:
                unused.append(quoted(column.name))
        for names, why in ((list(internal), "as internal standards"), (unused, "as headings that are not understood")):
            if names:
                self.notices.append(Notice(f"Left out, {why}: {listed(names, 10)}", names is unused))
        return groups

    def _recurs(self, column: Column) -> bool:
        return sum(other.heading.casefold() == column.heading.casefold() for other in self.table.columns) > 1

    def _unit(self, column: Column | None, index: int) -> str:
        """Its own, or that of the nearest column of units, looking to the right first."""
        if column is None:
            return ""
        if own := column.stated_unit or _split_unit(column.heading)[1]:
            return own
        order = self.table.columns.index
        nearest = sorted(self.unit_columns, key=lambda c: (order(c) < order(column), abs(order(c) - order(column))))
        return nearest[0].written(index) if nearest else ""

    def _result(self, result: Result, roles: _Roles, index: int) -> Result:
        role = next((role for role in _AMOUNTS if role in roles), "")
        column = roles.get(role)
        unit = self._unit(column, index)
        includes = {"measured": False, "corrected": True}.get(role, True if self.instrument == "MassHunter" else None)
        with_dilution = roles.get("corrected") or roles.get("result") if role == "measured" else None
        dilution, fault = _dilution(roles.get("dilution"), index)
        if self._text("rejected", index, roles).casefold() in _YES:
            fault = "it is marked as rejected"
        if _number(column, index) in self.bad_values:
            fault = f"{quoted(self._text(role, index, roles))} marks a bad value"
        undetected = self._text("detected", index, roles).casefold() in _NO
        result = replace(
            result,
            written=self._text(role, index, roles),
            unit=unit,
            qualifier=(self._text("qualifier", index, roles).strip("-") + " U" * undetected).strip(),
            limit=self._in_unit(roles.get("limit"), index, unit) or result.limit,
            reporting_limit=self._in_unit(roles.get("reporting"), index, unit) or result.reporting_limit,
            dilution=dilution,
            includes_dilution=includes,
            reported=self._in_unit(with_dilution, index, unit),
            response=_number(roles.get("response"), index),
            expected=self._in_unit(roles.get("expected"), index, unit),
            aliquot=_millilitres(roles.get("aliquot"), index),
            fault=fault,
        )
        if result.limit is not None and result.limit <= 0:
            result = replace(result, limit=None)
        # Vista's own flags are not a laboratory's qualifiers.
        return with_value(result, column.decimal if column else ".", u_is_non_detect=self.instrument != "Vista")

    def _in_unit(self, column: Column | None, index: int, unit: str) -> float | None:
        number, own = _number(column, index), self._unit(column, index)
        if number is None or not own or own == unit:
            return number
        source, target = amount_unit(own), amount_unit(unit)
        if source is None or target is None or source not in units.alternatives(target):
            return None
        return units.convert(number, source, target)


def _number(column: Column | None, index: int) -> float | None:
    if column is None:
        return None
    try:
        return number_in(column.written(index).lstrip("< "), column.decimal)
    except ParseError:
        return None


def _millilitres(column: Column | None, index: int) -> float | None:
    """A volume without a unit is not taken."""
    volume, unit = _number(column, index), unit_like(column.unit, "ml") if column else None
    return units.convert(volume, unit, "ml") if volume and unit else None


def _dilution(column: Column | None, index: int) -> tuple[float | None, str]:
    """Written as 10, 10x or 1:10."""
    text = column.written(index) if column else ""
    if column is None or kind_of(text) in ("empty", "mark"):
        return None, ""
    try:
        factor = number_in(re.sub(r"^(?:1 ?[:/]|[x×]) ?| ?[x×]$", "", text, flags=re.I), column.decimal)
    except ParseError:
        factor = 0
    return (factor, "") if factor > 0 else (None, f"its dilution, {quoted(text)}, is not a number above 0")
