"""The analysis data sheet of Figure 5G-4. It needs nothing from any other sheet."""

from core.declare import (
    IMPOSSIBLE,
    WARNING,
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
    because,
    between,
    by_row,
    empty,
    entered,
    quantity,
    row_label,
    when,
)
from forms.m5g.equations import wash_blank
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
# In mg: a filter, alone or in its dish; a beaker, or a probe that is weighed whole.
_USUAL_WEIGHTS = {key: (30, 200_000) if key in ("1", "1A") else (1000, 500_000) for key in _CONTAINERS.keys}
_RESIDUE, _VOLUME = (-1, 5), (10, 1000)  # mg, ml
_IMPINGER_CONTAINERS = ("extract", "water", "rinse")


class Heading(Table):
    """The second train takes its acetone blank from the `first`."""

    def __init__(self, key: str, stove: Field, date: Field, first: "Heading | None", applies: Term) -> None:
        super().__init__(key, "Analysis data sheet", per_run=True, applies=applies)
        self.stove = Formula("", "Stove", "", stove, working=True)
        self.date = Formula("", "Date", "", date, as_date=True, working=True)
        self.run = Formula("", "Run No.", "", row_label(), working=True)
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
        self.lost = Input(
            "", "Liquid lost during transport", "ml", at_least=0, plausible=(0, 200), optional=True, applies=washed
        )
        self.intact = Check(
            "No liquid was lost", self.lost.equals(0), weight=WARNING, applies=washed & entered(self.lost),
            cite=M5.section("11.2.2"), says="{lost} of the wash was lost in transport", shows={"lost": self.lost},
            consequence="Void the sample, or correct the result in a way that is approved.",
        )  # fmt: skip

        def of_blank(name: str, entry: Input) -> Field:
            if first is None:
                return self.add(name, entry)
            same = Formula(
                entry.symbol, entry.label, entry.unit, getattr(first, name), decimals=entry.decimals, applies=washed,
                cite=FIGURE,
            )  # fmt: skip
            return self.add(name, same)

        volume = of_blank(
            "blank_volume", Input("V_a", "Acetone blank volume", "ml", above=0, plausible=_VOLUME, applies=washed)
        )
        self.wash_volume = Input(
            "V_aw", "Acetone wash volume", "ml", at_least=0, plausible=_VOLUME, applies=washed,
            note="With the Method 5H train, that of Containers 2 and 4 together.",
        )  # fmt: skip
        residue = of_blank(
            "residue",
            Input(
                "m_a",
                "Acetone blank residue",
                "mg",
                decimals=1,
                plausible=_RESIDUE,
                tolerance=_WEIGHING,
                applies=washed,
            ),
        )
        density = of_blank(
            "density",
            Input(
                "ρ_a", "Density of the acetone", "g/ml", default=0.7845, at_least=0.5, at_most=1,
                plausible=(0.77, 0.81), applies=washed,
                note="Take it from the bottle's label.",
            ),
        )  # fmt: skip
        self.concentration = Formula(
            "C_a", "Acetone blank concentration", "mg/mg", residue / (quantity(1000, "mg/g") * volume * density),
            digits=3,
            applies=washed, cite=FIGURE,
        )  # fmt: skip
        self.wash_blank = Formula.of(
            "Acetone wash blank", wash_blank(residue, self.wash_volume, volume), decimals=2, applies=washed
        )
        self.cap = Formula(
            "m_aw,max", "Most that may be subtracted", "mg", solvent_blank_cap(self.wash_volume, density), decimals=2,
            applies=washed, cite=M5.section("7.2"), note="0.001 % of the weight of the acetone used.",
        )  # fmt: skip
        self.pure = Check(
            "The acetone blank is at most 0.001 % of the acetone", self.wash_blank <= self.cap, weight=WARNING,
            applies=washed, cite=M5.section("7.2"), consequence="Only 0.001 % is subtracted.",
        )  # fmt: skip
        if first is None:
            self.enough = Check(
                "The blank is about 50 ml or more", volume >= 45, weight=WARNING, applies=washed,
                cite=M5G.section("8.12.1"), consequence="A small blank is weighed less surely.",
            )  # fmt: skip


