"""Whether each metal has the quality control that its technique needs."""

from core.declare import (
    Check,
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


def _needs(label: str, heading: str, condition: Term, applies: Term, section: str, says: str) -> Check:
    return Check(
        label,
        condition,
        heading=heading,
        applies=applies,
        evidence=True,
        cite=M29.section(section),
        says=says,
        consequence="Analyse and enter what is lacking.",
    )


class Requirements(Table):
    standards = _needs(
        "A plasma has two check standards",
        "Check standards",
        controls.check_standards.made >= 2,
        on_plasma,
        "9.2.1",
        "Fewer than two check standards are recorded",
    )
    blanks = _needs(
        "A plasma has two calibration blanks",
        "Calibration blanks",
        controls.calibration_blanks.made >= 2,
        on_plasma,
        "9.2.1",
        "Fewer than two calibration blanks are recorded",
    )
    interference = _needs(
        "A plasma has an interference check",
        "Interference check",
        controls.interference.made >= 1,
        on_plasma,
        "9.2.1",
        "No interference check is recorded",
    )
    sample = _needs(
        "A quality control sample is analysed",
        "Control sample",
        controls.control_samples.made >= 1,
        True,
        "9.2",
        "No quality control sample is recorded",
    )
    duplicated = _needs(
        "One sample on a plasma, and every sample by atomic absorption, is analysed in duplicate",
        "Duplicates",
        duplicates.made >= when(on_plasma, 1, _samples),
        True,
        "9.2",
        "Too few duplicates are recorded: a plasma needs one, and atomic absorption one of every sample",
    )
    spiked = _needs(
        "Atomic absorption has its spikes: one for mercury, else both halves or a combined sample",
        "Spikes",
        by_row(
            {"Hg": spikes.made >= 1},
            otherwise=spikes.made_on("combined") | (spikes.made_on("front") & spikes.made_on("back")),
        ),
        ~on_plasma,
        "9.2.2, §9.2.3",
        "Too few spikes are recorded: mercury needs one, and other metals one of each half or of a combined sample",
    )
    documented = _needs(
        "A duplicate, a spike or standard additions documents each metal",
        "Documented",
        duplicates.made + spikes.made + _added >= 1,
        True,
        "13.3.2",
        "No duplicate, spike or standard additions is recorded",
    )


requirements = Requirements("requirements", "Quality control required", METALS, applies=judged_here)

CONTROL_SHEET = Sheet("controls", "Quality control", record, *CONTROLS)
