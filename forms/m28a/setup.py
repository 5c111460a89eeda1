"""What holds for the whole test: the appliance, how its gas is analysed, and the thresholds."""

from core.declare import Choice, FixedRows, Input, Table, Text, YesNo, when
from forms.shared.analysers import AnalyserLimits
from forms.shared.details import Laboratory
from forms.shared.flue_gas import M28A, TypedHeater

GASES = FixedRows("Analyser", {"co2": "CO2", "o2": "O2", "co": "CO"})
EXEMPTION = "40 CFR 60.531, before 2015"

lab = Laboratory()
heater = TypedHeater()


class Procedure(Table):
    air_supply = Text(
        "Air supply settings",
        long=True,
        cite=M28A.section("8.1"),
        note="How each damper and air inlet was closed, sealed or set for the least air.",
    )
    analysis = Choice(
        "Gas analysis",
        {"bags": "Bag samples (Orsat)", "analysers": "Instrumental analysers"},
        default="bags",
        option=True,
        cite=M28A.section("8.5.1"),
    )
    log_kept = YesNo(
        "The 10-minute readings are entered in this job",
        default=True,
        applies=analysis.is_("bags"),
        cite=M28A.section("8.5.2"),
        note="With No there is no run log, and each run's length is typed in.",
    )
    checks_kept = YesNo(
        "The analyser checks are entered in this job",
        default=True,
        applies=analysis.is_("analysers"),
        cite=M28A.section("8.5.1.2"),
    )


procedure = Procedure("procedure", "Procedure")
WITH_BAGS = procedure.analysis.is_("bags")
WITH_ANALYSERS = procedure.analysis.is_("analysers")
WITH_LOG = when(WITH_BAGS, procedure.log_kept, True)


class Analysers(Table):
    span = Input("span", "Span", "% vol", default={"co2": 5, "o2": 25, "co": 5}, above=0, cite=M28A.section("6.3.2"))


class Thresholds(Table):
    air_to_fuel = Input("A/F_lim", "Air-to-fuel ratio that exempts", default=35, above=0, cite=EXEMPTION)
    burn_rate = Input("BR_lim", "Minimum burn rate that exempts", "kg/hr", default=5, above=0, cite=EXEMPTION)


analysers = Analysers("analysers", "Analysers", GASES, applies=WITH_ANALYSERS)
analyser_limits = AnalyserLimits(when(WITH_ANALYSERS, procedure.checks_kept, False))
thresholds = Thresholds("thresholds", "Thresholds")
