"""What was tested, for which metals, and how the results are given."""

from functools import reduce
from operator import or_

from core.declare import (
    LIMIT,
    Check,
    Choice,
    Field,
    Formula,
    Grid,
    Input,
    OnEveryPage,
    Sheet,
    Table,
    Text,
    YesNo,
    by_row,
    cases,
    count,
    row_count,
    row_label,
    row_labels,
    when,
)
from forms.m29.rows import METALS, METALS_BUT_MERCURY, NOT_MERCURY, POLLUTANTS, SUMS
from forms.shared.details import Laboratory
from forms.shared.metals import ANALYTICAL_LIMITS, M29, METAL_NAMES, TECHNIQUES
from forms.shared.method5.standard import StandardConditions

ALL_TECHNIQUES = {**TECHNIQUES, "cvaas": "CVAAS"}
# In µg/ml: up to twice the highest that §13.2 gives for any technique.
_PLAUSIBLE_LIMITS = {
    metal: (1e-7, 2 * max(limits.get(metal, 0) for limits in ANALYTICAL_LIMITS.values()) / 1000)
    for metal in METALS_BUT_MERCURY.keys
}


class Metals(Table):
    name = Formula("", "Name", "", by_row(METAL_NAMES))
    analysed = YesNo("Analysed", default=True)
    technique = Choice(
        "Technique",
        ALL_TECHNIQUES,
        default={s: "cvaas" if s == "Hg" else "icap" for s in METAL_NAMES},
        applies=analysed,
    )
    limit = Input(
        "A",
        "Analytical detection limit",
        "µg/ml",
        above=0,
        plausible=_PLAUSIBLE_LIMITS,
        optional=True,
        applies=analysed & NOT_MERCURY,
        heading="Detection limit",
        note="Serves every reading that has no detection limit of its own.",
        cite=M29.section("13.2"),
    )
    linear_limit = Input(
        "C_max",
        "Top of the linear range",
        "µg/ml",
        default={"As": 50, "Cr": 50, "Pb": 50, "Cd": 20},
        above=0,
        plausible=(0.01, 1000),
        optional=True,
        applies=analysed & NOT_MERCURY,
        heading="Linear range",
        cite=M29.section("13.1"),
    )
    fitting = Check(
        "Mercury, and only mercury, is analysed by CVAAS",
        by_row({"Hg": technique.is_("cvaas")}, otherwise=~technique.is_("cvaas")),
        applies=analysed,
        heading="Technique allowed",
        working=True,
        cite=M29.section("11.1"),
        says="Mercury is analysed by CVAAS, and no other metal is",
        consequence="Choose the technique that was used: the quality control limits follow it.",
    )


metals = Metals("metals", "Metals", METALS)
in_sum = {
    key: metals.add(
        f"in_sum_{key.lower()}",
        YesNo(f"In {name}", default=False, note="Metals that a permit limits together are added up."),
    )
    for key, name in SUMS.items()
}
metals.add(
    "summed",
    Check(
        "A metal in a sum is analysed",
        metals.analysed,
        applies=reduce(or_, in_sum.values()),
        heading="Sum is whole",
        working=True,
        weight=LIMIT,
        cite="40 CFR 60.8",
        says="The metal is in a sum but is not analysed, so the sum has no value",
        consequence="Analyse the metal, or take it out of the sum.",
    ),
)
with_mercury = metals.analysed.row("Hg")
with_metals = count(metals.analysed) > 0
with_other_metals = count(metals.analysed) > when(with_mercury, 1, 0)


class Test(Table):
    facility = OnEveryPage("Facility")
    source = Text("Source tested")
    location = Text("Sampling location", optional=True)
    tester = Text("Field tester", optional=True)
    permit = Text("Permit or rule", optional=True)


