"""Works out the unit of every declared formula with pint, and names those that differ from their declaration.

A bare number takes the unit of what it is added to or compared with, and is a pure number in a product. Temperatures
count by the size of their degree, so a forgotten 460 is not seen here.
"""

import math
import re
from functools import cache

import pint

from core.model import expr as nodes
from core.model import operators as ops
from core.model.fields import Calculated, Check, Date
from core.model.operators import Kind

REGISTRY = pint.UnitRegistry()
REGISTRY.define("chosen = [chosen]")
REGISTRY.define("equivalent = [equivalent]")
REGISTRY.define("mmwc = 9.80665 Pa")
PURE = REGISTRY.Quantity(1.0)

# Fluebook's spelling and pint's. Longer ones are replaced first.
SPELLINGS = {
    "dscfm": "(ft**3/min)", "scfm": "(ft**3/min)", "acfm": "(ft**3/min)", "cfm": "(ft**3/min)",
    "dscf": "(ft**3)", "scf": "(ft**3)", "acf": "(ft**3)", "dscm": "(m**3)", "scm": "(m**3)", "Nm": "m",
    "Δ°F": "degR", "°F": "degR", "°R": "degR", "Δ°C": "K", "°C": "K",
    "√inH2O": "((25.4*mmwc)**0.5)", "√mmH2O": "(mmwc**0.5)", "inH2O": "(25.4*mmwc)", "mmH2O": "mmwc",
    "MMBtu": "(1e6*Btu_it)", "TBtu": "(1e12*Btu_it)", "Btu": "Btu_it", "ton": "short_ton", "gr": "grain",
    "lb-mol": "(453.59237*mol)", "g-mol": "mol", "kg-mol": "(1000*mol)", "meq": "(equivalent/1000)",
    "100 g": "(100*g)", "100 mol": "(100*mol)", "in": "inch", "%": "percent", "points": "percent",
}  # fmt: skip
_SPELLING = re.compile(
    r"(?<![A-Za-zµ])(" + "|".join(map(re.escape, sorted(SPELLINGS, key=len, reverse=True))) + r")(?![A-Za-z])"
)
_COMMENT = re.compile(r" (vol|of [a-z ]+|DB|opacity|fuel)\b")


class Mismatch(Exception):
    pass


@cache
def parsed(unit):
    text = _SPELLING.sub(lambda found: SPELLINGS[found[1]], _COMMENT.sub("", unit))
    # What follows a slash is all below the line, as in Btu/lb·°F.
    text = re.sub(r"/([^/]*·[^/]*)$", r"/(\1)", text)
    try:
        return PURE * REGISTRY.parse_expression(text.replace("²", "**2").replace("³", "**3").replace("·", "*") or "1")
    except pint.PintError as error:
        raise Mismatch(f"pint does not know “{unit}”") from error


def declared(field):
    if field.unit_by is not None:
        return parsed("chosen")
    return parsed("day" if isinstance(field, Date) or getattr(field, "as_date", False) else field.unit)


def same(*units, where):
    """The unit that they share. None stands for a bare number, which fits any."""
    known = [unit for unit in units if unit is not None]
    for other in known[1:]:
        ratio = (other / known[0]).to_base_units()
        if any(abs(power) > 1e-9 for power in ratio.dimensionality.values()) or not math.isclose(ratio.m, 1):
            raise Mismatch(f"{where}: {known[0]:~.6g} against {other:~.6g}")
    return known[0] if known else None


def _of_operation(node):
    operator, arguments = node.operator, node.arguments
    if operator in (ops.ROUND, ops.ADD_MONTHS):
        return unit_of(arguments[0])
    units = [unit_of(each) for each in arguments]
    if operator.gives is not Kind.NUMBER or all(unit is None for unit in units):
        return None
    first, last = (PURE if unit is None else unit for unit in (units[0], units[-1]))
    exponent = nodes.bare(arguments[-1])
    if operator is ops.MULTIPLY:
        return first * last
    if operator is ops.DIVIDE:
        return first / last
    if operator is ops.SQRT:
        return first**0.5
    if operator is ops.POWER and isinstance(exponent, nodes.Fixed):
        return first**exponent.value
    if operator in (ops.POWER, ops.EXP, ops.LN, ops.LOG10, ops.STUDENT_T):
        return same(PURE, *units, where=f"the operand of {operator.spreadsheet}")
    return same(*units, where=f"the operands of {operator.spreadsheet}")


def unit_of(node):
    match node:
        case nodes.Fixed():
            return None if node.unit is None else parsed(node.unit)
        case nodes.Empirical():
            return parsed(node.unit)
        case nodes.Converted():
            same(parsed(node.source), unit_of(node.original), where="what is converted")
            return parsed(node.target)
        case nodes.Printed():
            return same(parsed(node.unit), unit_of(node.term), where=node.cite)
        case nodes.Marked() | nodes.Running() | nodes.InRun() | nodes.OverRuns():
            return unit_of(node.term)
        case nodes.Apply():
            return _of_operation(node)
        case nodes.Compare():
            same(*map(unit_of, node.children), where=f"the sides of {node.relation.written}")
            return None
        case nodes.When():
            unit_of(node.condition)
            return same(unit_of(node.then), unit_of(node.otherwise), where="two cases")
        case nodes.ByRow():
            return same(*map(unit_of, node.children), where="two rows")
        case nodes.Position():
            same(_of_column(node.column), unit_of(node.key), where="a search and its key")
            return PURE
        case nodes.ReadingGap():
            return declared(node.times)
    for child in node.children:
        unit_of(child)
    if isinstance(node, nodes.Ref):
        return _of_column(node.field)
    if isinstance(node, nodes.Aggregate | nodes.At) and node.column is not None:
        return _of_column(node.column)
    return PURE if node.kind is Kind.NUMBER else None


def _of_column(field):
    return declared(field) if field.kind is Kind.NUMBER else None


def _check(field):
    if field.applies is not None:
        unit_of(field.applies)
    if not isinstance(field, Calculated):
        declared(field)
    elif field.unit_by is not None:
        # Each case gives another of the units that can be chosen.
        pending = [field.rule]
        while pending:
            node = pending.pop()
            if isinstance(node, nodes.When | nodes.ByRow | nodes.Because):
                pending += node.children
            else:
                unit_of(node)
    elif field.kind is Kind.NUMBER and not isinstance(field, Check):
        same(declared(field), unit_of(field.rule), where="declared and calculated")
    else:
        unit_of(field.rule)


def faults(fields):
    found = []
    for field in fields:
        try:
            _check(field)
        except Mismatch as error:
            found.append(f"{field.key or field.label}: {error}")
    return found
