"""What holds for the whole test: the appliance, how its gas is analysed, and the thresholds."""

from core.declare import REQUIRED, VOIDS, Check, Choice, FixedRows, Input, Table, Text, YesNo, when
from forms.shared.analysers import AnalyserLimits
from forms.shared.details import Laboratory
from forms.shared.flue_gas import M28A, TypedHeater

GASES = FixedRows("Analyser", {"co2": "CO2", "o2": "O2", "co": "CO"})
EXEMPTION = "40 CFR 60.531, before 2015"
PRINTED = {"air_to_fuel": 35, "burn_rate": 5}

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
    logged = Check(
        "The readings were recorded at least every 10 minutes",
        log_kept,
        evidence=True,
        weight=REQUIRED,
        applies=analysis.is_("bags"),
        cite=M28A.section("8.5.2"),
        consequence="Enter the readings, or record a deviation that says where they are kept.",
    )
    calibrated = Check(
        "The analysers passed their calibration error and bias checks",
        checks_kept,
        evidence=True,
        weight=VOIDS,
        applies=analysis.is_("analysers"),
        cite=M28A.section("8.5.1.2"),
        consequence="Enter the checks, or record a deviation that says where they are kept.",
    )


procedure = Procedure("procedure", "Procedure")
WITH_BAGS = procedure.analysis.is_("bags")
WITH_ANALYSERS = procedure.analysis.is_("analysers")
WITH_LOG = when(WITH_BAGS, procedure.log_kept, True)


class Analysers(Table):
    span = Input(
        "span",
        "Span",
        "% vol",
        default={"co2": 5, "o2": 25, "co": 5},
        above=0,
        plausible=(0.5, 30),
        cite=M28A.section("6.3.2"),
    )


class Thresholds(Table):
    air_to_fuel = Input(
        "A/F_lim",
        "Air-to-fuel ratio that exempts",
        default=PRINTED["air_to_fuel"],
        above=0,
        plausible=(10, 100),
        cite=EXEMPTION,
    )
    burn_rate = Input(
        "BR_lim",
        "Minimum burn rate that exempts",
        "kg/hr",
        default=PRINTED["burn_rate"],
        above=0,
        plausible=(1, 20),
        cite=EXEMPTION,
    )


analysers = Analysers("analysers", "Analysers", GASES, applies=WITH_ANALYSERS)
analyser_limits = AnalyserLimits(when(WITH_ANALYSERS, procedure.checks_kept, False))
thresholds = Thresholds("thresholds", "Thresholds")
