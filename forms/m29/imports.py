"""Where a laboratory's results and quality control samples go when they are imported."""

from collections.abc import Iterator
from itertools import product

from core.declare import ControlKind, LabResults, ResultCells, SampleKind
from core.model.usage.imports import OwnWay
from forms.m29.laboratory.additions import Portions, mercury_additions, metal_additions
from forms.m29.laboratory.analysis import Analysis
from forms.m29.laboratory.calibration import Standards, mercury_curve, metal_curves
from forms.m29.laboratory.mercury import MercuryFractions, mercury, mercury_blank
from forms.m29.laboratory.metal_fractions import Fraction, Half, back, combined, front
from forms.m29.laboratory.other_blanks import OTHER_BLANKS, OtherBlank
from forms.m29.quality_control import samples as controls
from forms.m29.rows import MERCURY_FRACTIONS, METALS
from forms.m29.scope import metals, options

_BLANK = ("blank", "blk")
_HALVES = (
    (front, ("1A", "front half", "front", "FH")),
    (back, ("2A", "back half", "back", "BH")),
    (combined, ("1A+2A", "1A2A", "combined")),
)
_BLANK_CODES = {"field": ("FB",), "train": ("proof blank",), "method": ("MB", "MBLK", "LRB", "lab blank", "prep blank")}


def _metal_cells(fraction: Fraction, half: Half) -> ResultCells:
    is_combined = "Yes" if half is combined else "No"
    return ResultCells(
        fraction.reading,
        fraction.dilution,
        fraction.limit,
        fraction.reported,
        with_reading={options.metals_basis: "reading", options.combined: is_combined, fraction.source: "entered"},
        with_mass={options.metals_basis: "mass", options.combined: is_combined},
        mass_limit=fraction.reported_limit,
        given=OwnWay(options.metals_basis, fraction.given, options.mixed),
    )


def _mercury_cells(fractions: MercuryFractions, row: str) -> ResultCells:
    return ResultCells(
        fractions.concentration,
        fractions.dilution,
        fractions.concentration_limit,
        fractions.reported,
        analyte="Hg",
        row=row,
        with_reading={options.mercury_basis: "reading"},
        with_mass={options.mercury_basis: "mass"},
        quantity=fractions.reading,
        quantity_limit=fractions.limit,
        aliquot=fractions.aliquot,
        with_quantity={options.mercury_basis: "quantity", fractions.source: "entered"},
        mass_limit=fractions.reported_limit,
        given=OwnWay(options.mercury_basis, fractions.given, options.mixed),
    )


def _named(table: Analysis, key: str, label: str, hints: tuple[str, ...], *cells: ResultCells) -> SampleKind:
    if table.is_blank:
        return SampleKind(f"{key}-blank", f"Blank for {label}", hints, cells)
    return SampleKind(key, label, hints, cells)


def _samples() -> list[SampleKind]:
    kinds = []
    for half, hints in _HALVES:
        key, label = half.kind.fraction.replace(" ", ""), f"Fraction {half.kind.fraction}"
        iron = ResultCells(half.interferents.iron, analyte="Fe")
        aluminium = ResultCells(half.interferents.aluminium, analyte="Al")
        kinds.append(_named(half.sample, key, label, hints, _metal_cells(half.sample, half), iron, aluminium))
        kinds.append(_named(half.blank, key, label, hints, _metal_cells(half.blank, half)))
    for row in MERCURY_FRACTIONS.keys:
        for fractions in (mercury, mercury_blank):
            kinds.append(_named(fractions, row, f"Fraction {row}", (row,), _mercury_cells(fractions, row)))
    return kinds


def _other_blanks(kind: str, blank: OtherBlank) -> Iterator[SampleKind]:
    """They are reported in µg, and never subtracted."""
    marks = (*(f"{kind} {word}" for word in _BLANK), *_BLANK_CODES[kind])
    parts = [
        (half.kind.fraction, hints, ResultCells(mass=mass, with_mass={blank.analysed: "Yes"}))
        for (half, hints), mass in zip(_HALVES, (blank.front, blank.back, blank.combined), strict=True)
    ] + [
        (row, (row,), ResultCells(mass=blank.mercury, analyte="Hg", row=row, with_mass={blank.analysed: "Yes"}))
        for row in MERCURY_FRACTIONS.keys
    ]
    for fraction, hints, cells in parts:
        key = f"{fraction.replace(' ', '')}-{kind}-blank"
        yield SampleKind(key, f"{blank.title}, Fraction {fraction}", hints, [cells], marks)


