"""The sample containers as the laboratory receives them."""

from collections.abc import Mapping

from core.declare import (
    REQUIRED,
    VOIDS,
    WARNING,
    Check,
    Date,
    FixedRows,
    Input,
    Table,
    Term,
    Text,
    YesNo,
    between,
    by_row,
    entered,
    entered_or,
    when,
)
from forms.m29.field.sampling import status
from forms.m29.scope import options, with_field, with_mercury, with_metals
from forms.shared.metals import M29


class Containers(Table):
    """`dry` names the containers that hold no liquid."""

    def __init__(
        self, key: str, labels: Mapping[str, str], needed: Term, dry: tuple[str, ...], *, per_run: bool
    ) -> None:
        super().__init__(key, "Containers", FixedRows("Container", labels), per_run=per_run, applies=needed)
        liquid = by_row(dict.fromkeys(dry, False), otherwise=True)
        self.sample_id = Text("Sample ID")
        self.recovered = Date("Recovered", optional=True)
        self.received = Date("Received", optional=True)
        self.volume = Input(
            "V_rec", "Volume received", "ml", at_least=0, plausible=(20, 5000), optional=True, applies=liquid
        )
        self.at_mark = YesNo("Liquid level at its mark", applies=liquid, heading="Level at mark")
        self.sealed = Check(
            "No sample leaked in transport",
            self.at_mark,
            applies=liquid,
            weight=VOIDS if per_run else REQUIRED,
            heading="No leakage",
            cite=M29.section("8.3"),
            says="The liquid is below its mark, so sample may have been lost",
            consequence="Void the sample, or correct the results in a way that the Administrator approves.",
        )
        self.in_order = Check(
            "A container is received after it is recovered",
            self.received >= self.recovered,
            applies=entered(self.received) & entered(self.recovered),
            weight=WARNING,
            heading="Dates in order",
            working=True,
            cite=M29.section("8.2, §8.3"),
            says="It is recorded as received before it was recovered",
            consequence="Mend the dates.",
        )


class SampleContainers(Containers):
    def __init__(self) -> None:
        labels = {
            "1": "1 Filter",
            "2": "2 Acetone rinse",
            "3": "3 Probe rinse",
            "4": "4 Impingers 1–3",
            "5A": "5A Impinger 4",
            "5B": "5B KMnO₄",
            "5C": "5C HCl rinse",
            "6": "6 Silica gel",
        }
        needed = by_row(
            {"1": True, "2": options.particulate, "6": with_field, **dict.fromkeys(("5A", "5B", "5C"), with_mercury)},
            with_metals,
        )
        super().__init__("containers", labels, needed, ("1", "6"), per_run=True)
        self.rinse_volume = Check(
            "The rinse is 100 ml",
            between(self.volume, 99, 101),
            applies=by_row({"2": entered(self.volume), "3": entered(self.volume)}, False),
            weight=WARNING,
            heading="Rinse is 100 ml",
            note="Within 1 ml, to which the method has the rinse measured.",
            cite=M29.section("8.2.6, §8.2.7"),
            says="The rinse is {value}, and the blank correction assumes exactly 100 ml",
            consequence="Check the volume, and report it if it is right.",
        )
        self.after_run = Check(
            "A container is recovered and received no earlier than its run",
            (entered_or(self.recovered, status.date) >= status.date)
            & (entered_or(self.received, status.date) >= status.date),
            applies=entered(status.date) & (entered(self.recovered) | entered(self.received)),
            weight=WARNING,
            heading="After the run",
            working=True,
            cite=M29.section("8.2.1"),
            says="It is recorded as recovered or received before the day of its run",
            consequence="Mend its dates, or the run's.",
        )


class BlankContainers(Containers):
    def __init__(self) -> None:
        labels = {
            "7": "7 Acetone",
            "8A": "8A 0.1 N HNO₃",
            "8B": "8B Water",
            "9": "9 HNO₃/H₂O₂",
            "10": "10 KMnO₄",
            "11": "11 8 N HCl",
            "12": "12 Filters",
        }
        for_mercury = dict.fromkeys(("8B", "10", "11"), options.blanks & with_mercury)
        needed = by_row({"7": options.particulate, **for_mercury}, options.blanks & with_metals)
        super().__init__("blank_containers", labels, needed, ("12",), per_run=False)


samples = SampleContainers()
blanks = BlankContainers()


class Acidity(Table):
    received = Input("pH", "pH as received", at_least=-2, at_most=14, plausible=(-1, 9))
    acidified = Input("pH_a", "pH after acidifying", at_least=-2, at_most=14, plausible=(-1, 9), applies=received > 2)
    acid_enough = Check(
        "The pH is 2 or lower",
        when(received > 2, acidified, received) <= 2,
        cite=M29.section("8.3.3, §8.3.4"),
        says="The pH is {value}; it must be 2 or lower",
        consequence="Add concentrated HNO₃ until the pH is 2.",
    )


acidity = Acidity(
    "acidity",
    "Acidity",
    FixedRows("Container", {"3": "3 Probe rinse", "4": "4 Impingers 1–3"}),
    per_run=True,
    applies=with_metals,
)
