"""What a form says about the files that can be imported into it. It adds no arithmetic.

Every grid of open rows takes a table without any declaration; `Input(logged=)` and `aliases=` make that surer.
A lab's results, which name samples and analytes instead of columns, need `LabResults`.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from core.model.fields import Choice, Entry, Input, Text, YesNo


@dataclass(frozen=True, eq=False)
class OwnWay:
    """With `switch` on, a result whose cell of `own` is not `as_usual` need not be given as the option `usual` says."""

    usual: Choice
    own: Choice
    switch: YesNo
    as_usual: str = "usual"


@dataclass(frozen=True, eq=False)
class ResultCells:
    """Where a sample's results go: columns whose fixed rows are keyed by analyte.

    Cells that serve one `analyte` only are single values, or stand in the fixed row `row`.
    """

    reading: Input | None = None  # as the instrument measured it, before any dilution factor
    dilution: Input | None = None
    limit: Input | None = None  # the detection limit of the reading
    mass: Input | None = None  # in the whole sample, as a lab reports it, in place of the reading
    analyte: str | None = None
    row: str | None = None
    with_reading: Mapping[Entry, str] = field(default_factory=dict)  # entries that say which of them is given
    with_mass: Mapping[Entry, str] = field(default_factory=dict)
    quantity: Input | None = None  # in the aliquot that was analysed, in place of the reading
    quantity_limit: Input | None = None
    aliquot: Input | None = None
    with_quantity: Mapping[Entry, str] = field(default_factory=dict)
    mass_limit: Input | None = None
    given: OwnWay | None = None

    @property
    def results(self) -> Iterator[Input]:
        return filter(None, (self.reading, self.mass, self.quantity))

    @property
    def fields(self) -> Iterator[Entry]:
        yield from filter(None, (self.reading, self.dilution, self.limit, self.mass))
        yield from filter(None, (self.quantity, self.quantity_limit, self.aliquot, self.mass_limit))
        yield from (*self.with_reading, *self.with_mass, *self.with_quantity)


@dataclass(frozen=True, eq=False)
class SampleKind:
    """A sample of each run or, if its cells belong to the job, a blank. `hints` are words in its sample ID.

    With `marks`, such as "field blank", one of those must stand in the ID or the type as well.
    """

    key: str
    label: str
    hints: Sequence[str]
    cells: Sequence[ResultCells]
    marks: Sequence[str] = ()

    @property
    def fields(self) -> Iterator[Entry]:
        return (entry for cells in self.cells for entry in cells.fields)

    @property
    def per_run(self) -> bool:
        return next(self.fields).per_run


@dataclass(frozen=True, eq=False)
class ControlKind:
    """Quality control samples: each result adds a row to a grid of open rows.

    `hints` are words in the sample's ID or type. `settings` are entered in every such row.
    Kinds with the same hints are told apart by `of`, the key of the kind of sample that the ID also names.
    With `switches`, the rows give that sample's result, as standard additions do, once those entries are made.
    """

    key: str
    label: str
    hints: Sequence[str]
    analyte: Choice
    found: Input | None = None
    name: Text | None = None
    expected: Input | None = None  # the true value, or what a spike added
    response: Input | None = None  # counts, intensity or absorbance
    original: Input | None = None  # the result of the sample that was repeated or spiked
    settings: Mapping[Entry, str] = field(default_factory=dict)
    of: str | None = None
    switches: Mapping[Entry, str] = field(default_factory=dict)
    masses: Mapping[Input, Input] = field(default_factory=dict)  # what stands in for a concentration's column

    def as_masses(self) -> "ControlKind":
        found, expected, original = (
            None if f is None else self.masses.get(f, f) for f in (self.found, self.expected, self.original)
        )
        return replace(self, found=found, expected=expected, original=original)

    @property
    def fields(self) -> Iterator[Entry]:
        yield from filter(None, (self.analyte, self.found, self.name, self.expected, self.response, self.original))
        yield from (*self.settings, *self.masses.values())

    @property
    def per_run(self) -> bool:
        return self.analyte.per_run


@dataclass(frozen=True, eq=False)
class LabResults:
    """`analytes` are chemical symbols. `blank_hints` are the words that tell a blank from a run's sample.

    A sample with one of the `other_hints` is left for the analyst to place. `limits` is the job's column of
    detection limits, by analyte, for non-detects whose limit the file lacks.
    """

    title: str
    analytes: Sequence[str]
    samples: Sequence[SampleKind]
    controls: Sequence[ControlKind] = ()
    blank_hints: Sequence[str] = ("blank", "blk")
    other_hints: Sequence[str] = ()
    limits: Input | None = None

    @property
    def kinds(self) -> dict[str, SampleKind | ControlKind]:
        return {kind.key: kind for kinds in (self.samples, self.controls) for kind in kinds}

    @property
    def fields(self) -> list[Entry]:
        return [entry for kind in self.kinds.values() for entry in kind.fields]
