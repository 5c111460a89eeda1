from core.declare import Form, Interpretation, KeyResult, Sheet, Supply, Workflow
from forms.m5h import INFO, proportional
from forms.m5h.analysis import blanks, catch, corrections, fractions
from forms.m5h.emissions import emissions, flue, fuel, preparation, ranges, records, stack_loss
from forms.m5h.proportional import in_tens, intervals, proportionality, rates, summed, tens
from forms.m5h.sampling import changes, conditions, filters, log, metered, train, volume
from forms.m5h.setup import (
    GASES,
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
from forms.shared.method28 import series as method28
from forms.shared.proportional import TEN_MINUTES
from forms.shared.report_items import Certification
from forms.shared.run_log import LOG_INTERPRETATION
from forms.shared.validity import checks_on

INTERPRETATIONS = [
    Interpretation(
        "Method 5H",
        "Volume, leaks, moisture and constant weight follow Method 5, and the moles of exhaust gas Method 28A, from "
        "the run's mean CO2 and CO. The 0.1 to 0.5 cfm of §8.10.5 is held against the mean sampling rate.",
    ),
    Interpretation(
        "Blanks",
        "Each blank is scaled by the solvent used. One that lost weight corrects nothing. A negative fraction is "
        "flagged and stays as it is; a negative total voids the run.",
    ),
    Interpretation("Proportional rate", TEN_MINUTES),
    LOG_INTERPRETATION,
]

lab, status, certification = Laboratory(), RunStatus("Method 28 §8.16"), Certification()
equipment = Sheet("equipment", "Equipment", meter, solvents, analysers)
bench = [
    Sheet("job", "Job", lab, heater, limit, limit.rounding, procedure, standard, role="details"),
    equipment,
    Sheet("preparation", "Before the series", preparation),
    Sheet("run", "Run and fuel", status, fuel.readings, fuel, fuel.firing, records, records.burn_end),
    analyser_sheet(GASES, analysers.span, analyser_limits, "Method 7E §13"),
    log.sheet(flue, train, log.timing, intervals, rates, tens, in_tens),
    Sheet("volume", "Gas sampled", conditions, changes, metered, volume, filters, ranges),
    Sheet("rates", "Proportional rate", summed, proportionality, proportional.plot),
    Sheet("analysis", "Analysis", fractions, blanks, corrections, catch),
]
reference = [
    Sheet("constants", "Constants and limits", constants, analyser_limits, role="reference"),
    stack_loss.reference_sheet,
]
series = method28.Series(
    heater,
    status,
    log,
    fuel,
    limit,
    emissions.rate,
    [*checks_on([*bench, *reference]), emissions.logged],
    aside=checks_on(stack_loss.sheets),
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
        *bench,
        *stack_loss.sheets,
        Sheet("results", "Results of the run", emissions, series.of_run, fuel.plot),
        certification.sheet,
        *series.sheets,
        *reference,
    ],
    headline=[emissions.rate, emissions.factor, series.average, series.outcome],
    results=[*series.results, *method28.of_stack_loss(stack_loss)],
    further_results=[KeyResult(log.minutes), KeyResult(emissions.factor, analyte="PM")],
    dates=[status.date, log.started],
    interpretations=[*INTERPRETATIONS, *stack_loss.interpretations, *method28.INTERPRETATIONS],
    report_items=certification.items(
        status,
        categories=[series.categories],
        summary=[emissions.rate, stack_loss.efficiency, stack_loss.output],
        carbon_monoxide=[stack_loss.co],
    ),
    workflow=Workflow(
        pages={
            "Job": ["job", "equipment", "preparation"],
            "Run and fuel": ["run"],
            "Analyser checks": ["analysers"],
            "Run log": ["log"],
            "Sampling": ["volume", "rates"],
            "Analysis": ["analysis"],
            "Stack loss": [sheet.key for sheet in (*stack_loss.sheets[::-1], stack_loss.reference_sheet)],
            "Results": ["results", "discussion"],
            "Summary": ["summary"],
        },
        questions=[*heater.questions, limit.standard],
        setup=[lab.name, lab.address, limit, equipment],
        measured=[meter.after],
        supplies=[
            Supply(
                "Meter calibration",
                "meter-calibration",
                {meter.before: "result.factor", meter.date: "calibration.date"},
                meter.source,
            )
        ],
    ),
)
