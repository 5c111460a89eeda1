"""An account of every column of a laboratory's table: what it is used as, or why it is not used."""

import re
from collections import defaultdict

from core.importing.lab.columns import NOT_USED, LabColumns, has_signs
from core.importing.lab.results import amount_unit
from core.importing.lab.roles import AMOUNTS, ROLES
from core.importing.options import Notice, Use, listed, quoted
from core.importing.tables.table import Column, Table

_EMPTY, _WORDS = "empty", "text or times that no result needs"
_LIKE_RESULTS = (*AMOUNTS, "duplicate", "spiked", "limit", "reporting", "dilution", "aliquot", "volume", "qualifier")
_LIKE_DILUTION = re.compile(r"dil|vol|aliq|factor|weight|\bwt|mult", re.I)


def column_uses(table: Table, columns: LabColumns, used: dict[Column, str]) -> list[Use]:
    roles = {column: role for role, own in columns.by_role.items() for column in own}
    roles |= {column: role for own in columns.analytes.values() for role, column in own.items()}

    def use(column: Column) -> tuple[bool, str, bool]:
        role = roles.get(column)
        if column.is_empty:
            return False, _EMPTY, False
        if column in used:
            return True, used[column], False
        if columns.pointed.get(column) == NOT_USED:
            return False, "left out on request", False
        if column in columns.internal:
            return False, "internal standards", False
        if role in ("spread", "replicate"):
            return False, ROLES[role], False
        if role:
            return False, f"further {ROLES[role].removeprefix('the ')}", role in _LIKE_RESULTS
        if column.kind == "number" or column in columns.not_understood:
            # A count of the rows or of the vials is no result.
            is_count = column.kind == "number" and not ((column.values % 1 > 0).any() or amount_unit(column.unit))
            matters = not is_count or column in columns.not_understood or _LIKE_DILUTION.search(column.heading)
            return False, "numbers under a heading that is not understood", bool(matters)
        if has_signs(column) or any("dilut" in cell.casefold() for cell in column.cells):
            return False, "text that may tell of non-detects or of a dilution", True
        return False, _WORDS, False

    return [Use(column.letter, column.name, *use(column)) for column in table.columns]


def notices_of_unused(uses: list[Use]) -> list[Notice]:
    groups = defaultdict(list)
    for use in uses:
        if not use.is_used and use.text not in (_EMPTY, _WORDS):
            groups[use.text, use.warning].append(quoted(use.name))
    return [
        Notice(f"Left out, as {why}: {listed(names, 30 if warning else 6)}", warning)
        for (why, warning), names in groups.items()
    ]
