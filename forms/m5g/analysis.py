"""The analysis data sheet of Figure 5G-4. It needs nothing from any other sheet."""

from core.declare import (
    Check,
    Expr,
    Field,
    FixedRows,
    Formula,
    Input,
    Sheet,
    Table,
    Term,
    Text,
    Tolerance,
    YesNo,
    add,
    by_row,
    empty,
    entered,
    lesser,
    row_label,
    when,
)
from forms.m5g.options import DUAL, IMPINGERS
from forms.shared.dilution.texts import M5G
from forms.shared.method5.equations import M5, solvent_blank, solvent_blank_cap
from forms.shared.run_log import provided

FIGURE = "Method 5G, Figure 5G-4"
_5H = M5G.section("16.1")
_WEIGHING = Tolerance(0.1, cite=M5G.on("balance"), independent=True)
_CONTAINERS = FixedRows(
    "Container number",
    {
        "1": "1 (front filter)",
        "1A": "1A (back filter)",
        "2": "2 (probe and holders)",
        "extract": "3 (impinger water: extract)",
        "water": "3 (impinger water: remainder)",
        "rinse": "4 (impinger rinse)",
    },
)
_IMPINGER_CONTAINERS = ("extract", "water", "rinse")


class Heading(Table):
    """The second train takes its acetone blank from the `first`."""

    def __init__(self, key: str, stove: Field, date: Field, first: "Heading | None", applies: Term) -> None:
        super().__init__(key, "Analysis data sheet", per_run=True, applies=applies)
        self.stove = Formula("", "Stove", "", stove)
        self.date = Formula("", "Date", "", date, as_date=True)
        self.run = Formula("", "Run No.", "", row_label())
        self.filters = Text("Filter Nos.", optional=True)
        self.together = YesNo("Both filters are in Container 1", default=False, cite=M5G.section("8.12.2.1"))
        self.washed: Expr
        if first is None:
            cite = M5G.section("16.2.4.1")
            whole = self.add(
                "whole", YesNo("Probes are weighed whole, with no wash", default=False, applies=DUAL, cite=cite)
            )
            self.washed = when(DUAL, ~whole, True)
        else:
            self.washed = first.washed
        washed = self.washed
        self.lost = Input("", "Liquid lost during transport", "ml", at_least=0, optional=True, applies=washed)
        self.intact = Check(
            "No liquid was lost", self.lost.equals(0), warning=True, applies=washed & entered(self.lost),
            cite=M5.section("11.2.2"), consequence="Void the sample, or correct the result in a way that is approved.",
        )  # fmt: skip

        def of_blank(name: str, entry: Input) -> Field:
            if first is None:
                return self.add(name, entry)
            same = Formula(
                entry.symbol, entry.label, entry.unit, getattr(first, name), decimals=entry.decimals, applies=washed,
                cite=FIGURE,
            )  # fmt: skip
            return self.add(name, same)

        volume = of_blank("blank_volume", Input("V_a", "Acetone blank volume", "ml", above=0, applies=washed))
        self.wash_volume = Input(
            "V_aw", "Acetone wash volume", "ml", at_least=0, applies=washed,
            note="With the Method 5H train, that of Containers 2 and 4 together.",
        )  # fmt: skip
        residue = of_blank(
            "residue", Input("m_a", "Acetone blank residue", "mg", decimals=1, tolerance=_WEIGHING, applies=washed)
        )
        density = of_blank(
            "density",
            Input(
                "ρ_a", "Density of the acetone", "g/ml", default=0.7845, at_least=0.5, at_most=1, applies=washed,
                note="Take it from the bottle's label.",
            ),
        )  # fmt: skip
        self.concentration = Formula(
            "C_a", "Acetone blank concentration", "mg/mg", residue / (1000 * volume * density), digits=3,
            applies=washed, cite=FIGURE,
        )  # fmt: skip
        self.wash_blank = Formula(
            "m_aw", "Acetone wash blank", "mg", solvent_blank(residue, volume, self.wash_volume), decimals=2,
            applies=washed, cite=M5G.eq("5G-1"),
        )  # fmt: skip
        self.cap = Formula(
            "m_aw,max", "Most that may be subtracted", "mg", solvent_blank_cap(self.wash_volume, density), decimals=2,
            applies=washed, cite=M5.section("7.2"), note="0.001 % of the weight of the acetone used.",
        )  # fmt: skip
        self.pure = Check(
            "The acetone blank is at most 0.001 % of the acetone", self.wash_blank <= self.cap, warning=True,
            applies=washed, cite=M5.section("7.2"), consequence="Only 0.001 % is subtracted.",
        )  # fmt: skip
        if first is None:
            self.enough = Check(
                "The blank is about 50 ml or more", volume >= 45, warning=True, applies=washed,
                cite=M5G.section("8.12.1"), consequence="A small blank is weighed less surely.",
            )  # fmt: skip


