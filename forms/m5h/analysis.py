"""The catch: two filters, two acetone rinses and the impinger water with its extract, each less its solvent's blank."""

from core.declare import (
    IMPOSSIBLE,
    WARNING,
    Check,
    Expr,
    Field,
    FixedRows,
    Formula,
    Input,
    Table,
    Tolerance,
    because,
    between,
    by_row,
    total,
    when,
)
from forms.m5h.equations import M5H
from forms.m5h.setup import SOLVENTS, procedure, solvents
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
_CATCH = M5H.section("12.7")
_BALANCE = Tolerance(0.1, cite=M5.section("6.3.4"), independent=True)


class Weighings(Table):
    def __init__(self, key: str, title: str, rows: FixedRows, volume: Input) -> None:
        super().__init__(key, title, rows, per_run=True)
        self.volume = volume
        # In mg: a filter, alone or in its dish; a beaker.
        usual = {row: (30, 200_000) if row in ("front", "back") else (1000, 500_000) for row in rows.keys}
        self.tare = Input("w_0", "Tare", "mg", at_least=0, plausible=usual, decimals=1, tolerance=_BALANCE)
        self.earlier = Input("w_1", "Last weighing but one", "mg", at_least=0, plausible=usual, decimals=1)
        self.final = Input("w_2", "Last weighing", "mg", at_least=0, plausible=usual, decimals=1, tolerance=_BALANCE)
        self.pause = Input("θ_w", "Time between the two", "hr", at_least=0, plausible=(0.5, 500), heading="Apart")
        self.residue = Formula("m", "Residue", "mg", self.final - self.tare, decimals=1, cite=_WEIGHING)
        self.likely = Check(
            "The residue is that of a sample or a blank", between(self.residue, -2, 5000), weight=WARNING,
            heading="Likely", cite=_WEIGHING, consequence="Check the weights and their units.", working=True,
        )  # fmt: skip
        self.constant = Check(
            "The weight is constant to 0.5 mg or 1 % of the residue",
            abs(self.final - self.earlier) <= constant_weight_tolerance(self.residue),
            says="The last two weighings differ by {value}; {limit} is allowed",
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
    "blanks",
    "Solvent blanks",
    SOLVENTS,
    Input("V_b", "Volume evaporated", "ml", above=0, plausible=(10, 1000), heading="Volume"),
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
        plausible=(10, 2000),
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
        weight=WARNING,
        cite=M5.section("7.2"),
        consequence="Only that much is subtracted.",
    )
    pure = Check(
        "A blank that is subtracted in full is at most 0.001 % of the solvent's weight",
        found <= solvent_blank_cap(fractions.volume, _of_its_solvent(solvents.density)),
        applies=when(_RINSED, ~_capped, False), heading="Pure solvent", cite=M5H.section("7.3.2"),
        says="A blank of {value} is subtracted; 0.001 % of the solvent's weight allows {limit}",
        consequence="Choose the option that caps each solvent's blank.",
    )  # fmt: skip
    _limited = when(
        found <= cap,
        because(
            "The blank is within 0.001 % of the solvent's weight, {cap}, so all of it is subtracted", found, cap=cap
        ),
        because(
            "The blank, {found}, is above 0.001 % of the solvent's weight, so only that is subtracted", cap, found=found
        ),
    )
    subtracted = Formula(
        "m_sub", "Blank subtracted", "mg", when(_RINSED, when(_capped, _limited, found), 0), decimals=2
    )
    net = Formula("m_net", "Net mass", "mg", fractions.residue - subtracted, decimals=2, cite=_CATCH)
    gained = Check(
        "The net mass is not negative",
        net >= 0,
        heading="Not negative",
        weight=WARNING,
        cite=_CATCH,
        consequence="It lowers the catch as it stands. Check the weighings.",
    )


corrections = Corrections("net", "Blank corrections", FRACTIONS, per_run=True)


class Catch(Table):
    mass = Formula("m_n", "Total catch", "mg", total(corrections.net), decimals=1, cite=_CATCH)
    positive = Check(
        "The total catch is not negative",
        mass >= 0,
        weight=IMPOSSIBLE,
        cite=_CATCH,
        says="The total catch is negative: {value}",
        consequence="Look for lost filter material or a mistyped weight.",
    )


catch = Catch("catch", "Catch", per_run=True)
