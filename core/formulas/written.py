"""A cell's formula for people: as the method prints it, with the numbers put in, and why this case of it."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from core.calc.engine import Calculation
from core.calc.entered import entered_formula
from core.calc.trace import Link
from core.formulas.cases import case_of, reasons_for
from core.formulas.fitting import conversion_of, filling_of, fit
from core.formulas.notation import Math, Token, Tokens, flat, joined, plain
from core.formulas.substitution import Numbers
from core.formulas.wording import Part, Path, Scope, Symbols, name_of, number_of
from core.inputs.state import Cell
from core.model import expr as nodes
from core.model.expr import Expr
from core.model.fields import Calculated, Field
from core.model.operators import Kind
from core.views.display import cell_text, named, place, result_text, shown_unit

__all__ = ["LONGEST", "Explanation", "Token", "Tokens", "explain", "name_of", "plain", "rule_in_symbols"]

LONGEST = 160  # characters in symbols


@dataclass(frozen=True)
class Explanation:
    """Read as: `name` `sign` each of `steps` `sign` `result`; then `notes`, `case`, `origin` and `cite`.

    `steps` are the equation in force and the same with numbers, without whatever would only repeat. A value that is
    only carried has none, but a `source`, which `origin` names. `notes` work out operands. `symbols` and `numbers`
    are always there, on one line. `operands` are the cells that the value is made from, `deciders` the numbers that
    chose its case, and `equations` the printed ones on the way.
    """

    name: Math
    sign: str
    steps: list[Math]
    result: str
    cite: str
    symbols: Tokens
    numbers: Tokens
    case: str = ""
    notes: list[Math] = field(default_factory=list)
    source: Link | None = None
    origin: str = ""
    operands: tuple[Link, ...] = ()
    deciders: tuple[Link, ...] = ()
    equations: tuple[nodes.Printed, ...] = ()

    @property
    def line(self) -> str:
        """In symbols and then with the numbers."""
        return f"{plain(self.symbols)} = {plain(self.numbers)}"


def explain(calculation: Calculation, cell: Cell) -> Explanation | None:
    """None for an input that is used just as it was typed."""
    if cell.row >= calculation.row_count(cell.field.rows, cell.run):
        return None
    cell = cell if cell.field.per_run else cell._replace(run=None)
    if not isinstance(cell.field, Calculated):
        return _explain_input(calculation, cell)
    rule = fit(calculation, cell)
    if isinstance(rule, nodes.Running):
        rule = nodes.Apply(rule.operator, (nodes.Ref(cell.field, -1), rule.term)) if cell.row else rule.term
    return _explain(calculation, cell, rule)


def rule_in_symbols(calculation: Calculation, cell: Cell) -> Tokens:
    """The fitted rule with the cases that the data can still switch between. Empty for an input."""
    if not isinstance(cell.field, Calculated):
        return []
    return flat(whole_rule(calculation, cell, fit(calculation, cell)))


def citation(calculation: Calculation, cell: Cell) -> str:
    """Of the fitted rule: each printed equation that the data can still choose."""
    if not isinstance(cell.field, Calculated):
        return cell.field.cite
    rule = fit(calculation, cell)
    return _cite(cell.field, list(_outermost_equations(rule)), _only_passes_on(rule))


def whole_rule(calculation: Calculation, cell: Cell, rule: Expr, longest: int = LONGEST) -> Math:
    """What is too long loses first its operands' own formulas, and then the conditions of its cases."""
    scope = calculation.scope(cell.field, cell.run)
    writer = Symbols(cell, alike=_namesakes(cell.field, rule))
    part = writer.inner(scope, rule, through_operands=True)
    if isinstance(part.node, nodes.Ref) and not part.node.shift and (link := writer.link_of(*part)):
        return [Token("from "), Token(_short_place(calculation, cell, link), link)]
    math = writer.write_all(scope, rule)
    notes = [_definition(writer, *operand) for operand in _each_once(writer.operands)]
    if (
        notes
        and len(plain(full := [*math, Token(", with "), *joined("; ", {plain(note): note for note in notes}.values())]))
        <= longest
    ):
        return full
    if len(plain(math)) > longest:
        writer.with_conditions = False
        tests = [node.condition for node in rule.walk() if isinstance(node, nodes.When) and not node.is_gate]
        if cell.field.kind is Kind.FLAG:
            return _cut([Token("decided by "), *_names([rule])], longest)
        if tests:
            values = writer.write_all(scope, rule) if cell.field.kind is Kind.NUMBER else [Token("the outcome")]
            math = [*values, Token(", decided by "), *_names(tests)]
    return _cut(math, longest)


