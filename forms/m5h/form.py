from core.declare import Form, Grid, Interpretation, Sheet
from forms.m5h import INFO, proportional
from forms.m5h.analysis import blanks, catch, corrections, fractions
from forms.m5h.emissions import emissions, flue, fuel, stack_loss
from forms.m5h.proportional import intervals, proportionality, rates, summed
from forms.m5h.sampling import changes, conditions, filters, log, metered, train, volume
from forms.m5h.setup import (
    GASES,
    M5H,
    analyser_limits,
    analysers,
    constants,
    heater,
    limit,
    meter,
    procedure,
    solvents,
    standard,
)
from forms.shared.analysers import analyser_sheet
from forms.shared.details import Laboratory, RunStatus
from forms.shared.method28.series import Series
from forms.shared.report_items import Certification
from forms.shared.validity import binding, checks_on

INTERPRETATIONS = [
    Interpretation(
        "Method 5H",
        "The method was not at hand: its equations and limits are unconfirmed. Volume, leaks, moisture and constant "
        "weight follow Method 5, and the moles of exhaust gas Method 28A, from the run's mean CO2 and CO.",
    ),
    Interpretation(
        "Blanks",
        "Each blank is scaled by the solvent used. One that lost weight corrects nothing. A negative fraction is "
        "flagged and stays as it is.",
    ),
    Interpretation(
        "Proportional rate",
        "Each logged interval has a rate of its own, from its real length and the mean of the tracer at its two ends.",
    ),
]

status = RunStatus("40 CFR 60.533(b)(5)")
certification = Certification()
analyser_checks = analyser_sheet(GASES, analysers.span, analyser_limits, M5H.name)
run_sheets = [
    Sheet("run", "Run and fuel", status, fuel.readings, fuel, fuel.firing),
    analyser_checks,
    log.sheet(flue, train),
    log.timing_sheet(),
    Sheet("volume", "Gas sampled", conditions, changes, metered, volume, filters),
    Sheet("intervals", "Intervals", Grid(intervals.title, intervals, rates)),
    Sheet("rates", "Proportional rate", summed, proportionality, proportional.plot),
    Sheet("analysis", "Analysis", fractions, blanks, corrections, catch),
    *stack_loss.sheets,
]
series = Series(
    heater,
    status,
    fuel,
    limit,
    emissions.rate,
    voiding=[
        rates.bounded,
        proportionality.mostly,
        *binding(checks_on([analyser_checks])),
    ],
    checks=[*checks_on(run_sheets), emissions.logged],
    columns={
        "minutes": log.minutes,
        "catch": catch.mass,
        "flow": emissions.flow,
        "rate": emissions.rate,
        "factor": emissions.factor,
        **stack_loss.summary,
    },
)

FORM = Form(
    INFO,
    [
        Sheet("job", "Job", Laboratory(), heater, limit, procedure, standard, role="details"),
        Sheet("equipment", "Equipment", meter, solvents, analysers, analyser_limits, constants),
        *run_sheets,
        Sheet("results", "Results of the run", emissions, series.standing, fuel.plot),
        certification.sheet,
        *series.sheets,
        stack_loss.reference_sheet,
    ],
    headline=[emissions.rate, emissions.factor, series.result.average, series.result.verdict],
    interpretations=[*INTERPRETATIONS, *stack_loss.interpretations, *series.interpretations],
    report_items=certification.items(
        status,
        categories=[series.categories],
        summary=[emissions.rate, stack_loss.efficiency, stack_loss.output],
        carbon_monoxide=[stack_loss.co],
    ),
)
