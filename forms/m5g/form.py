"""Method 5G: a wood heater's particulate in a dilution tunnel, with any of its three trains."""

from core.declare import VOIDS, FixedRows, Form, KeyResult, Plot, Sheet, Term, Workflow, YesNo, by_row, when
from forms.m5g import INFO
from forms.m5g.analysis import Analysis
from forms.m5g.checks import FlowLimits, Leaks, check_equipment, check_rate, factor_in_use
from forms.m5g.constant_weight import constant_weights
from forms.m5g.emissions import Agreement, Emissions, TrainEmissions, TunnelGas
from forms.m5g.interpretations import INTERPRETATIONS
from forms.m5g.options import DUAL, IMPINGERS, constants, hot_filter, options
from forms.shared.details import Laboratory, RunStatus
from forms.shared.dilution.conditions import BalanceAudit, Facility, Pressures
from forms.shared.dilution.equipment import Barometer, Calibrations, Duct, Layout, MeterKind, Meters, TraversePositions
from forms.shared.dilution.operation import Operation, Proportionality
from forms.shared.dilution.texts import M5G
from forms.shared.dilution.trains import Metering, MeterLog, Sample, Volumes, across
from forms.shared.dilution.tunnel import Flow, Gas, Part, Traverse
from forms.shared.method28 import series as method28
from forms.shared.method28.conditions import Conditions, Preparation
from forms.shared.method28.fuel import Fuel
from forms.shared.method28.heater import Heater
from forms.shared.method28.limit import Limit
from forms.shared.report_items import Certification
from forms.shared.run_log import RunLog
from forms.shared.stack_loss import StackLoss
from forms.shared.validity import checks_on, requirement

LEAK_CEILING = 0.020  # cfm
IN_USE: dict[str, Term] = {"A": True, "B": DUAL}

lab, heater = Laboratory(), Heater()
limit, preparation = Limit(heater), Preparation(heater)
status = RunStatus("Method 28 §8.16", needs_date=True)
log = RunLog(M5G.on("readings"))
fuel = Fuel(heater, log)
conditions = Conditions(heater, preparation, fuel, log)

duct, layout, instruments = Duct(M5G, six_points_from=None), Layout(M5G, DUAL), Barometer(M5G)
type_s = check_equipment(duct, layout)
kind = MeterKind(M5G, constants)
meters = Meters(M5G, FixedRows("Meter", {letter: f"Train {letter}" for letter in IN_USE}), by_row(IN_USE))
meters_after, factors = factor_in_use(meters)
calibrations = Calibrations(
    M5G,
    {
        **{f"meter_{letter}": (f"Train {letter} meter", used) for letter, used in IN_USE.items()},
        "pitot": ("Type S pitot tube", type_s),
        "sensors": ("Temperature sensors", True),
        "barometer": ("Barometer", ~instruments.mercury),
        "balance": ("Analytical balance", True),
    },
    status.date,
)
metering_tight = instruments.add(
    "metering", YesNo("The metering system held its pressure, before and after the series")
)
instruments.add(
    "tight",
    requirement(
        "The metering system passed its leak checks",
        metering_tight,
        M5G.section("8.8.1"),
        says="The metering system failed a leak check",
    ),
)

pressures, facility = Pressures(M5G, twice=False), Facility(M5G)
analysis = Analysis(heater.model, status.date)
analysis_b = Analysis(heater.model, status.date, analysis)
front = analysis.containers.tare.row("1")
audit = BalanceAudit(M5G, when(analysis.heading.together, front / 2, front))

logs = {letter: MeterLog(M5G, log, kind, letter, log.whole, used) for letter, used in IN_USE.items()}
samples = {letter: Sample(f"Train {letter}", logs[letter], "run", log.whole, used) for letter, used in IN_USE.items()}
metering = Metering("metering", "Leak checks and volumes", "Train", samples, M5G, constants, log)
volumes = Volumes(
    "volumes", metering, M5G, constants, factors=factors, barometric=pressures.barometric, leak_ceiling=LEAK_CEILING
)
tunnel_gas = TunnelGas(analysis.moisture.total, volumes)
gas = Gas(M5G, constants, duct, pressures, tunnel_gas.moisture, tunnel_gas.weight)
traverse = Traverse(gas, at_centre=options.pitot.is_("centre"))
flow = Flow(gas, log, traverse, {"run": Part("Whole run", log.whole)}, roots_first=True, hourly=True)
rates = Proportionality(M5G, constants, log, flow, metering, VOIDS)
operation = Operation(
    M5G,
    metering,
    rates,
    exposed=layout.exposed,
    small_filters=DUAL,
    hottest_filter=when(IMPINGERS, hot_filter, 90),
    warmest_dryer=(68, 20),
)
check_rate(operation, rates, log)