def _names(terms: list[Expr]) -> Math:
    fields = dict.fromkeys(each for term in terms for node in term.walk() for each in node.fields)
    return joined(", ", ([name] for name in dict.fromkeys(map(name_of, fields))))


def _each_once(found: dict[Part, None]) -> Iterator[Part]:
    """Working out one operand may bring up others."""
    done = 0
    while done < len(found):
        yield list(found)[done]
        done += 1


def _cut(math: Math, longest: int) -> Math:
    if len(plain(math)) <= longest:
        return math
    kept: Tokens = []
    for token in flat(math):
        if len(plain(kept)) + len(token.text) > longest - 2:
            break
        kept.append(token)
    return [*kept, Token(" …")]


def _namesakes(own: Field, rule: Expr) -> frozenset[Field]:
    fields = {own, *(node.field for node in rule.walk() if isinstance(node, nodes.Ref))}
    counts = Counter(map(name_of, fields))
    return frozenset(each for each in fields if counts[name_of(each)] > 1)


def _definition(writer: Symbols, scope: Scope, node: Expr) -> Math:
    if not isinstance(node, nodes.Bound):
        return writer.write(scope, node)
    name, term = Token(node.symbol, symbol=True), writer.write(scope, node.term)
    inner = node.term
    while isinstance(inner, nodes.Marked) and not isinstance(inner, nodes.Converted):
        inner = inner.term
    if isinstance(inner, nodes.Converted):
        return [name, Token(f" (in {inner.target}) = "), *term]
    is_changed = any(token.symbol and token.text == node.symbol for token in flat(term))
    return [name, Token(" taken as " if is_changed else " = "), *term]


def _explain(calculation: Calculation, cell: Cell, rule: Expr) -> Explanation:
    own, scope, path = cell.field, calculation.scope(cell.field, cell.run), Path()
    in_symbols = Symbols(cell, path, _namesakes(own, rule))
    in_numbers = Numbers(cell, path)
    scope, whole = in_symbols.inner(scope, rule, through_operands=True)
    in_numbers.whole = whole
    symbols: Math
    numbers: Math
    symbols, numbers = in_symbols.write_all(scope, whole), in_numbers.write(scope, whole)
    notes = {}
    for its_scope, node in _each_once(path.operands):
        term = in_symbols.inner(its_scope, node, through_operands=True)
        in_numbers.whole = term.node
        value = Token(number_of(its_scope.value(node, cell.row)))
        sides = [_definition(in_symbols, its_scope, node), in_numbers.write(*term), [value]]
        note = joined(" = ", {plain(side): side for side in sides}.values())
        notes[plain(note)] = note
    sentence, deciders = case_of(cell, path)
    result = _result(calculation, cell)
    name = [Token(own.symbol, symbol=True)] if own.symbol and own.kind is Kind.NUMBER else []
    source = _source(whole, path)
    origin = f"From {place(calculation, source.cell)}" if source else ""
    steps = [symbols, numbers]
    if source:
        # A case that comes to another quantity reads as an equation; a plain copy has only its source to tell.
        is_case = sentence and source.field.symbol not in ("", own.symbol)
        steps = [symbols] if is_case or isinstance(whole, nodes.Aggregate) else []
        if plain(symbols) == plain([name_of(own)]) or own.kind is not Kind.NUMBER:
            symbols = [Token(_short_place(calculation, cell, source), source)]
    elif isinstance(whole, nodes.When):
        symbols = list(whole_rule(calculation, cell, whole))
        steps = [symbols]
    elif isinstance(own, Calculated) and own.kind is Kind.FLAG:
        is_long = len(plain(symbols)) > LONGEST
        if is_long or isinstance(whole, nodes.Fixed):
            sentence, steps = reasons_for(cell, calculation.scope(own, cell.run), own.rule), []
            symbols, numbers = ([Token("its conditions")], [Token(result)]) if is_long else (symbols, numbers)
        elif not path.reasons:
            sentence = ""
    elif len(plain(symbols)) > LONGEST:
        steps[0] = symbols = list(_cut(symbols, LONGEST))
    repeats = {own.symbol, "?", result, f"“{result}”", "no value"}
    telling = {plain(each): each for each in steps if not _is_one_value(each)}
    return Explanation(
        name,
        " = " if own.kind is Kind.NUMBER else " → ",
        [math for text, math in telling.items() if not repeats & {text, re.sub("[()]", "", text)}],
        result,
        _cite(own, list(path.equations), bool(source) or _only_passes_on(rule)),
        flat(symbols),
        flat(numbers),
        sentence,
        list(notes.values()),
        source,
        origin,
        tuple(path.cells),
        tuple(link for link in deciders if link not in path.cells),
        tuple(path.equations),
    )


