"""Whether each metal has the quality control that its technique needs, and which results a failure touches."""

from core.declare import (
    Check,
    Expr,
    Formula,
    Grid,
    Operand,
    Outcome,
    Sheet,
    Table,
    Term,
    YesNo,
    add,
    by_row,
    count,
    first_of,
    known,
    row_count,
    row_label,
    tally,
    total_over_runs,
    when,
)
from forms.m29.laboratory.additions import mercury_additions, metal_additions
from forms.m29.laboratory.calibration import Curves, mercury_curve, metal_curves
from forms.m29.laboratory.mercury import mercury
from forms.m29.laboratory.metal_fractions import DISTURBED, Half, back, combined, front
from forms.m29.quality_control import balances
from forms.m29.quality_control import samples as controls
from forms.m29.quality_control.samples import CONTROLS, PLASMA, duplicates, spikes
from forms.m29.rows import METALS
from forms.m29.scope import full_field, metals, options
from forms.shared.metals import M29

NO_FAILURE = "No failure"


class Record(Table):
    elsewhere = YesNo(
        "Quality control is reported elsewhere",
        default=False,
        note="As when a contract laboratory reports its own. Rows that are entered here are still judged.",
    )
    results = Formula("n", "Quality control results entered", "", add(*(row_count(each.metal) for each in CONTROLS)))
    exists = Check(
        "Quality control is recorded",
        results > 0,
        applies=~elsewhere,
        warning=True,
        cite=M29.section("9.2"),
        consequence="Enter or import it, or say that it is reported elsewhere.",
    )


record = Record("quality", "Quality control")
on_plasma = metals.technique.is_(*PLASMA)


def _needs(label: str, heading: str, condition: Term, applies: Term, section: str) -> Check:
    consequence = "Analyse what is lacking, or report the deviation."
    return Check(label, condition, heading=heading, applies=applies, cite=M29.section(section), consequence=consequence)


class Coverage(Table):
    standards = Formula("n_s", "Check standards", "", controls.check_standards.made)
    blanks = Formula("n_b", "Calibration blanks", "", controls.calibration_blanks.made)
    samples = Formula("n_q", "Control samples", "", controls.control_samples.made)
    interference = Formula("n_i", "Interference checks", "", controls.interference.made)
    duplicated = Formula("n_d", "Duplicates", "", duplicates.made)
    spiked = Formula("n_m", "Spikes", "", spikes.made)
    added = Formula(
        "n_a",
        "Portions for standard additions",
        "",
        when(
            options.derived,
            total_over_runs(
                add(*(count(each.portions.metal.equals(row_label())) for each in (metal_additions, mercury_additions)))
            ),
            0,
        ),
        heading="Additions",
    )
    to_duplicate = Formula(
        "n_t",
        "Samples analysed",
        "",
        total_over_runs(1) * by_row({"Hg": 5}, otherwise=when(options.combined, 1, 2)),
        heading="Samples",
    )


judged_here = metals.analysed & ~record.elsewhere & (record.results > 0)
coverage = Coverage("coverage", "Quality control made", METALS, applies=judged_here)


class Requirements(Table):
    standards = _needs("A plasma has two check standards", "Standards", coverage.standards >= 2, on_plasma, "9.2.1")
    blanks = _needs("A plasma has two calibration blanks", "Blanks", coverage.blanks >= 2, on_plasma, "9.2.1")
    interference = _needs(
        "A plasma has an interference check", "Interference", coverage.interference >= 1, on_plasma, "9.2.1"
    )
    sample = _needs("A quality control sample is analysed", "Control sample", coverage.samples >= 1, True, "9.2")
    duplicated = _needs(
        "One sample on a plasma, and every sample by atomic absorption, is analysed in duplicate",
        "Duplicates",
        coverage.duplicated >= when(on_plasma, 1, coverage.to_duplicate),
        True,
        "9.2",
    )
    spiked = _needs(
        "Atomic absorption has its spikes: one for mercury, else both halves or a combined sample",
        "Spikes",
        by_row(
            {"Hg": coverage.spiked >= 1},
            otherwise=spikes.made_on("combined") | (spikes.made_on("front") & spikes.made_on("back")),
        ),
        ~on_plasma,
        "9.2.2, §9.2.3",
    )
    documented = _needs(
        "A duplicate, a spike or standard additions documents each metal",
        "Documented",
        coverage.duplicated + coverage.spiked + coverage.added >= 1,
        True,
        "13.3.2",
    )


