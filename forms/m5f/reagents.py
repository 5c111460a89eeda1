"""What a series of samples shares: the titrant, the titration blank and the water blank."""

from core.declare import Check, Choice, Constant, Formula, Input, Table, greater, when
from forms.m5f.analysis import BURETTE, M5F, TITRATION, Analysis, replicate_tolerance

_STANDARDISING = M5F.section("16.1.4")
_BLANK = M5F.section("16.1.3.5")


class Titrant(Table):
    source = Choice(
        "The titrant's normality is",
        {"typed": "Typed in", "standardised": "Standardised here"},
        default="typed",
        cite=_STANDARDISING,
    )
    _here = source.is_("standardised")
    typed = Input("N", "Normality of the barium perchlorate", "meq/ml", above=0, applies=~_here)
    acid = Input("N_acid", "Normality of the standard sulfuric acid", "meq/ml", above=0, applies=_here)
    acid_volume = Input("V_acid", "Acid titrated", "ml", default=25, above=0, applies=_here)
    first = Input("V_1", "Titrant, first titration", "ml", above=0, decimals=2, applies=_here)
    second = Input("V_2", "Titrant, repeat", "ml", above=0, decimals=2, applies=_here)
    used = Formula("V_Ba", "Titrant, mean", "ml", (first + second) / 2, decimals=3, applies=_here, cite=_STANDARDISING)
    repeatable = Check(
        "The standardisations agree within 1 % or 0.2 ml, whichever is larger",
        abs(first - second) <= replicate_tolerance(used),
        applies=_here,
        unconfirmed=True,
        cite=_STANDARDISING,
        consequence="Standardise again.",
    )
    normality = Formula(
        "N", "Normality used", "meq/ml", when(_here, acid * acid_volume / used, typed), decimals=5, cite=_STANDARDISING
    )
    blank = Input(
        "V_c", "Titrant used for the titration blank", "ml", at_least=0, decimals=2, tolerance=BURETTE, cite=TITRATION
    )
    weight = Constant("W", "Equivalent weight of ammonium sulfate", "mg/meq", 66.07, cite=M5F.section("16.1.5.1"))


class BlankSource(Table):
    source = Choice(
        "The water blank is", {"typed": "Typed in", "analysed": "Worked out here"}, default="typed", cite=_BLANK
    )
    typed = Input("m_bk", "Nonsulfate matter in the blank", "mg", applies=source.is_("typed"))


titrant = Titrant("titrant", "Titrant")
blank_source = BlankSource("blank_source", "Water blank")
_ANALYSED = blank_source.source.is_("analysed")
blank_analysis = Analysis(titrant.normality, titrant.blank, titrant.weight, blank_applies=_ANALYSED)


class Blank(Table):
    found = Formula(
        "m_bk,found",
        "Blank found",
        "mg",
        when(_ANALYSED, blank_analysis.nonsulfate, blank_source.typed),
        decimals=2,
        cite=_BLANK,
    )
    small = Check(
        "The blank is at most 5 mg",
        found <= 5,
        warning=True,
        cite=_BLANK,
        consequence="It is not subtracted. Find and remove its cause before further analyses.",
    )
    subtracted = Formula("m_bk", "Blank subtracted", "mg", when(small, greater(found, 0), 0), decimals=2, cite=_BLANK)


blank = Blank("blank", "Blank correction")