def _is_one_value(math: Math) -> bool:
    """Such a step would only say the result, or a row of "yes and yes"."""
    text = plain(math)
    return bool(re.fullmatch(r"−?[\d.]+(E[−+]\d+)?|\d{4}-[-\d: ]+|(yes|no|and|or|[?() ])+", text))


def _source(whole: Expr, path: Path) -> Link | None:
    """The one cell whose value this is. A mean of a single run is that run's value."""
    picks = isinstance(whole, nodes.Aggregate) and whole.column is not None
    if not (picks or isinstance(whole, nodes.Ref | nodes.At)) or getattr(whole, "as_entered", False):
        return None
    return next((link for link in path.cells if link.row is not None and len(path.cells) == 1), None)


def _short_place(calculation: Calculation, cell: Cell, link: Link) -> str:
    """Without the run and the row where they are the cell's own."""
    same_row = link.field.rows is cell.field.rows and link.row == cell.row
    shown = link.cell._replace(run=None) if link.run == cell.run or cell.field.rows.title == "Run" else link.cell
    text = place(calculation, shown, with_row=not same_row and link.field.rows.title != "Run")
    return text if len(text) < LONGEST - 5 else "…" + text[-(LONGEST - 6) :]


def _result(calculation: Calculation, cell: Cell) -> str:
    """In the equation's unit and then, if the job shows another, in that."""
    own = cell.field
    if own.kind is Kind.FLAG or calculation.value(cell) is None:
        return cell_text(calculation, cell) if isinstance(own, Calculated) else ""
    text = amount(calculation, cell, own.unit)
    shown = shown_unit(calculation, own, cell.run)
    return f"{text} = {amount(calculation, cell, shown)}" if isinstance(own, Calculated) and shown != own.unit else text


def amount(calculation: Calculation, cell: Cell, unit: str) -> str:
    """A value with its unit, which the analyst may have chosen in another cell."""
    text = result_text(calculation, cell, unit)
    if cell.field.kind is not Kind.NUMBER or not text:
        return text
    chooser = cell.field.unit_by
    unit = result_text(calculation, cell._replace(field=chooser)) if chooser else named(calculation, unit)
    # "2.2 100 g" would read as one number.
    return f"{re.sub('^(<?)-', lambda sign: sign[1] + '−', text)} {'× ' * unit[:1].isdigit()}{unit}".strip()


def _outermost_equations(node: Expr) -> Iterator[nodes.Printed]:
    if isinstance(node, nodes.Printed):
        yield node
    else:
        for child in node.children[isinstance(node, nodes.When) :]:
            yield from _outermost_equations(child)


def _only_passes_on(node: Expr) -> bool:
    """Whether it is another cell's value, perhaps in another unit."""
    while isinstance(node, nodes.Marked):
        node = node.original if isinstance(node, nodes.Converted) else node.term
    return isinstance(node, nodes.Ref)


def _cite(own: Field, in_force: list[nodes.Printed], is_passed_on: bool) -> str:
    """The field's own citation, less the equations that are not in force, and with those that are."""
    declared = own.rule.walk() if isinstance(own, Calculated) else ()
    cites = list(dict.fromkeys(each.cite for each in in_force))
    unused = {node.cite for node in declared if isinstance(node, nodes.Printed)} - set(cites)
    rest = [part for part in own.cite.split("; ") if part and part not in unused]
    if cites or unused or is_passed_on:
        rest = [part for part in rest if "Eq" not in part]
    return "; ".join(dict.fromkeys([*(cite for cite in cites if not any(cite in part for part in rest)), *rest]))


def _explain_input(calculation: Calculation, cell: Cell) -> Explanation | None:
    if (line := filling_of(calculation, cell)) is not None:
        found = _explain(calculation, cell, line)
        first, last = sorted({link.cell.row + 1 for link in found.operands if link.field is cell.field})
        case = f"This row has no reading. It is filled in on a straight line between rows {first} and {last}."
        return replace(found, case=case, cite="")
    typed, conversion = entered_formula(calculation, cell), conversion_of(calculation, cell.field, cell.run)
    if typed is None:
        return None if conversion is None else replace(_explain(calculation, cell, conversion), cite="", operands=())
    is_arithmetic = not any(node.fields for node in typed.walk())
    case = "Entered as arithmetic." if is_arithmetic else "Entered as not detected, so it takes its detection limit."
    entry = _explain(calculation, cell, typed)
    if conversion is None:
        return replace(entry, case=case, cite="")
    found = _explain(calculation, cell, conversion)
    note = [*found.symbols[:2], Token(" = "), *entry.numbers]
    return replace(found, case=case, cite="", notes=[note], operands=entry.operands)
