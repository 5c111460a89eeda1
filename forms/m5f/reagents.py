"""What a series of samples shares: the titrant, the titration blank and the water blank."""

from core.declare import (
    PAPERWORK,
    WARNING,
    Check,
    Choice,
    Constant,
    Formula,
    Input,
    Table,
    Text,
    because,
    entered,
    first_of,
    when,
)
from forms.m5f import equations
from forms.m5f.analysis import BURETTE, TITRATION, Analysis
from forms.m5f.equations import M5F, replicate_tolerance

_STANDARDISING = equations.normality.cite
_NORMALITY = (0.004, 0.025)  # meq/ml; the method's is 0.0100
_BLANK = M5F.section("16.1.3.5")


class Titrant(Table):
    source = Choice(
        "The titrant's normality is",
        {"typed": "Typed in", "standardised": "Standardised here"},
        default="typed",
        cite=_STANDARDISING,
    )
    _here = source.is_("standardised")
    typed = Input(
        "N_read", "Normality of the barium perchlorate", "meq/ml", above=0, plausible=_NORMALITY, applies=~_here
    )
    record = Text("Record of its standardisation", optional=True, applies=~_here)
    traced = Check(
        "A normality that is typed in names its standardisation",
        entered(record),
        applies=~_here,
        evidence=True,
        added=True,
        weight=PAPERWORK,
        cite=_STANDARDISING,
        consequence="Name the record or certificate, or enter the titrations here.",
    )
    acid = Input(
        "N_acid", "Normality of the standard sulfuric acid", "meq/ml", above=0, plausible=_NORMALITY, applies=_here
    )
    acid_volume = Input("V_acid", "Acid titrated", "ml", default=25, above=0, plausible=(5, 50), applies=_here)
    first = Input("V_1", "Titrant, first titration", "ml", above=0, decimals=2, plausible=(5, 60), applies=_here)
    second = Input("V_2", "Titrant, repeat", "ml", above=0, decimals=2, plausible=(5, 60), applies=_here)
    used = Formula("V_Ba", "Titrant, mean", "ml", (first + second) / 2, decimals=3, applies=_here, cite=_STANDARDISING)
    repeatable = Check(
        "The standardisations agree within 1 % or 0.2 ml, whichever is larger",
        abs(first - second) <= replicate_tolerance(used),
        applies=_here,
        says="The two standardisations differ by {value}; {limit} is allowed",
        cite=_STANDARDISING,
        consequence="Standardise again.",
    )
    normality = Formula.of(
        "Normality used", when(_here, equations.normality(acid, acid_volume, used), typed), decimals=5
    )
    blank = Input(
        "V_c",
        "Titrant used for the titration blank",
        "ml",
        at_least=0,
        decimals=2,
        plausible=(None, 0.5),
        tolerance=BURETTE,
        cite=TITRATION,
    )
    weight = Constant("W", "Equivalent weight of ammonium sulfate", "mg/meq", 66.07, cite=M5F.section("16.1.5.1"))


class BlankSource(Table):
    source = Choice(
        "The water blank is", {"typed": "Typed in", "analysed": "Worked out here"}, default="typed", cite=_BLANK
    )
    typed = Input("m_bk,read", "Nonsulfate matter in the blank", "mg", plausible=(-2, 20), applies=source.is_("typed"))


titrant = Titrant("titrant", "Titrant")
blank_source = BlankSource("blank_source", "Water blank")
_ANALYSED = blank_source.source.is_("analysed")
blank_analysis = Analysis(titrant.normality, titrant.blank, titrant.weight, blank_applies=_ANALYSED)


class Blank(Table):
    found = Formula(
        "m_bk,found",
        "Blank found",
        "mg",
        when(_ANALYSED, blank_analysis.nonsulfate(0), blank_source.typed),
        decimals=2,
        cite=_BLANK,
    )
    small = Check(
        "The blank is at most 5 mg",
        found <= 5,
        weight=WARNING,
        says="The blank is {value}, above 5 mg, so none of it is subtracted",
        cite=_BLANK,
        consequence="Find and remove its cause before further analyses.",
    )
    subtracted = Formula(
        "m_bk",
        "Blank subtracted",
        "mg",
        first_of(
            (~small, because("The blank, {blank}, is above 5 mg, so none of it is subtracted", 0, blank=found)),
            (found < 0, because("The blank, {blank}, is negative and corrects nothing", 0, blank=found)),
            otherwise=because("The blank is at most 5 mg, so all of it is subtracted", found),
        ),
        decimals=2,
        cite=_BLANK,
    )


blank = Blank("blank", "Blank correction")