requirements = Requirements("requirements", "Quality control required", METALS, applies=judged_here)


def _fails(check: Check) -> Expr:
    return when(known(check), ~check, False)


def _any_fails(table: Requirements | Curves) -> Expr:
    return add(*(when(_fails(field), 1, 0) for field in table.fields if isinstance(field, Check))) > 0


class Failures(Table):
    curve = Formula(
        "",
        "Its calibration curve failed a check",
        "",
        by_row({"Hg": _any_fails(mercury_curve.curves)}, otherwise=_any_fails(metal_curves.curves)),
        heading="Curve failed",
    )
    lacking = Formula("", "Required quality control is lacking", "", _any_fails(requirements), heading="QC lacking")
    calibration = Formula(
        "",
        "A check standard or control sample failed",
        "",
        controls.check_standards.failed | controls.control_samples.failed,
        heading="Calibration failed",
    )
    duplicate = Formula("", "A duplicate failed", "", duplicates.failed, heading="Duplicate failed")
    matrix = Formula(
        "",
        "A spike or interference check failed",
        "",
        spikes.failed | controls.interference.failed,
        heading="Matrix check failed",
    )


failures = Failures("failures", "Failures by metal", METALS, applies=metals.analysed)


def _in_either_half(of_half: dict[Half, Operand]) -> Expr:
    return when(options.combined, of_half[combined], of_half[front] | of_half[back])


class Marks(Table):
    by_additions = Formula(
        "",
        "Every fraction is by standard additions",
        "",
        by_row(
            {
                "Hg": options.derived
                & options.mercury_basis.is_("quantity")
                & count(mercury.source.is_("additions")).equals(5)
            },
            otherwise=when(
                options.combined,
                combined.sample.by_additions,
                when(front.sample.by_additions, back.sample.by_additions, False),
            ),
        ),
        applies=failures.matrix,
        heading="By additions",
    )
    out_of_range = Formula(
        "",
        "A reading is out of range",
        "",
        by_row(
            {"Hg": tally(Outcome.FAIL, mercury.in_range, mercury.calibrated) > 0},
            otherwise=_in_either_half({half: _fails(half.sample.linear) for half in (front, back, combined)}),
        ),
        heading="Out of range",
    )
    disturbed = Formula(
        "",
        "Iron or aluminium interferes",
        "",
        by_row(
            dict.fromkeys(
                DISTURBED,
                metals.technique.is_("icap")
                & _in_either_half({half: _fails(half.interferents.low) for half in (front, back, combined)}),
            ),
            otherwise=False,
        ),
        heading="Fe or Al high",
    )
    required = Formula(
        "",
        "What the method requires",
        "",
        first_of(
            (failures.calibration | failures.curve, "Calibrate again"),
            (failures.duplicate, "Repeat the analyses"),
            (when(failures.matrix, ~by_additions, False), "Use standard additions"),
            (out_of_range | disturbed, "Dilute and analyse again"),
            (by_row({"Hg": tally(Outcome.FAIL, mercury.aliquot_size) > 0}, False), "Analyse 1 to 10 ml"),
            (failures.lacking, "Complete the quality control"),
            otherwise=NO_FAILURE,
        ),
        cite=M29.section("9.2, §11.1, §13.1"),
    )
    failed = Formula(
        "n_QC", "Touched by a failure (1) or not (0)", "", when(required.equals(NO_FAILURE), 0, 1), heading="Touched"
    )


marks = Marks("marks", "Results touched by quality control", METALS, per_run=True, applies=metals.analysed)

# The impingers' weights give the moisture, and through it the flow.
flow_touched = full_field & balances.field_failed

CONTROL_SHEET = Sheet("controls", "Quality control samples", record, *CONTROLS)
COVERAGE_SHEET = Sheet(
    "coverage", "Quality control summary", coverage, requirements, Grid(failures.title, failures, workings=True)
)
