"""Whether each metal has the quality control that its technique needs."""

from core.declare import (
    Check,
    Expr,
    Formula,
    Sheet,
    Table,
    Term,
    add,
    by_row,
    count,
    row_count,
    row_label,
    total_over_runs,
    when,
)
from forms.m29.field.sampling import status
from forms.m29.laboratory.additions import mercury_additions, metal_additions
from forms.m29.quality_control import samples as controls
from forms.m29.quality_control.samples import CONTROLS, PLASMA, duplicates, spikes
from forms.m29.rows import METALS
from forms.m29.scope import metals, options, with_metals
from forms.shared.metals import M29

_entered = add(*(row_count(each.metal) for each in CONTROLS))


class Record(Table):
    results = Formula("", "Quality control results entered", "", _entered, retired=True)
    exists = Check(
        "Quality control is recorded",
        _entered > 0,
        applies=~options.controls_elsewhere,
        evidence=True,
        cite=M29.section("9.2"),
        says="No quality control sample is recorded",
        consequence="Enter or import them, or say that they are reported elsewhere.",
    )


record = Record("quality", "Record", applies=with_metals)
judged_here = metals.analysed & ~options.controls_elsewhere & (_entered > 0)
on_plasma = metals.technique.is_(*PLASMA)

_portions = add(*(count(each.portions.metal.equals(row_label())) for each in (metal_additions, mercury_additions)))
_added = when(options.derived, total_over_runs(_portions), 0)
_samples = total_over_runs(1, status.included) * by_row({"Hg": 5}, otherwise=when(options.combined, 1, 2))

coverage = Table("coverage", "Quality control made", METALS, applies=judged_here)
for _name, _label, _number in (
    ("standards", "Check standards", controls.check_standards.made),
    ("blanks", "Calibration blanks", controls.calibration_blanks.made),
    ("samples", "Control samples", controls.control_samples.made),
    ("interference", "Interference checks", controls.interference.made),
    ("duplicated", "Duplicates", duplicates.made),
    ("spiked", "Spikes", spikes.made),
    ("added", "Portions for standard additions", _added),
    ("to_duplicate", "Samples analysed", _samples),
):
    coverage.add(_name, Formula("", _label, "", _number, retired=True))


def _needs(label: str, heading: str, made: Expr, least: Term, applies: Term, section: str) -> Check:
    return Check(
        label,
        made >= least,
        heading=heading,
        applies=applies,
        evidence=True,
        cite=M29.section(section),
        says=heading + ": {made} recorded, and {least} required",
        shows={"made": made, "least": least},
        measured=made,
        allowed="at least {least}",
        consequence="Analyse and enter what is lacking.",
    )


_halves_spiked = when(spikes.made_on("combined"), 2, add(*(when(spikes.made_on(h), 1, 0) for h in ("front", "back"))))


class Requirements(Table):
    standards = _needs(
        "ICAP and ICP-MS have two check standards",
        "Check standards",
        controls.check_standards.made,
        2,
        on_plasma,
        "9.2.1",
    )
    blanks = _needs(
        "ICAP and ICP-MS have two calibration blanks",
        "Calibration blanks",
        controls.calibration_blanks.made,
        2,
        on_plasma,
        "9.2.1",
    )
    interference = _needs(
        "ICAP and ICP-MS have an interference check",
        "Interference checks",
        controls.interference.made,
        1,
        on_plasma,
        "9.2.1",
    )
    sample = _needs(
        "A quality control sample is analysed", "Control samples", controls.control_samples.made, 1, True, "9.2"
    )
    duplicated = _needs(
        "One sample by ICAP or ICP-MS, and every sample by atomic absorption, is analysed in duplicate",
        "Duplicates",
        duplicates.made,
        when(on_plasma, 1, _samples),
        True,
        "9.2",
    )
    spiked = _needs(
        "Atomic absorption has its spikes: one for mercury, else both halves or a combined sample",
        "Halves spiked",
        by_row({"Hg": spikes.made}, _halves_spiked),
        by_row({"Hg": 1}, 2),
        ~on_plasma,
        "9.2.2, §9.2.3",
    )
    documented = _needs(
        "A duplicate, a spike or standard additions documents each metal",
        "Duplicates, spikes or additions",
        duplicates.made + spikes.made + _added,
        1,
        True,
        "13.3.2",
    )


requirements = Requirements("requirements", "Quality control required", METALS, applies=judged_here)

CONTROL_SHEET = Sheet("controls", "Quality control", record, *CONTROLS)
