"""In-stack detection limits by Eq. 29-1: for every technique, and for the one planned for each metal."""

from core.declare import (
    WARNING,
    Check,
    Choice,
    Constant,
    Expr,
    Field,
    FixedRows,
    Formula,
    Input,
    Operand,
    Table,
    Term,
    YesNo,
    between,
    by_row,
    cases,
    convert,
    empty,
    entered,
    total,
    when,
)
from forms.m29.equations import in_stack_detection_limit
from forms.m29_plan.sampling import sample
from forms.shared.metals import ANALYTICAL_LIMITS, M29, METAL_NAMES, TECHNIQUES

METALS = FixedRows("Metal", METAL_NAMES)
_EQUATION, _DIGESTION = M29.eq("29-1"), M29.section("11.1.3")
_NOT_MERCURY = by_row({"Hg": False}, True)


def _in_stack(symbol: str, label: str, limit_ng_ml: Operand, liquid: Term, applies: Term = True) -> Formula:
    rule = in_stack_detection_limit(convert(limit_ng_ml.as_expr(), "ng/ml", "µg/ml"), liquid, sample.gas)
    return Formula(symbol, label, "µg/dscm", rule, digits=3, applies=applies, cite=_EQUATION)


class Technique(Table):
    """Table 29-1 for one technique, at the planned volumes."""

    def __init__(self, key: str) -> None:
        limits, name = ANALYTICAL_LIMITS[key], TECHNIQUES[key]
        super().__init__(key, name, FixedRows("Metal", {metal: METAL_NAMES[metal] for metal in limits}))
        self.limit = Constant(
            f"A_{name.split()[-1]}", f"Analytical limit, {name}", "ng/ml", limits, cite=M29.section("13.2")
        )
        self.front = _in_stack("D_fh", "Front half", self.limit, sample.front)
        self.back = _in_stack("D_bh", "Back half", self.limit, sample.back)
        self.total = Formula("D_t", "Total train", "µg/dscm", self.front + self.back, digits=3, cite=M29.table("29-1"))


techniques = {key: Technique(key) for key in TECHNIQUES}


def _unlisted(technique: str) -> list[str]:
    return [metal for metal in METAL_NAMES if metal not in ANALYTICAL_LIMITS[technique]]


def _has_limit(technique: Choice) -> Expr:
    return cases(technique, {key: by_row(dict.fromkeys(_unlisted(key), False), True) for key in TECHNIQUES})


class Choices(Table):
    wanted = YesNo("To be measured", default=True)
    _asked = when(wanted, _NOT_MERCURY, False)
    technique = Choice(
        "Technique",
        TECHNIQUES,
        default=dict.fromkeys(ANALYTICAL_LIMITS["icap"], "icap"),
        applies=_asked,
        note="Mercury is always by CVAAS.",
    )
    own = Input(
        "A_lab",
        "The laboratory's own limit",
        "ng/ml",
        above=0,
        plausible=(0.001, 300),
        optional=True,
        applies=_asked,
        heading="Lab's own limit",
        note="It replaces the approximate limit of §13.2.",
    )
    listed = Check(
        "The technique has a detection limit for this metal",
        entered(own) | _has_limit(technique),
        applies=_asked,
        heading="Limit known",
        weight=WARNING,
        says="The method lists no detection limit for this metal by this technique",
        working=True,
        cite=M29.section("13.2"),
        consequence="Enter the laboratory's own limit, or choose another technique.",
    )


choices = Choices("metals", "Metals", METALS)
WITH_MERCURY = choices.wanted.row("Hg")


class MercuryAnalysis(Table):
    limit = Input(
        "A_Hg",
        "CVAAS limit in the digest",
        "ng/ml",
        default=0.2,
        above=0,
        plausible=(0.002, 1),
        cite=M29.section("13.2.3"),
        note="The method gives 0.02 to 0.2 ng/ml, by instrument. Enter the laboratory's own.",
    )
    digest = Input(
        "V_dig",
        "Volume to which an aliquot is made up",
        "ml",
        default=100,
        above=0,
        plausible=(10, 300),
        cite=_DIGESTION,
    )
    aliquot = Input("V_f", "Aliquot digested", "ml", default=5, above=0, plausible=(0.5, 30), cite=_DIGESTION)
    usual = Check(
        "The aliquot is from 1 to 10 ml",
        between(aliquot, 1, 10),
        cite=_DIGESTION,
        says="The aliquot is {value}; the method allows {limit}",
        consequence="Plan another size.",
    )
    in_fraction = Formula(
        "A_Hg,f", "Limit in a fraction", "ng/ml", limit * digest / aliquot, digits=3, cite=M29.section("13.3.3")
    )


mercury = MercuryAnalysis("mercury", "Mercury by CVAAS", applies=WITH_MERCURY)
FRACTIONS = FixedRows(
    "Fraction",
    {
        "1B": "1B, front half",
        "2B": "2B, impingers 1 to 3",
        "3A": "3A, impinger 4",
        "3B": "3B, permanganate",
        "3C": "3C, HCl rinse",
    },
)


class MercuryFractions(Table):
    expected = Input(
        "V_soln",
        "Volume expected",
        "ml",
        default={"2B": 300, "3A": 100, "3B": 500, "3C": 500},
        at_least=0,
        plausible={"2B": (100, 3000), "3A": (20, 1000), "3B": (100, 1500), "3C": (0, 1000)},
        applies=by_row({"1B": False}, True),
        cite=M29.section("8.2.8, §8.2.9, §8.3.5"),
        note="3B and 3C are made up to 500 ml. Add the condensate to 2B, and enter 0 for a 3C that is not needed.",
    )
    volume = Formula("B", "Liquid volume", "ml", by_row({"1B": sample.front}, expected), decimals=0)
    limit = _in_stack("D_Hg", "In-stack limit", mercury.in_fraction, volume)


fractions = MercuryFractions("mercury_fractions", "Mercury fractions", FRACTIONS, applies=WITH_MERCURY)


def _listed(limit: Field, key: str) -> Expr:
    unlisted = empty(f"§13.2 gives no {TECHNIQUES[key]} limit for this metal: enter the laboratory's own")
    return by_row(dict.fromkeys(_unlisted(key), unlisted), limit)


class Planned(Table):
    analytical = Formula(
        "A",
        "Analytical limit",
        "ng/ml",
        by_row(
            {"Hg": mercury.in_fraction},
            when(
                entered(choices.own),
                choices.own,
                cases(choices.technique, {key: _listed(table.limit, key) for key, table in techniques.items()}),
            ),
        ),
        digits=3,
        cite=M29.section("13.2"),
    )
    front = _in_stack("D_fh", "Front half", analytical, sample.front)
    back = _in_stack(
        "D_bh",
        "Back half",
        analytical,
        by_row({"Hg": total(fractions.volume) - fractions.volume.row("1B")}, sample.back),
    )
    total = Formula("D_t", "Total train", "µg/dscm", front + back, digits=3, cite=M29.table("29-1"))


planned = Planned("planned", "In-stack detection limits", METALS, applies=choices.wanted)