class Containers(Table):
    def __init__(self, key: str, heading: Heading, applies: Term) -> None:
        used = by_row({"1A": ~heading.together, **dict.fromkeys(_IMPINGER_CONTAINERS, IMPINGERS)}, True)
        super().__init__(
            key, "Weight of particulate collected", _CONTAINERS, per_run=True, applies=provided(applies, used)
        )
        self.final = Input("", "Final weight", "mg", at_least=0, decimals=1, tolerance=_WEIGHING)
        self.tare = Input("", "Tare weight", "mg", at_least=0, decimals=1, tolerance=_WEIGHING)
        self.gain = Formula("m", "Weight gain", "mg", self.final - self.tare, decimals=1, cite=FIGURE)


class SolventBlanks(Table):
    def __init__(self) -> None:
        rows = FixedRows("Solvent", {"dichloromethane": "Dichloromethane", "water": "Water"})
        super().__init__("solvents", "Other blanks of the Method 5H train", rows, per_run=True, applies=IMPINGERS)
        self.volume = Input("V_b", "Blank volume", "ml", above=0)
        self.residue = Input("m_b", "Blank residue", "mg", decimals=1, tolerance=_WEIGHING)
        self.used = Input("V_u", "Volume in the sample", "ml", at_least=0)
        blank = solvent_blank(self.residue, self.volume, self.used)
        self.blank = Formula("m_bw", "Blank to subtract", "mg", blank, decimals=2, cite=_5H, unconfirmed=True)


class Catch(Table):
    def __init__(
        self, key: str, heading: Heading, containers: Containers, solvents: SolventBlanks | None, applies: Term
    ) -> None:
        super().__init__(key, "Particulate matter", per_run=True, applies=applies)
        cite, gain = M5G.section("12.4"), containers.gain
        total = gain.row("1") + when(heading.together, 0, gain.row("1A")) + gain.row("2")
        if solvents:
            total += when(IMPINGERS, add(*map(gain.row, _IMPINGER_CONTAINERS)), 0)
        self.total = Formula("Σm", "Total", "mg", total, decimals=1, cite=cite)
        blank = when(heading.washed, lesser(heading.wash_blank, heading.cap), 0)
        self.blank = Formula("m_aw,used", "Less acetone blank", "mg", blank, decimals=2, cite=cite)
        net = self.total - self.blank
        if solvents:
            others = solvents.blank.row("dichloromethane") + solvents.blank.row("water")
            self.others = Formula("Σm_bw", "Less other blanks", "mg", others, decimals=2, applies=IMPINGERS, cite=_5H)
            net = when(IMPINGERS, net - self.others, net)
        self.net = Formula("m_n", "Weight of particulate matter", "mg", net, decimals=2, cite=cite)
        self.positive = Check(
            "The catch is not negative", self.net >= 0, cite=cite,
            consequence="Check the weights: final and tare may be exchanged.",
        )  # fmt: skip


class Moisture(Table):
    def __init__(self) -> None:
        super().__init__("water", "Volume of liquid water collected", per_run=True)
        self.readings = readings = Table(
            "water_readings", "Stack moisture measurement data (optional)", FixedRows("", ["Final", "Initial"]),
            per_run=True, note="It is used only where the job's options say that the moisture is measured.",
        )  # fmt: skip
        impinger = readings.add("impinger", Input("", "Impinger volume", "ml", at_least=0, optional=True))
        silica = readings.add("silica", Input("", "Silica gel weight", "g", at_least=0, decimals=1, optional=True))

        def begun(column: Field) -> Expr:
            return entered(column.row("Final")) | entered(column.row("Initial"))

        def collected(column: Field) -> Expr:
            return when(begun(column), column.row("Final") - column.row("Initial"), empty("not measured"))

        self.impinger = Formula(
            "", "Liquid collected in the impingers", "ml", collected(impinger), decimals=1, cite=FIGURE
        )
        self.silica = Formula("", "Liquid collected on the silica gel", "g", collected(silica), decimals=1, cite=FIGURE)
        both = when(begun(silica), self.impinger + self.silica, self.impinger)
        self.total = Formula(
            "V_lc", "Total volume collected", "ml", when(begun(impinger), both, self.silica), decimals=1, cite=FIGURE,
            note="A gram of water counts as a millilitre.",
        )  # fmt: skip


class Analysis:
    """Given the `first` train's sheet, this is the second train's."""

    def __init__(self, stove: Field, date: Field, first: "Analysis | None" = None) -> None:
        self.suffix = "_b" if first else ""
        applies: Term = DUAL if first else True
        self.heading: Heading = Heading(
            f"analysis{self.suffix}", stove, date, first.heading if first else None, applies
        )
        self.containers = Containers(f"containers{self.suffix}", self.heading, applies)
        solvents = None if first else SolventBlanks()
        self.catch = Catch(f"catch{self.suffix}", self.heading, self.containers, solvents, applies)
        tables: list[Table] = [self.heading, self.containers, *filter(None, [solvents]), self.catch]
        if first is None:
            self.moisture = Moisture()
            tables += [self.moisture.readings, self.moisture]
        title = "Analysis, train B" if first else "Analysis (Figure 5G-4)"
        self.sheet = Sheet(f"analysis{self.suffix}", title, *tables)
