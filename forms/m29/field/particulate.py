"""Weighings to constant weight, the acetone blank and the particulate catch."""

from core.declare import (
    IMPOSSIBLE,
    WARNING,
    Check,
    Date,
    Expr,
    FixedRows,
    Formula,
    Grid,
    Input,
    Rows,
    Sheet,
    Table,
    Term,
    Text,
    Tolerance,
    because,
    between,
    entered,
    first_of,
    quantity,
    round_to,
    when,
)
from forms.m29.field.records import records
from forms.m29.scope import options
from forms.shared.metals import M29
from forms.shared.method5 import equations as method5
from forms.shared.method5.equations import M5

BALANCE = Tolerance(0.1, cite=M5.section("6.3.4"), independent=True)
# In mg. A filter may be weighed in its dish, and a rinse in a foil liner.
_USUAL_WEIGHTS = {"filter": (50, 100_000), "rinse": (500, 300_000), "blank": (500, 300_000)}
_REPEATED, _NET = records.weights.is_("repeated"), records.weights.is_("net")


def _weight(
    symbol: str, label: str, applies: Term, tolerance: Tolerance | None = None, *, optional: bool = False
) -> Input:
    return Input(
        symbol,
        label,
        "mg",
        above=0,
        decimals=1,
        plausible=_USUAL_WEIGHTS,
        tolerance=tolerance,
        applies=applies,
        optional=optional,
    )