class Options(Table):
    field_data = Choice(
        "Field data",
        {"full": "Full field sheets", "tester": "Tester's results", "none": "None, masses only"},
        default="full",
        option=True,
    )
    particulate = YesNo("Particulate is determined", default=False, option=True)
    metals_basis = Choice(
        "Results for the metals are",
        {"reading": "Readings", "mass": "µg in each fraction"},
        default="reading",
        option=True,
        applies=with_other_metals,
        note="A lab's µg already hold its volumes and dilutions, so neither is applied again.",
    )
    mercury_basis = Choice(
        "Results for mercury are",
        {"quantity": "µg in the aliquot", "reading": "Concentrations", "mass": "µg in each fraction"},
        default="quantity",
        option=True,
        applies=with_mercury,
    )
    mixed = YesNo(
        "Some results are given in another way",
        default=False,
        applies=with_metals,
        note="Adds a column that says how each result is given.",
    )
    combined = YesNo(
        "Fractions 1A and 2A were combined",
        default=False,
        option=True,
        applies=with_other_metals,
        cite=M29.section("12.6.1"),
    )
    derived = YesNo(
        "Some readings come from a curve or standard additions",
        default=False,
        option=True,
        applies=with_metals,
        note="Adds a column that says where each reading comes from.",
    )
    blanks = YesNo(
        "Reagent blanks were analysed", default=True, option=True, applies=with_metals, cite=M29.section("9.1")
    )
    non_detects = Choice(
        "A non-detect counts as",
        {"limit": "Its detection limit", "half": "Half its limit", "zero": "Zero"},
        default="limit",
        option=True,
        applies=with_metals,
    )
    blank_limit = Choice(
        "A blank correction is",
        {"detected": "At most the detected mass", "unlimited": "Unlimited, as printed"},
        default="detected",
        option=True,
        applies=blanks & with_metals,
    )
    controls_elsewhere = YesNo(
        "Quality control is reported elsewhere",
        default=False,
        applies=with_metals,
        key="quality.elsewhere",
        note="As when a contract laboratory reports its own. Each verdict on a metal then says so.",
    )


laboratory = Laboratory()
test = Test("test", "Test")
options = Options("options", "Scope and options")
other_blanks = Table("other_blanks", "Blanks that are reported, and never subtracted", applies=with_metals)
has_blank = {
    kind: other_blanks.add(kind, YesNo(f"A {kind} blank was analysed", default=False))
    for kind in ("field", "train", "method")
}


def hide_if_elsewhere(rows: Field, *tables: Table) -> None:
    """Quality control that is reported elsewhere is not asked for, but rows that were entered stay in view."""
    for table in tables:
        for field in table.fields:
            field.shown = ~options.controls_elsewhere | options.derived | (row_count(rows) > 0)


full_field = options.field_data.is_("full")
from_tester = options.field_data.is_("tester")
with_field = ~options.field_data.is_("none")
standard = StandardConditions(chosen=with_field, calculated=full_field)


class Counting(Table):
    non_detect_share = Formula(
        "",
        "Share of its detection limit that a non-detect counts as",
        "",
        cases(options.non_detects, {"limit": 1, "half": 0.5, "zero": 0}),
        decimals=1,
        retired=True,
    )
    other_metals = Formula("", "Metals besides mercury are analysed", "", with_other_metals, retired=True)


counting = Counting("counting", "Non-detects and scope")


class Pollutants(Table):
    name = Formula("", "Name", "", row_label())
    reported = Formula(
        "",
        "Reported",
        "",
        by_row(
            {"PM": options.particulate, **{key: count(member) > 0 for key, member in in_sum.items()}},
            otherwise=metals.analysed,
        ),
    )
    members = Formula(
        "",
        "Metals in the sum",
        "",
        by_row({key: row_labels(member, " + ") for key, member in in_sum.items()}),
        applies=by_row(dict.fromkeys(in_sum, reported), False),
        heading="Sum of",
    )


pollutants = Pollutants("pollutants", "Pollutants", POLLUTANTS)

DETAILS_SHEET = Sheet("details", "Test details", test, laboratory, options, other_blanks, role="details")
METALS_SHEET = Sheet(
    "metals",
    "Metals to analyse",
    Grid("Metals", metals, note="A metal that is not analysed leaves every other sheet."),
)
