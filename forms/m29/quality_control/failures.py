"""Which metals the checks of the analysis bear on, where they failed, are not shown or were mended."""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from operator import or_

from core.declare import (
    Check,
    Expr,
    Formula,
    Outcome,
    Table,
    Term,
    add,
    by_row,
    first_of,
    has_outcome,
    tally,
    total_over_runs,
    when,
)
from forms.m29.field.sampling import status
from forms.m29.laboratory.calibration import Calibration, mercury_curve, metal_curves
from forms.m29.laboratory.mercury import mercury
from forms.m29.laboratory.metal_fractions import DISTURBED, HALVES
from forms.m29.quality_control import samples as controls
from forms.m29.quality_control.by_additions import by_additions
from forms.m29.quality_control.coverage import record, requirements
from forms.m29.quality_control.samples import JUDGED
from forms.m29.rows import METALS
from forms.m29.scope import metals, options
from forms.shared.metals import M29


def checks_of(*tables: Table) -> list[Check]:
    return [field for table in tables for field in table.fields if isinstance(field, Check)]


def _any_is(outcome: Outcome, checks: Iterable[Check]) -> Expr:
    return reduce(or_, (has_outcome(check, outcome) for check in checks))


def _curve_is(outcome: Outcome) -> Expr:
    def of(calibration: Calibration) -> Expr:
        return _any_is(outcome, checks_of(calibration.curves))

    return by_row({"Hg": of(mercury_curve)}, of(metal_curves))


def _unshown(calibration: Calibration) -> Expr:
    return _any_is(Outcome.NOT_EVALUATED, [calibration.made, *checks_of(calibration.curves)])


_IN_RANGE = [half.sample.linear for half in HALVES]
_OF_BLANKS = [metals.fitting, *(half.blank.linear for half in HALVES)]
_NEAR_ZERO = [half.sample.near_zero for half in HALVES]
_OF_MERCURY = [mercury.in_range, mercury.calibrated]
_INTERFERENTS = [half.interferents.low for half in HALVES]
# A row that lacks an entry could be of any metal, so it counts against them all.
_OF_ANY_METAL = [record.exists, controls.calibration_blanks.is_read, *(each.record.check for each in JUDGED)]
is_disturbed = by_row(dict.fromkeys(DISTURBED, metals.technique.is_("icap")), False)


def _range_is(outcome: Outcome) -> Expr:
    return by_row({"Hg": tally(outcome, *_OF_MERCURY) > 0}, _any_is(outcome, _IN_RANGE))


def _aliquot_is(outcome: Outcome) -> Expr:
    return by_row({"Hg": tally(outcome, mercury.aliquot_size) > 0}, False)


def _disturbance_is(outcome: Outcome) -> Expr:
    return when(is_disturbed, tally(outcome, *_INTERFERENTS) > 0, False)


def _rows(result: str, *tables: controls.Control) -> Expr:
    return add(*(table.having(result) for table in tables))


def _flag(label: str, heading: str, rule: Term, applies: Term = True) -> Formula:
    return Formula("", label, "", rule, heading=heading, applies=applies, working=True)


def _number(symbol: str, label: str, heading: str, rule: Term, applies: Term = True) -> Formula:
    return Formula(symbol, label, "", rule, heading=heading, applies=applies, working=True)


_CURVES = checks_of(metal_curves.curves, mercury_curve.curves)
_OF_RUNS = [*_IN_RANGE, *_OF_MERCURY, mercury.aliquot_size, *_INTERFERENTS]
_covered = tally(Outcome.COVERED, *_OF_ANY_METAL, *_CURVES, *_OF_BLANKS)
_covered += total_over_runs(tally(Outcome.COVERED, *_OF_RUNS))
_mended = tally(Outcome.WARNING, *(each.record.kept for each in JUDGED))
answers = Table("answers", "Failures that were answered")
any_covered = answers.add("covered", Formula("", "A deviation covers one", "", _covered > 0, shown=False))
any_mended = answers.add("mended", Formula("", "One was mended", "", _mended > 0, shown=False))
_ANALYSED = [half.interferents.analysed for half in HALVES]
_without_interferents = when(
    is_disturbed, total_over_runs(tally(Outcome.NOT_EVALUATED, *_ANALYSED, *_INTERFERENTS), status.included) > 0, False
)
OF_A_RUN = [*_OF_RUNS, *_NEAR_ZERO, mercury.near_zero, *_ANALYSED]


