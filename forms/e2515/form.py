"""ASTM E2515 on a wood heater: a series of runs from the log and the balance to the certification figure."""

from core.declare import Form, Formula, Plot, Sheet, Table
from forms.e2515 import INFO
from forms.shared.details import Laboratory, RunStatus
from forms.shared.dilution.particulate import Particulate
from forms.shared.dilution.texts import E2515
from forms.shared.method28.fuel import Fuel, Heater
from forms.shared.method28.limit import Limit
from forms.shared.method28.series import Series
from forms.shared.report_items import Certification
from forms.shared.run_log import RunLog
from forms.shared.stack_loss import StackLoss

heater = Heater(other_fuelling=True)
limit = Limit("2020", heater.by_method_28)
status = RunStatus("40 CFR 60.533(b)(5)", needs_date=True)
log = RunLog(E2515.on("readings"))
fuel = Fuel(heater, log)
pm = Particulate(log, status, fuel.dry)
slm = StackLoss(log, log.scale, fuel.moisture)


class Emissions(Table):
    total = Formula("E_T", "Total particulate emissions", "g", pm.total, decimals=2, cite=E2515.section("11.7"))
    rate = Formula("E", "Emission rate", "g/hr", 60 * total / log.minutes, decimals=2, cite=E2515.section("11.5"))
    factor = Formula(
        "EF", "Emission factor, dry fuel", "g/kg", total / fuel.dry, decimals=2, cite=E2515.section("11.7")
    )


emissions = Emissions("emissions", "Emissions", per_run=True)
series = Series(
    heater,
    status,
    fuel,
    limit,
    emissions.rate,
    voiding=pm.voiding,
    checks=pm.checks,
    columns={
        "minutes": log.minutes,
        "total": emissions.total,
        "rate": emissions.rate,
        "factor": emissions.factor,
        "first_hour": pm.first_hour_rate,
    },
    efficiency=slm.summary,
)
temperatures = Plot(
    "Tunnel, filter and room temperatures", "Temperature, °F", x=log.elapsed, lines=[*pm.temperatures, log.room]
)
certification = Certification()

FORM = Form(
    INFO,
    [
        Sheet("job", "Job", Laboratory(), heater, limit, role="details"),
        *pm.job_sheets,
        slm.reference_sheet,
        Sheet("run", "Run and fuel", status, fuel.readings, fuel, fuel.firing),
        *pm.before_run,
        log.sheet(log.timing, *pm.log_columns, *slm.log_columns),
        *pm.after_run,
        *slm.sheets,
        Sheet("results", "Results of the run", emissions, series.standing, fuel.plot, temperatures),
        certification.sheet,
        *series.sheets,
    ],
    headline=[emissions.total, emissions.rate, emissions.factor, series.result.average, series.result.verdict],
    interpretations=[*pm.interpretations, *slm.interpretations, *series.interpretations],
    report_items=certification.items(
        status,
        categories=[series.runs],
        summary=[series.runs, series.efficiency],
        carbon_monoxide=[slm.co_per_minute],
        first_hour=[pm.first_hour_rate],
    ),
)
