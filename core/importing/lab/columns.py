"""Which column of a table holds what: as the analyst points, else by its heading, else by its cells."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from core.errors import FluebookError
from core.importing.lab.elements import (
    ALSO_OTHER_THINGS,
    USUAL_INTERNAL_STANDARDS,
    is_internal_standard,
    split_analyte,
    symbol_of,
)
from core.importing.lab.results import amount_unit, is_counts
from core.importing.lab.roles import AMOUNTS, ROLES, is_filler, role_of, without_unit
from core.importing.notation.spellings import kind_of, squeezed
from core.importing.options import Notice, listed, quoted
from core.importing.tables.table import Column, Table

NOT_USED = "none"
Roles = dict[str, Column]

_FLAGS = ("qualifier", "detected", "undetected")
# Where these recur, each belongs to the analyte or the sample on its left.
_OF_THE_LAST = (*_FLAGS, "limit", "reporting", "unit", "dilution")
# These can be of one analyte only.
_OF_ONE = ("duplicate", "spiked", "original")
_SIGNS = frozenset(("<", ">", "U", "UJ", "ND", "BDL"))


def pointed_columns(table: Table, pointers: Sequence[tuple[str, str]]) -> dict[Column, str]:
    """Each pointer names a column by its heading, its letter or a range such as C:F, and gives a role or an element."""
    found: dict[Column, str] = {}
    for name, said in pointers:
        role = said.casefold() if said.casefold() in (*ROLES, NOT_USED) else said
        if role not in (*ROLES, NOT_USED) and not split_analyte(without_unit(role)[0]):
            raise FluebookError(f"{quoted(said)} is no element, and none of: {', '.join((*ROLES, NOT_USED))}")
        columns = [c for c in table.columns if c.name == name] or _lettered(table, name.upper())
        columns = columns or [c for c in table.columns if squeezed(c.name) == squeezed(name)]
        if not columns:
            known = listed([f"{column.letter} {quoted(column.name)}" for column in table.columns], 30)
            raise FluebookError(f"has no column {quoted(name)}; it has {known}")
        found |= dict.fromkeys(columns, role)
    return found


def _lettered(table: Table, name: str) -> list[Column]:
    span = re.fullmatch(r"([A-Z]{1,3})(?::([A-Z]{1,3}))?", name)
    first, last = ((len(text), text) for text in (span[1], span[2] or span[1])) if span else ((9, ""), (0, ""))
    return [column for column in table.columns if first <= (len(column.letter), column.letter) <= last]


class LabColumns:
    """`shared` serve a whole row, `analytes` are the columns of each analyte and line, `others` have no role."""

    def __init__(self, table: Table, pointed: dict[Column, str]) -> None:
        self._table, self.pointed = table, pointed
        self.notices: list[Notice] = []
        self.analytes: dict[tuple[str, str], Roles] = defaultdict(dict)
        self.internal: dict[Column, str] = {}
        self.beside: dict[Column, Roles] = defaultdict(dict)  # the qualifiers and limits of a sample's own column
        self.by_role: dict[str, list[Column]] = defaultdict(list)
        self.others: list[Column] = []
        self.not_understood: list[Column] = []
        self._sort()
        self._signs_beside()
        self._by_cells()
        self.shared: Roles = {role: columns[0] for role, columns in self.by_role.items() if columns}
        headings = {squeezed(column.heading) for column in table.columns}
        self.instrument = (
            "Vista" if {"solutionlabel", "solnconc"} <= headings
            else "ICP Expert" if {"solutionlabel", "elementlabel"} & headings
            else "MassHunter" if {"rjct", "datafile", "acqdatetime", "totaldil"} & headings and "samplename" in headings
            else "Syngistix" if {"sampleid", "acquisitiontime"} <= headings
            else "Qtegra" if any("extcal" in heading for heading in headings)
            else "WinLab" if any(re.search("conc(calib|samp)", heading) for heading in headings)
            else "Laboratory"
        )  # fmt: skip

    def heading_unit(self, column: Column) -> str:
        """A flag such as S is no unit, though a cell ends with it."""
        stated = column.stated_unit if len(column.stated_unit) > 1 or column.stated_unit == "%" else ""
        return without_unit(self.pointed.get(column, ""))[1] or without_unit(column.heading)[1] or stated

    def _sort(self) -> None:
        ranks: dict[Column, int] = {}
        last: Roles | None = None
        has_analytes = "analyte" in self.pointed.values()
        has_amounts = any(role_of(without_unit(column.heading)[0])[0] in AMOUNTS for column in self._table.columns)
        for column in self._table.columns:
            said = self.pointed.get(column)
            name = without_unit(column.heading)[0]
            role, ranks[column] = (said, -1) if said in ROLES else ("", 0) if said else role_of(name)
            analyte = split_analyte(name if said in (None, "result") else without_unit(said)[0])
            if said == NOT_USED:
                continue
            if analyte and (not role or said == "result") and not has_analytes:
                last = self._add_analyte(column, *analyte, is_pointed=bool(said))
            elif last is not None and not said and self._is_of_the_last(column, role):
                last.setdefault(role, column)
            elif role and not column.is_empty:
                self.by_role[role].append(column)
            elif not role:
                self.others.append(column)
                last = self.beside[column] if column.kind == "number" and not (self.analytes or has_amounts) else last
        for role, columns in self.by_role.items():
            columns.sort(key=ranks.__getitem__)
            if ranks[columns[0]] < 0 and role in ("sample", "unit"):
                columns[:] = [column for column in columns if column in self.pointed]
        if set(AMOUNTS).intersection(self.pointed.values()):
            for role in AMOUNTS:
                self.by_role[role] = [column for column in self.by_role[role] if column in self.pointed]

    def _add_analyte(self, column: Column, symbol: str, line: str, rest: str, *, is_pointed: bool) -> Roles | None:
        unit = self.heading_unit(column) or "ratio" * rest.casefold().startswith("ratio")
        role = "result" if is_pointed or is_filler(rest) else role_of(rest)[0]
        role = "response" if is_counts(unit) and role in (*AMOUNTS, "") else role
        is_usual = (
            symbol in USUAL_INTERNAL_STANDARDS and role in ("result", "") and not is_pointed and not amount_unit(unit)
        )
        is_large = not unit and column.kind == "number" and not (column.values < 500).any()
        if is_internal_standard(column.heading) or (is_usual and (unit or is_large)):
            self.internal[column] = symbol
            return {}
        if role in ("spread", "replicate"):
            self.by_role[role].append(column)
        elif role in ("", "sample", "analyte", "type"):
            self.not_understood.append(column)
        else:
            if role in self.analytes[symbol, line]:
                line = f"{line} column {column.letter}".strip()
            self.analytes[symbol, line][role] = column
            return self.analytes[symbol, line]
        return None

    def _is_of_the_last(self, column: Column, role: str) -> bool:
        if role in _OF_ONE and self.analytes:
            return True
        alike = (other for other in self._table.columns if other.heading.casefold() == column.heading.casefold())
        later = (without_unit(other.heading)[0] for other in self._table.columns if other.position > column.position)
        is_among = role in _FLAGS and bool(self.analytes) and any(map(_is_analyte, later))
        return is_among or (role in (*_OF_THE_LAST, *_OF_ONE) and len(list(alike)) > 1)

    def _signs_beside(self) -> None:
        """A column of “<” belongs to the results on its right, and one of letters to those on its left."""
        by_position = {own[role].position: own for own in self.analytes.values() for role in AMOUNTS if role in own}
        for column in filter(has_signs, list(self.others)):
            stands_before = any(cell.strip() in ("<", ">") for cell in column.cells)
            own = by_position.get(column.position + (1 if stands_before else -1))
            if own is not None and own.setdefault("qualifier", column) is column:
                self.others.remove(column)

    def _by_cells(self) -> None:
        """Columns whose headings are missing, or say nothing. What is guessed is said."""
        guessed = {}
        texts = [column for column in self.others if column.kind == "text"]
        if not self.by_role["analyte"] and not self.analytes:
            # In a table that is turned, the corner may be headed for the samples that stand beside it.
            if corner := _first_with([c for c in self.by_role["sample"] if c not in self.pointed], _is_analyte):
                self.by_role["sample"].remove(corner)
                self.others.append(corner)
            guessed["analyte"] = corner or _first_with(texts, _is_analyte)
        analyte = guessed.get("analyte") or next(iter(self.by_role["analyte"]), None)
        sure = {symbol for symbol, _ in self.analytes} - ALSO_OTHER_THINGS
        if not (analyte or sure):
            return
        if not self.by_role["unit"]:
            guessed["unit"] = _first_with(texts, amount_unit)
        if not self.by_role["sample"] and not self._table.captions:
            guessed["sample"] = self._samples_by_cells([*filter(None, guessed.values())], analyte)
        if analyte and not self.by_role["line"]:
            guessed["line"] = next((column for column in self.others if _is_line(column, analyte)), None)
        if analyte and not any(self.by_role[role] for role in AMOUNTS):
            guessed["result"] = next(self._means(), None)
        if analyte or len(self.analytes) == 1:
            guessed["qualifier"] = next((c for c in self.others if c not in guessed.values() and has_signs(c)), None)
        taken = {role: column for role, column in guessed.items() if column}
        for role, column in taken.items():
            self.by_role[role].append(column)
            self.others.remove(column)
        if taken:
            named = [f"{column.letter} {ROLES[role]}" for role, column in taken.items()]
            mean = ", as the mean of the columns on their left" * ("result" in taken)
            self.notices.append(Notice(f"By their cells, these columns are taken to hold: {listed(named)}{mean}", True))

    def _samples_by_cells(self, taken: list[Column], analyte: Column | None) -> Column | None:
        """The column of names that tells the most rows apart; one with a heading only where the analytes have units."""
        has_units = any(amount_unit(self.heading_unit(c)) for own in self.analytes.values() for c in own.values())
        counts = {
            column: (column.kind == "text", len(set(column.cells)))
            for column in self.others
            if column not in taken
            and (not column.heading or (has_units and column is self._table.columns[0]))
            and any(kind_of(cell) == "text" for cell in column.cells.sample())
        }
        best = [column for column, count in counts.items() if count == max(counts.values())]
        if analyte and best and counts[best[0]][1] == 1 and len(best) > 1:
            return None
        return best[0] if best else None

    def _means(self) -> Iterator[Column]:
        """Columns without a heading that are the mean of the two or more on their left."""
        bare = {c.position: c for c in self.others if c.kind == "number" and not c.heading and not c.is_empty}
        for position, column in bare.items():
            replicates: list[Column] = []
            while (left := bare.get(position - len(replicates) - 1)) is not None:
                replicates.append(left)
                mean = np.mean([each.values for each in replicates], axis=0)
                known = ~np.isnan(mean + column.values)
                if len(replicates) > 1 and known.any() and np.allclose(mean[known], column.values[known], 0.005, 0.001):
                    self.by_role["replicate"] += replicates
                    self.others[:] = [other for other in self.others if other not in replicates]
                    yield column


def _is_analyte(text: str) -> bool:
    found = split_analyte(text)
    return bool(found and not found[2] and (found[1] or symbol_of(text) not in ALSO_OTHER_THINGS))


def has_signs(column: Column) -> bool:
    """Whether it holds only short codes, and among them one that says that a result is no plain number."""
    codes = {cell.strip() for cell in column.cells}
    return bool(codes & _SIGNS) and all(len(code) <= 3 and not any(map(str.isdigit, code)) for code in codes)


def _is_line(column: Column, analyte: Column) -> bool:
    """Wavelengths have no heading, lie in the spectrometer's range, and come again with their element."""
    if column.heading or column.kind != "number" or not ((column.values > 160) & (column.values < 900)).all():
        return False
    return 2 * len(set(zip(analyte.cells, column.cells, strict=True))) <= len(column.rows)


def _first_with(columns: list[Column], test: Callable[[str], object]) -> Column | None:
    """The first column in which most cells pass."""
    samples = ((column, column.cells.sample()) for column in columns)
    return next((column for column, cells in samples if 2 * sum(bool(test(c)) for c in cells) > len(cells)), None)