class Failures(Table):
    curve = _flag(
        "Its curve, its technique or a blank's reading failed a check",
        "Curve failed",
        _curve_is(Outcome.FAIL) | _any_is(Outcome.FAIL, _OF_BLANKS),
    )
    calibration = _flag(
        "A check standard or control sample failed",
        "Calibration failed",
        _rows("failed", controls.check_standards, controls.control_samples) > 0,
    )
    duplicate = _flag("A duplicate failed", "Duplicate failed", _rows("failed", controls.duplicates) > 0)
    matrix = _flag(
        "A spike or interference check failed",
        "Matrix check failed",
        _rows("failed", controls.spikes, controls.interference) > 0,
    )
    lacking = _flag(
        "Required quality control is lacking",
        "Samples lacking",
        _any_is(Outcome.NOT_EVALUATED, checks_of(requirements)),
    )
    uncalibrated = _flag(
        "Its calibration is not shown",
        "Curve lacking",
        by_row({"Hg": _unshown(mercury_curve)}, _unshown(metal_curves)),
    )
    unshown = _number(
        "n_open",
        "Quality control is not shown (1) or is (0)",
        "Not shown",
        when(
            lacking
            | uncalibrated
            | options.controls_elsewhere
            | _without_interferents
            | (tally(Outcome.NOT_EVALUATED, *_OF_ANY_METAL) > 0),
            1,
            0,
        ),
    )
    mended = _number("n_mend", "Failures that were mended", "Mended", _rows("mended", *JUDGED), any_mended)
    covered = _number(
        "n_dev",
        "Failures that a deviation covers",
        "Deviations",
        _rows("covered", *JUDGED)
        + when(_curve_is(Outcome.COVERED) | _any_is(Outcome.COVERED, _OF_BLANKS), 1, 0)
        + total_over_runs(
            when(_range_is(Outcome.COVERED) | _aliquot_is(Outcome.COVERED) | _disturbance_is(Outcome.COVERED), 1, 0),
            status.included,
        ),
        any_covered,
    )


failures = Failures("failures", "Failures by metal", METALS, applies=metals.analysed)
_unanswered = when(failures.matrix, when(options.derived, ~by_additions, True), False)


class Marks(Table):
    out_of_range = _flag("A reading is out of range", "Out of range", _range_is(Outcome.FAIL))
    disturbed = Formula(
        "",
        "Iron or aluminium interferes",
        "",
        _disturbance_is(Outcome.FAIL),
        heading="Fe or Al high",
        shown=is_disturbed,
        working=True,
    )
    failed = _number(
        "n_fail",
        "Touched by a failure (1) or not (0)",
        "Touched",
        when(
            failures.curve
            | failures.calibration
            | failures.duplicate
            | _unanswered
            | out_of_range
            | disturbed
            | _aliquot_is(Outcome.FAIL),
            1,
            0,
        ),
    )
    required = Formula(
        "",
        "What the method requires",
        "",
        first_of(
            (failures.calibration | failures.curve, "Calibrate again"),
            (failures.duplicate, "Repeat the analyses"),
            (_unanswered, "Use standard additions"),
            (out_of_range | disturbed, "Dilute and analyse again"),
            (failed > 0, "Analyse 1 to 10 ml"),
            (failures.unshown > 0, "Complete the quality control"),
            otherwise="No failure",
        ),
        cite=M29.section("9.2, §11.1, §13.1"),
        retired=True,
    )
    impossible = _number(
        "n_imp",
        "Has a reading that cannot be (1) or not (0)",
        "Impossible",
        when(by_row({"Hg": tally(Outcome.FAIL, mercury.near_zero) > 0}, _any_is(Outcome.FAIL, _NEAR_ZERO)), 1, 0),
    )


marks = Marks("marks", "Results touched by quality control", METALS, per_run=True, applies=metals.analysed)


def bearing_on(holds: Mapping[str, Expr]) -> dict[Check, Sequence[tuple[Term, Term]]]:
    """For a verdict, given its flag for each metal: each check that is counted here, with that metal's rows of it."""
    own_row = [(flag, by_row({metal: True}, False)) for metal, flag in holds.items()]
    of_any = [(reduce(or_, holds.values()), True)]
    icap = metals.technique.word("icap")
    disturbed = [(holds[metal] & metals.technique.row(metal).equals(icap), True) for metal in DISTURBED]
    by_metal = [*checks_of(requirements), metal_curves.made, mercury_curve.made, *_CURVES, *_OF_BLANKS]
    return {
        record.exists: of_any,
        controls.calibration_blanks.is_read: of_any,
        **dict.fromkeys([*by_metal, *_IN_RANGE, *_NEAR_ZERO], own_row),
        **dict.fromkeys([*_OF_MERCURY, mercury.aliquot_size, mercury.near_zero], ((holds["Hg"], True),)),
        **dict.fromkeys([*_INTERFERENTS, *_ANALYSED], disturbed),
        **{
            check: [
                (flag, when(has_outcome(check, Outcome.NOT_EVALUATED), True, each.metal.is_(metal)))
                for metal, flag in holds.items()
            ]
            for each in JUDGED
            for check in (each.record.check, each.record.kept)
        },
    }
