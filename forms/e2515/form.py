"""ASTM E2515 on a wood heater: a series of runs from the log and the balance to the certification figure."""

from core.declare import MIN_PER_HR, WARNING, Check, Form, Formula, KeyResult, Plot, Sheet, Table, Workflow, known
from forms.e2515 import INFO
from forms.shared.details import Laboratory, RunStatus
from forms.shared.dilution.equations import emission_factor
from forms.shared.dilution.particulate import Particulate
from forms.shared.dilution.texts import E2515, WOOD_HEATERS
from forms.shared.method28.conditions import Conditions, Preparation
from forms.shared.method28.fuel import Fuel
from forms.shared.method28.heater import Heater
from forms.shared.method28.limit import Limit
from forms.shared.method28.series import INTERPRETATIONS, Series, of_stack_loss
from forms.shared.method28.weighting import OwnRule
from forms.shared.report_items import Certification
from forms.shared.run_log import RunLog, provided
from forms.shared.stack_loss import StackLoss
from forms.shared.validity import checks_on

lab, heater = Laboratory(), Heater(other_fuelling=True)
limit, own_rule = Limit(heater, by_e2515=True), OwnRule(heater.by_own_categories)
preparation = Preparation(heater, revised=True)
status = RunStatus("40 CFR 60.533(b)(5)", needs_date=True)
log = RunLog(E2515.on("readings"))
fuel = Fuel(heater, log)
conditions = Conditions(heater, preparation, fuel, log)
pm = Particulate(log, status, fuel.dry)
slm = StackLoss(log, log.scale, fuel.moisture)

_OPTION = "Change the option, or choose another limit."
limit.condition(
    "leaks", "No leak is corrected for", pm.options.leaks.is_("void"), WOOD_HEATERS.leak,
    "The federal limits allow no correction for a leak, and this job makes one", limit.federal, _OPTION,
)  # fmt: skip
limit.condition(
    "first_hour", "The first hour is measured", ~pm.options.first_hour.is_("none"), WOOD_HEATERS.first_hour,
    "The federal limits require the first hour's emissions, and this job has none", limit.federal, _OPTION,
)  # fmt: skip
limit.add(
    "third_train",
    Check(
        "The first hour has a train of its own", ~pm.options.first_hour.is_("change"), weight=WARNING,
        applies=limit.federal, cite=WOOD_HEATERS.first_hour,
        says="The first hour comes from a filter change, where today's rule requires a third train",
        consequence="This serves only for a test made under the earlier rule.",
    ),
)  # fmt: skip


class Emissions(Table):
    total = Formula("E_T", "Total particulate emissions", "g", pm.total, decimals=2, retired=True)
    rate = Formula(
        "E", "Emission rate", "g/hr", MIN_PER_HR * pm.total / log.minutes, decimals=2, cite=E2515.section("11.5")
    )
    factor = Formula.of("Emission factor, dry fuel", emission_factor(pm.total, fuel.dry), decimals=2)
    efficiency = Check(
        "Efficiency, heat output and CO were measured", known(slm.efficiency), evidence=True,
        applies=provided(heater.has_average, limit.federal), cite="40 CFR 60.534(e)",
        consequence="Log the flue gas, and choose it on the Stack loss sheet.",
    )  # fmt: skip


emissions = Emissions("emissions", "Emissions", per_run=True)
limit.conditions.append(
    emissions.add("hour_shown", pm.first_hour_condition(provided(heater.has_average, limit.federal)))
)
job = Sheet("job", "Job", lab, heater, limit, limit.rounding, own_rule, own_rule.categories, role="details")
prepared = Sheet("preparation", "Before the series", preparation)
bench = [
    job,
    *pm.job_sheets,
    prepared,
    slm.reference_sheet,
    Sheet(
        "run",
        "Run and fuel",
        status,
        own_rule.of_run,
        fuel.readings,
        fuel,
        fuel.firing,
        conditions,
        conditions.burn_end,
    ),
    *pm.before_run,
    log.sheet(log.timing, *pm.log_columns, *slm.log_columns),
    *pm.after_run,
]
series = Series(
    heater,
    status,
    log,
    fuel,
    limit,
    emissions.rate,
    checks_on(bench),
    aside=[*checks_on(slm.sheets), emissions.efficiency],
    columns={
        "minutes": log.minutes,
        "total": emissions.total,
        "rate": emissions.rate,
        "factor": emissions.factor,
        "first_hour": pm.first_hour_rate,
    },
    efficiency=slm.summary,
    own_rule=own_rule,
)
temperatures = Plot(
    "Tunnel, filter and room temperatures", "Temperature, °F", x=log.elapsed, lines=[*pm.temperatures, log.room]
)
certification = Certification()

FORM = Form(
    INFO,
    [
        *bench,
        *slm.sheets,
        Sheet("results", "Results of the run", emissions, series.of_run, fuel.plot, temperatures),
        certification.sheet,
        *series.sheets,
    ],
    headline=[pm.total, emissions.rate, emissions.factor, series.average, series.outcome],
    results=[*series.results, KeyResult(pm.first_hour_rate, analyte="PM"), *of_stack_loss(slm)],
    further_results=[
        KeyResult(log.minutes),
        KeyResult(pm.total, analyte="PM"),
        KeyResult(emissions.factor, analyte="PM"),
    ],
    dates=[status.date, log.started],
    interpretations=[*pm.interpretations, *slm.interpretations, *INTERPRETATIONS],
    report_items=certification.items(
        status,
        categories=[fuel.rate, series.categories],
        summary=[emissions.rate, slm.efficiency, slm.output],
        carbon_monoxide=[slm.co_per_minute],
        first_hour=[pm.first_hour_rate],
    ),
    workflow=Workflow(
        pages={
            "Job": ["job"],
            "Equipment": ["equipment", "calibration", "preparation"],
            "Run and fuel": ["run"],
            "Before the run": ["tare", "traverse", "conditions"],
            "Run log": ["log"],
            "Sampling": ["flow", "rates", "trains", "room"],
            "Final weights": ["final"],
            "Stack loss": [sheet.key for sheet in (*slm.sheets[::-1], slm.reference_sheet)],
            "Results": ["particulate", "results", "discussion"],
            "Summary": ["summary"],
        },
        questions=[*heater.questions, limit.standard, pm.options.first_hour, pm.meter_kind],
        setup=[lab.name, lab.address, limit, own_rule, own_rule.categories, *pm.job_sheets, *pm.setup_of_run],
        supplies=[pm.meter_supply],
    ),
)