def _additions(portions: Portions, table: Analysis, fraction: str) -> ControlKind:
    key = fraction.replace(" ", "")
    basis, way = (options.mercury_basis, "quantity") if table is mercury else (options.metals_basis, "reading")
    return ControlKind(
        f"additions-{key}",
        f"Standard additions, Fraction {fraction}",
        ("MSA", "standard addition", "standard additions", "std add", "addition", "add"),
        portions.metal,
        expected=portions.added,
        response=portions.response,
        settings={portions.fraction: fraction},
        of=key,
        switches={basis: way, options.derived: "Yes", table.source: "additions"},
    )


def _known(table: controls.KnownSamples, label: str, *hints: str) -> ControlKind:
    return ControlKind(table.key, label, hints, table.metal, table.found, table.sample, expected=table.true)


def _spike(half: str, of: str) -> ControlKind:
    spikes = controls.spikes
    return ControlKind(
        f"spike-{half}",
        f"Matrix spike, {spikes.half.choices[half].lower()}",
        ("spike", "spiked", "MS", "MSD", "SPK"),
        spikes.metal,
        spikes.spiked,
        spikes.sample,
        expected=spikes.added,
        original=spikes.unspiked,
        settings={spikes.half: half},
        of=of,
        masses={
            spikes.spiked: spikes.spiked_mass,
            spikes.added: spikes.added_mass,
            spikes.unspiked: spikes.unspiked_mass,
        },
    )


def _standard(key: str, label: str, standards: Standards) -> ControlKind:
    hints = ("CalStd", "CalBlk", "Cal", "Std", "Standard")
    return ControlKind(key, label, hints, standards.metal, expected=standards.amount, response=standards.first)


_blanks, _duplicates = controls.calibration_blanks, controls.duplicates

LAB_RESULTS = LabResults(
    "Metals results",
    (*METALS.keys, "Fe", "Al"),
    [*_samples(), *(each for kind, blank in OTHER_BLANKS.items() for each in _other_blanks(kind, blank))],
    (
        _standard("standard", "Calibration standard", metal_curves.standards),
        _standard("mercury-standard", "Mercury standard", mercury_curve.standards),
        _known(controls.check_standards, "Check standard", "CCV", "check standard", "check std", "IPC"),
        _known(controls.control_samples, "Quality control sample", "ICV", "QCS", "QC", "LCS", "LFB"),
        _known(controls.interference, "Interference check", "ICSAB", "ICS", "interference"),
        ControlKind(
            _blanks.key,
            "Calibration blank",
            ("CCB", "ICB", "calibration blank", "cal blank"),
            _blanks.metal,
            _blanks.found,
            _blanks.sample,
        ),
        ControlKind(
            _duplicates.key,
            "Duplicate",
            ("DUP", "duplicate", "LR"),
            _duplicates.metal,
            _duplicates.second,
            _duplicates.sample,
            original=_duplicates.first,
            masses={_duplicates.first: _duplicates.first_mass, _duplicates.second: _duplicates.second_mass},
        ),
        _spike("front", "1A"),
        _spike("back", "2A"),
        _spike("combined", "1A+2A"),
        *(_additions(metal_additions.portions, half.sample, half.kind.fraction) for half, _ in _HALVES),
        *(_additions(mercury_additions.portions, mercury, row) for row in MERCURY_FRACTIONS.keys),
    ),
    # These are neither a run's own result nor the field reagent blanks that correct it.
    other_hints=(
        *map(" ".join, product(("method", "lab", "prep", "field", "train", "proof"), _BLANK)),
        *("MB", "MBLK", "LRB", "PB", "FB", "RB", "trip", "audit", "PDS", "LCSD", "SD", "serial"),
    ),
    limits=metals.limit,
)
