"""Weighings to constant weight, the acetone blank and the particulate catch."""

from core.declare import (
    Check,
    Date,
    FixedRows,
    Formula,
    Grid,
    Input,
    Rows,
    Sheet,
    Table,
    Text,
    Tolerance,
    entered,
    lesser,
    total,
)
from forms.m29.scope import options
from forms.shared.metals import M29
from forms.shared.method5.equations import M5, constant_weight_tolerance, solvent_blank, solvent_blank_cap

BALANCE = Tolerance(0.1, cite=M5.section("6.3.4"), independent=True)


class Weighings(Table):
    def __init__(self, key: str, title: str, rows: Rows, *, per_run: bool) -> None:
        super().__init__(key, title, rows, per_run=per_run, applies=options.particulate)
        self.number = Text("Filter or beaker number", optional=True)
        self.tare_before = Input("m_t,1", "Tare, weighing before the last", "mg", above=0, decimals=1, optional=True)
        self.tare = Input("m_t", "Tare, last weighing", "mg", above=0, decimals=1, tolerance=BALANCE)
        self.before = Input("m_1", "Final weight, weighing before the last", "mg", above=0, decimals=1)
        self.before_at = Date("Time of the weighing before the last", time=True, symbol="t_1")
        self.final = Input("m_2", "Final weight, last weighing", "mg", above=0, decimals=1, tolerance=BALANCE)
        self.final_at = Date("Time of the last weighing", time=True, symbol="t_2")
        self.gain = Formula("m", "Gain", "mg", self.final - self.tare, decimals=1, cite=M5.section("11.2"))
        self.tare_constant = Check(
            "The tare weighings are within 0.5 mg",
            abs(self.tare - self.tare_before) <= 0.5,
            applies=entered(self.tare_before),
            cite=M5.section("8.1.3"),
            consequence="Desiccate and weigh again before use.",
        )
        self.constant = Check(
            "The last two weighings are within 0.5 mg or 1 % of the catch",
            abs(self.final - self.before) <= constant_weight_tolerance(self.gain),
            cite=M5.section("11.2.1"),
            consequence="Desiccate and weigh again until the weight is constant.",
        )
        self.hours = Formula("Δt", "Time between them", "hr", (self.final_at - self.before_at) * 24, decimals=1)
        self.apart = Check(
            "The last two weighings are at least 6 hours apart",
            self.hours >= 6,
            cite=M5.section("11.2.1"),
            consequence="Desiccate for 6 hours and weigh again.",
        )


weighings = Weighings(
    "weighings", "Weighings", FixedRows("Container", {"filter": "1 Filter", "rinse": "2 Acetone rinse"}), per_run=True
)
blank_weighings = Weighings(
    "acetone_weighings", "Acetone blank", FixedRows("Container", {"blank": "7 Acetone"}), per_run=False
)


class Acetone(Table):
    volume = Input("V_a", "Volume of the acetone blank", "ml", above=0)
    density = Input("ρ_a", "Density of the acetone", "g/ml", above=0, note="From the label on the bottle.")
    residue = Formula("m_a", "Residue of the blank", "mg", blank_weighings.gain.row("blank"), decimals=1)


acetone = Acetone("acetone", "Acetone", applies=options.particulate)


class Particulate(Table):
    rinse_volume = Input("V_aw", "Acetone used for the rinse", "ml", above=0)
    blank = Formula(
        "W_a", "Residue of that acetone", "mg", solvent_blank(acetone.residue, acetone.volume, rinse_volume), decimals=2
    )
    cap = Formula(
        "W_a,max",
        "0.001 % of its weight",
        "mg",
        solvent_blank_cap(rinse_volume, acetone.density),
        decimals=2,
        cite=M5.section("7.2"),
    )
    clean = Check(
        "The acetone's residue is at most 0.001 % of its weight",
        blank <= cap,
        warning=True,
        cite=M5.section("7.2"),
        consequence="Only 0.001 % is subtracted.",
    )
    mass = Formula(
        "m_n",
        "Particulate catch",
        "mg",
        total(weighings.gain) - lesser(blank, cap),
        decimals=1,
        cite=M29.section("8.3.1, §8.3.2") + "; " + M5.section("12.8"),
    )
    positive = Check(
        "The catch is not negative",
        mass >= 0,
        warning=True,
        cite=M5.section("12.8"),
        consequence="It is reported as weighed. Look for lost filter material or a mistyped weight.",
    )


particulate = Particulate("particulate", "Particulate catch", per_run=True, applies=options.particulate)

ACETONE_BLOCKS = (Grid("Acetone blank", blank_weighings, across=True), acetone)
PARTICULATE_SHEET = Sheet("particulate", "Particulate", Grid("Weighings", weighings, across=True), particulate)