class Containers(Table):
    def __init__(self, key: str, heading: Heading, applies: Term) -> None:
        used = by_row({"1A": ~heading.together, **dict.fromkeys(_IMPINGER_CONTAINERS, IMPINGERS)}, True)
        super().__init__(
            key, "Weight of particulate collected", _CONTAINERS, per_run=True, applies=provided(applies, used)
        )
        self.final = Input(
            "w_final", "Final weight", "mg", at_least=0, plausible=_USUAL_WEIGHTS, decimals=1, tolerance=_WEIGHING
        )
        self.tare = Input(
            "w_tare", "Tare weight", "mg", at_least=0, plausible=_USUAL_WEIGHTS, decimals=1, tolerance=_WEIGHING
        )
        self.gain = Formula("m", "Weight gain", "mg", self.final - self.tare, decimals=1, cite=FIGURE)
        self.likely = Check(
            "The gain is that of a sample", between(self.gain, -2, 2000), weight=WARNING, heading="Likely", cite=FIGURE,
            consequence="Check both weights and their units.", working=True,
        )  # fmt: skip


class SolventBlanks(Table):
    def __init__(self) -> None:
        rows = FixedRows("Solvent", {"dichloromethane": "Dichloromethane", "water": "Water"})
        super().__init__("solvents", "Other blanks of the Method 5H train", rows, per_run=True, applies=IMPINGERS)
        self.volume = Input("V_b", "Blank volume", "ml", above=0, plausible=_VOLUME)
        self.residue = Input("m_b", "Blank residue", "mg", decimals=1, plausible=_RESIDUE, tolerance=_WEIGHING)
        self.used = Input("V_u", "Volume in the sample", "ml", at_least=0, plausible=_VOLUME)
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
        found, cap = heading.wash_blank, heading.cap
        capped = when(
            found <= cap,
            because(
                "The blank is within 0.001 % of the acetone's weight, {cap}, so all of it is subtracted", found, cap=cap
            ),
            because(
                "The blank, {found}, is above 0.001 % of the acetone's weight, so only that is subtracted",
                cap,
                found=found,
            ),
        )
        blank = when(heading.washed, capped, because("The probes are weighed whole, with no acetone", 0))
        self.blank = Formula("m_aw,used", "Less acetone blank", "mg", blank, decimals=2, cite=cite)
        net = self.total - self.blank
        if solvents:
            others = solvents.blank.row("dichloromethane") + solvents.blank.row("water")
            self.others = Formula("Σm_bw", "Less other blanks", "mg", others, decimals=2, applies=IMPINGERS, cite=_5H)
            net = when(IMPINGERS, net - self.others, net)
        self.net = Formula("m_n", "Weight of particulate matter", "mg", net, decimals=2, cite=cite)
        self.positive = Check(
            "The catch is not negative", self.net >= 0, weight=IMPOSSIBLE, cite=cite,
            says="The catch is negative: {value}",
            consequence="Check the weights: final and tare may be exchanged.",
        )  # fmt: skip


class Moisture(Table):
    def __init__(self) -> None:
        super().__init__("water", "Volume of liquid water collected", per_run=True)
        self.readings = readings = Table(
            "water_readings", "Stack moisture measurement data (optional)", FixedRows("", ["Final", "Initial"]),
            per_run=True, note="It is used only where the job's options say that the moisture is measured.",
        )  # fmt: skip
        impinger = readings.add(
            "impinger", Input("V_imp", "Impinger volume", "ml", at_least=0, plausible=(0, 1500), optional=True)
        )
        silica = readings.add(
            "silica",
            Input("w_sg", "Silica gel weight", "g", at_least=0, plausible=(50, 1500), decimals=1, optional=True),
        )

        def begun(column: Field) -> Expr:
            return entered(column.row("Final")) | entered(column.row("Initial"))

        def collected(column: Field) -> Expr:
            return when(begun(column), column.row("Final") - column.row("Initial"), empty("not measured"))

        self.impinger = Formula(
            "V_w,imp", "Liquid collected in the impingers", "ml", collected(impinger), decimals=1, cite=FIGURE
        )
        self.silica = Formula(
            "m_w,sg", "Liquid collected on the silica gel", "g", collected(silica), decimals=1, cite=FIGURE
        )
        on_silica = self.silica * quantity(1, "ml/g")
        both = when(begun(silica), self.impinger + on_silica, self.impinger)
        self.total = Formula(
            "V_lc", "Total volume collected", "ml", when(begun(impinger), both, on_silica), decimals=1, cite=FIGURE,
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