trains = TrainEmissions(volumes, flow, analysis, analysis_b)
agreement = Agreement(trains, limit.value)
emissions = Emissions(trains, agreement, fuel.rate)
slm = StackLoss(log, log.scale, fuel.moisture, default="none")

equipment = [
    Sheet("equipment", "Tunnel and trains", duct, TraversePositions(M5G, duct), layout),
    Sheet("calibration", "Calibrations", kind, meters, instruments, calibrations),
]
reference = [Sheet("tunnel_constants", "Tunnel constants", constants, role="reference"), slm.reference_sheet]
bench = [
    *equipment,
    Sheet("preparation", "Before the series", preparation),
    Sheet("run", "Run and fuel", status, fuel.readings, fuel, fuel.firing, conditions, conditions.burn_end),
    Sheet("traverse", "Velocity traverse", traverse.points, traverse.centre, traverse),
    Sheet("conditions", "Conditions", pressures, facility, audit, calibrations.of_run),
    log.sheet(log.timing, flow.readings, *logs.values(), *slm.log_columns, *rates.log_columns),
    Sheet("flow", "Tunnel flow", tunnel_gas, flow.grid, FlowLimits(gas, traverse, flow, fuel.rate)),
    rates.sheet,
    Sheet("trains", "Sampling trains", across(operation), *volumes.grids(Leaks(volumes))),
    analysis.sheet,
    analysis_b.sheet,
    Sheet("constant_weight", "Constant weight", *constant_weights(analysis), *constant_weights(analysis_b)),
]
series = method28.Series(
    heater,
    status,
    log,
    fuel,
    limit,
    emissions.rate,
    [*checks_on([*bench, *reference]), agreement.agree],
    aside=checks_on(slm.sheets),
    columns={
        "minutes": log.minutes,
        "measured": emissions.measured,
        "rate": emissions.rate,
        "factor": emissions.factor,
    },
    efficiency=slm.summary,
)
temperatures = Plot(
    "Tunnel, filter and room temperatures",
    "Temperature, °F",
    x=log.elapsed,
    lines=[flow.readings.temperature, *(train.filter for train in logs.values()), log.room],
)
certification = Certification()

FORM = Form(
    INFO,
    [
        Sheet("job", "Job", lab, heater, options, limit, limit.rounding, role="details"),
        *bench,
        *slm.sheets,
        Sheet(
            "results",
            "Results of the run",
            across(trains),
            agreement,
            emissions,
            series.of_run,
            fuel.plot,
            temperatures,
        ),
        certification.sheet,
        *series.sheets,
        *reference,
    ],
    headline=[emissions.rate, series.average, series.outcome],
    results=[*series.results, *method28.of_stack_loss(slm)],
    further_results=[
        KeyResult(log.minutes),
        *(KeyResult(each, analyte="PM") for each in (emissions.measured, emissions.factor)),
    ],
    dates=[status.date, log.started],
    interpretations=[*INTERPRETATIONS, *slm.interpretations, *method28.INTERPRETATIONS],
    report_items=certification.items(
        status, categories=[series.categories], summary=[emissions.rate, slm.efficiency, slm.output]
    ),
    workflow=Workflow(
        pages={
            "Job": ["job"],
            "Equipment": ["equipment", "calibration", "preparation"],
            "Run and fuel": ["run"],
            "Before the run": ["traverse", "conditions"],
            "Run log": ["log"],
            "Sampling": ["flow", "rates", "trains"],
            "Analysis (Figure 5G-4)": ["analysis", "analysis_b", "constant_weight"],
            "Stack loss": [sheet.key for sheet in (*slm.sheets[::-1], slm.reference_sheet)],
            "Results": ["results", "discussion"],
            "Summary": ["summary"],
        },
        questions=[*heater.questions, limit.standard, options.train, options.moisture, kind.kind],
        setup=[lab.name, lab.address, limit, *equipment, audit.weight],
        measured=[meters_after, metering_tight],
        supplies=[meters.supply(calibrations.date)],
    ),
)