class Weighings(Table):
    def __init__(self, key: str, title: str, rows: Rows, *, per_run: bool) -> None:
        super().__init__(key, title, rows, per_run=per_run, applies=options.particulate)
        self.number = Text("Filter or beaker number", optional=True)
        self.tare_before = _weight("m_t,1", "Tare, weighing before the last", _REPEATED, optional=True)
        self.tare = _weight("m_t,2", "Tare, last weighing", ~_NET, BALANCE)
        self.before = _weight("m_1", "Final weight, weighing before the last", _REPEATED)
        self.before_at = Date("Time of the weighing before the last", time=True, symbol="t_1", applies=_REPEATED)
        self.final = _weight("m_2", "Final weight, last weighing", ~_NET, BALANCE)
        self.final_at = Date("Time of the last weighing", time=True, symbol="t_2", applies=_REPEATED)
        self.net = Input("m_net", "Net weight", "mg", decimals=1, plausible=(-5, 2000), tolerance=BALANCE, applies=_NET)
        self.gain = Formula(
            "m", "Gain", "mg", when(_NET, self.net, self.final - self.tare), decimals=1, cite=M5.section("11.2")
        )
        self.likely = Check(
            "The gain is likely for a catch",
            between(self.gain, -0.5, 5000),
            weight=WARNING,
            says="The gain is {value}, where {limit} is expected",
            cite=M5.section("11.2.1"),
            consequence="Check both weights and their units. A filter may have lost fibres to the rinse.",
            working=True,
        )
        self.tare_constant = Check(
            "The tare weighings are within 0.5 mg",
            abs(self.tare - self.tare_before) <= 0.5,
            applies=_REPEATED,
            says="The last two tare weighings differ by {value}; {limit} is allowed",
            cite=M5.section("8.1.3"),
            consequence="Desiccate and weigh again before use.",
        )
        self.constant = Check(
            "The last two weighings are within 0.5 mg or 1 % of the catch",
            abs(self.final - self.before) <= method5.constant_weight_tolerance(self.gain),
            applies=_REPEATED,
            says="The last two weighings differ by {value}; {limit} is allowed",
            cite=M5.section("11.2.1"),
            consequence="Desiccate and weigh again until the weight is constant.",
        )
        hours = (self.final_at - self.before_at) * quantity(24, "hr/day")
        self.hours = Formula("Δt", "Time between them", "hr", hours, decimals=1, applies=_REPEATED, working=True)
        self.apart = Check(
            "The last two weighings are at least 6 hours apart",
            self.hours >= 6,
            applies=_REPEATED,
            says="The last two weighings are {value} apart; {limit} is required",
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
    volume = Input(
        "V_ab",
        "Volume of the acetone blank",
        "ml",
        above=0,
        plausible=(25, 500),
        optional=True,
        note="Needed if the blank leaves a residue.",
    )
    density = Input(
        "ρ_a",
        "Density of the acetone",
        "g/ml",
        above=0,
        plausible=(0.77, 0.81),
        optional=True,
        note="From the label on the bottle.",
    )
    residue = Formula("m_a", "Residue of the blank", "mg", blank_weighings.gain.row("blank"), decimals=1, working=True)
    weighed_again = Check(
        "Filters and beakers were weighed to constant weight",
        _REPEATED,
        applies=~_REPEATED,
        evidence=True,
        cite=M5.section("8.1.3, §11.2.1"),
        consequence="If the weighings are on record, choose “Each weighing” under How the data are given.",
    )


acetone = Acetone("acetone", "Acetone", applies=options.particulate)
_DENSITY = when(
    entered(acetone.density),
    acetone.density,
    because("No density is recorded, so the cap is worked out with acetone's usual one", quantity(0.79, "g/ml")),
)
_HAS_RESIDUE = acetone.residue > 0
_FILTER, _RINSE = weighings.gain.row("filter"), weighings.gain.row("rinse")


def _is_readable(gain: Expr) -> Expr:
    """The finest balances for filters read to 0.01 mg."""
    return (abs(gain) >= 0.1) | round_to(gain, 2).equals(gain)


class Particulate(Table):
    rinse_volume = Input(
        "V_aw",
        "Acetone used for the rinse",
        "ml",
        above=0,
        plausible=(25, 1000),
        optional=True,
        note="Needed if the blank leaves a residue.",
    )
    scalable = Check(
        "A blank that left a residue has its volumes",
        entered(rinse_volume) & entered(acetone.volume),
        applies=_HAS_RESIDUE,
        evidence=True,
        cite=M5.eq("5-4 and 5-5"),
        consequence="Enter the volumes of the rinse and of the acetone blank: the catch waits for them.",
        working=True,
    )
    blank = Formula.of(
        "Residue of that acetone",
        when(
            _HAS_RESIDUE,
            because(
                "The blank's residue is scaled to the volume of the rinse",
                method5.solvent_blank(acetone.residue, acetone.volume, rinse_volume),
            ),
            because("The acetone blank left no residue", 0),
        ),
        decimals=2,
        working=True,
    )
    cap = Formula.of(
        "0.001 % of its weight", method5.solvent_blank_cap(rinse_volume, _DENSITY), decimals=2, working=True
    )
    subtracted = Formula(
        "W_a,used",
        "Acetone blank subtracted",
        "mg",
        first_of(
            (~_HAS_RESIDUE, because("The acetone blank left no residue", 0)),
            (
                blank <= cap,
                because("The residue, {blank}, is within 0.001 % of the acetone's weight", blank, blank=blank),
            ),
            otherwise=because(
                "The residue, {blank}, is above 0.001 % of the acetone's weight, so only that is subtracted",
                cap,
                blank=blank,
            ),
        ),
        decimals=2,
        cite=M5.section("7.2"),
    )
    clean = Check(
        "The acetone's residue is at most 0.001 % of its weight",
        blank <= cap,
        applies=entered(rinse_volume),
        weight=WARNING,
        says="The acetone's residue is {value}, and only {cap}, 0.001 % of its weight, is subtracted",
        shows={"cap": cap},
        cite=M5.section("7.2"),
        consequence="Use a purer acetone.",
    )
    mass = Formula.of(
        "Particulate catch",
        method5.particulate_catch(_FILTER, _RINSE, subtracted),
        decimals=1,
        cite=M29.section("8.3.1, §8.3.2") + "; " + M5.section("12.8"),
    )
    positive = Check(
        "The catch is not negative",
        mass >= 0,
        weight=IMPOSSIBLE,
        says="The catch comes to {value}",
        cite=M5.section("12.8"),
        consequence="Look for lost filter material or a mistyped weight.",
    )
    weighable = Check(
        "The gains are large enough for a balance to show",
        (abs(_FILTER) + abs(_RINSE) >= 0.1) & _is_readable(_FILTER) & _is_readable(_RINSE),
        weight=WARNING,
        says="Gains of {filter} and {rinse} are finer than a balance shows",
        shows={"filter": _FILTER, "rinse": _RINSE},
        cite=M5.section("6.3.4"),
        consequence="If the weights are in g, choose that unit.",
        working=True,
    )


particulate = Particulate("particulate", "Particulate catch", per_run=True, applies=options.particulate)

ACETONE_BLOCKS = (Grid("Acetone blank", blank_weighings, across=True), acetone)
PARTICULATE_SHEET = Sheet("particulate", "Particulate", Grid("Weighings", weighings, across=True), particulate)
