"""What a method or a regulation requires a test report to hold, and where a job holds it."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from core.model.fields import Field, Text, YesNo
from core.model.sheets import Grid, Plot, Sheet
from core.model.tables import Table


class Part(Enum):
    """A part of every report, which is derived from the whole form."""

    VALIDITY = "validity"
    CALCULATIONS = "calculations"
    UNCERTAINTY = "uncertainty"
    RAW_DATA = "raw data"


Place = Field | Table | Grid | Plot | Sheet | Part


@dataclass(frozen=True, eq=False)
class ReportItem:
    """It is there once its `places` are filled in and, if it needs an `attachment`, one is tied to its `key`.

    A field that is named by itself needs a value even if it is optional. A `statement` is printed as it stands.
    Only with `every_run` is it also asked of the runs that are left out.
    """

    key: str
    title: str
    cite: str
    places: Sequence[Place] = ()
    attachment: bool = False
    statement: str = ""
    every_run: bool = False

    @property
    def fields(self) -> tuple[Field, ...]:
        return tuple(field for place in self.places for field in fields_of(place))


def fields_of(place: Place) -> Sequence[Field]:
    if isinstance(place, Sheet):
        return [field for grid in place.grids for field in grid.fields]
    return () if isinstance(place, Part) else (place,) if isinstance(place, Field) else place.fields


class OnEveryPage(Text):
    """A short text that tells whose report a loose page is from, such as the laboratory's name."""


class RunCounts(YesNo):
    """Whether a run counts in the results. One that does not may be unfinished without making an export a draft."""


class WhyLeftOut(Text):
    """The reason that a report gives for a run that does not count."""
