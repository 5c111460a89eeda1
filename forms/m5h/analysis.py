"""The catch: two filters, two acetone rinses and the impinger water with its extract, each less its solvent's blank."""

from core.declare import Check, Expr, Field, FixedRows, Formula, Input, Table, Tolerance, by_row, lesser, total, when
from forms.m5h.setup import M5H, SOLVENTS, procedure, solvents
from forms.shared.method5.equations import M5, constant_weight_tolerance, solvent_blank, solvent_blank_cap

FRACTIONS = FixedRows(
    "Fraction",
    {
        "front": "Front filter",
        "back": "Back filter",
        "probe": "Probe rinse (acetone)",
        "impingers": "Impinger rinse (acetone)",
        "extract": "Extract (dichloromethane)",
        "water": "Impinger water",
    },
)
_SOLVENT_OF = {"probe": "acetone", "impingers": "acetone", "extract": "dichloromethane", "water": "water"}
_RINSED = by_row(dict.fromkeys(_SOLVENT_OF, True), False)
_WEIGHING = M5.section("11.2.1")
_BALANCE = Tolerance(0.1, cite=M5.section("6.3.4"), independent=True)


class Weighings(Table):
    def __init__(self, key: str, title: str, rows: FixedRows, volume: Input) -> None:
        super().__init__(key, title, rows, per_run=True)
        self.volume = volume
        self.tare = Input("w_0", "Tare", "mg", at_least=0, decimals=1, tolerance=_BALANCE)
        self.earlier = Input("w_1", "Last weighing but one", "mg", at_least=0, decimals=1)
        self.final = Input("w_2", "Last weighing", "mg", at_least=0, decimals=1, tolerance=_BALANCE)
        self.pause = Input("Δt", "Time between the two", "hr", at_least=0, heading="Apart")
        self.residue = Formula("m", "Residue", "mg", self.final - self.tare, decimals=1, cite=_WEIGHING)
        self.constant = Check(
            "The weight is constant to 0.5 mg or 1 % of the residue",
            abs(self.final - self.earlier) <= constant_weight_tolerance(self.residue),
            heading="Constant",
            cite=_WEIGHING,
            consequence="Desiccate it further and weigh again.",
        )
        self.rested = Check(
            "The two weighings are at least 6 hours apart",
            self.pause >= 6,
            heading="6 hr apart",
            cite=_WEIGHING,
            consequence="Weigh again later.",
        )


blanks = Weighings(
    "blanks", "Solvent blanks", SOLVENTS, Input("V_b", "Volume evaporated", "ml", above=0, heading="Volume")
)
fractions = Weighings(
    "fractions",
    "Sample fractions",
    FRACTIONS,
    Input(
        "V_s",
        "Solvent used",
        "ml",
        above=0,
        applies=_RINSED,
        note="For the impinger water: what was put in and rinsed with, without the condensate.",
    ),
)


def _of_its_solvent(column: Field) -> Expr:
    return by_row({fraction: column.row(solvent) for fraction, solvent in _SOLVENT_OF.items()})


class Corrections(Table):
    found = Formula(
        "m_b",
        "Blank in this much solvent",
        "mg",
        solvent_blank(_of_its_solvent(blanks.residue), _of_its_solvent(blanks.volume), fractions.volume),
        decimals=2,
        applies=_RINSED,
        unconfirmed=True,
        cite=M5H.name,
    )
    _capped = by_row({"front": False, "back": False, "probe": True, "impingers": True}, procedure.capped.is_("all"))
    cap = Formula(
        "m_cap",
        "0.001 % of the solvent's weight",
        "mg",
        solvent_blank_cap(fractions.volume, _of_its_solvent(solvents.density)),
        decimals=2,
        applies=_capped,
        cite=M5.section("7.2"),
    )
    clean = Check(
        "The blank is at most 0.001 % of the solvent's weight",
        found <= cap,
        applies=_capped,
        heading="Clean solvent",
        warning=True,
        cite=M5.section("7.2"),
        consequence="Only that much is subtracted.",
    )
    subtracted = Formula(
        "m_sub", "Blank subtracted", "mg", when(_RINSED, when(_capped, lesser(found, cap), found), 0), decimals=2
    )
    net = Formula("m_net", "Net mass", "mg", fractions.residue - subtracted, decimals=2, cite=M5H.name)
    gained = Check(
        "The net mass is not negative",
        net >= 0,
        heading="Not negative",
        warning=True,
        cite=M5H.name,
        consequence="It lowers the catch as it stands. Check the weighings.",
    )


corrections = Corrections("net", "Blank corrections", FRACTIONS, per_run=True)


class Catch(Table):
    mass = Formula("m_n", "Total catch", "mg", total(corrections.net), decimals=1, unconfirmed=True, cite=M5H.name)
    positive = Check(
        "The total catch is not negative",
        mass >= 0,
        cite=M5H.name,
        consequence="It gives a negative emission rate. Look for lost filter material or a mistyped weight.",
    )


catch = Catch("catch", "Catch", per_run=True)
