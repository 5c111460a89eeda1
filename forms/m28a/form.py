from core.declare import Form, Grid, Interpretation, KeyResult, Plot, Sheet, Standing, Workflow
from forms.m28a import INFO
from forms.m28a.air_to_fuel import of_average, of_each_bag
from forms.m28a.exemption import declare_verdict
from forms.m28a.results import determination, fuel, result, runs, status
from forms.m28a.sampling import agreement, average, bags, log, logged, ranges
from forms.m28a.setup import GASES, analyser_limits, analysers, heater, lab, procedure, thresholds
from forms.shared.analysers import analyser_sheet
from forms.shared.flue_gas import M28A
from forms.shared.method28.conditions import Conditions
from forms.shared.run_log import LOG_INTERPRETATION
from forms.shared.validity import checks_on

INTERPRETATIONS = [
    Interpretation(
        "§12.2 to §12.6",
        "The fuel factor uses the adjusted CO2 and O2. The molecular weight and the moles of exhaust gas use the "
        "measured ones, with N2 by difference.",
    ),
    Interpretation(
        "§9.2",
        "Bags that agree are averaged before anything is calculated, and a difference of exactly 0.5 agrees. "
        "Bags that disagree give a result each. With more than two bags, the highest and the lowest are compared.",
    ),
    Interpretation(
        "§9.1.3",
        "A fuel factor outside 1.000 to 1.120 gives a range: the ratio at F_o 1.05, once holding the adjusted CO2 "
        "and once the adjusted O2. CO stays as measured. A range that includes the threshold decides nothing.",
    ),
    LOG_INTERPRETATION,
    Interpretation(
        "Several runs",
        "The method describes one run, at the least air. Of several that count, the lowest air-to-fuel ratio and "
        "the lowest burn rate decide. A result exactly on a threshold is exempt.",
    ),
]

# Method 28's categories and surface temperatures serve its weighted average only.
_firing = fuel.firing
LOADING = Grid(
    _firing.title, _firing.seasoned, _firing.density, _firing.loaded, _firing.coals, _firing.coal_share, _firing.bedded
)

conditions = Conditions(heater, None, fuel, log)

BENCH = [
    Sheet("run", "Run and fuel", status, log.duration, fuel.readings, fuel, LOADING, conditions, conditions.burn_end),
    analyser_sheet(GASES, analysers.span, analyser_limits, M28A.section("8.5.1.2")),
    log.sheet(logged),
    log.timing_sheet(),
    Sheet(
        "flue_gas",
        "Flue gas",
        ranges,
        Plot("Flue gas", "% vol", x=log.elapsed, lines=[logged.co2, logged.o2, logged.co]),
    ),
    Sheet("bags", "Bags", bags, agreement),
]
JOB = Sheet("job", "Job", lab, heater, procedure, analysers, analyser_limits, thresholds, role="details")
standing = Standing(checks_on([JOB, *BENCH]), status)
verdict = declare_verdict(standing)

FORM = Form(
    INFO,
    [
        JOB,
        *BENCH,
        Sheet(
            "ratio",
            "Air-to-fuel ratio",
            average,
            of_average,
            Grid(of_each_bag.title, *of_each_bag.measured, note="The bags disagree, so each gives a result."),
            Grid("Range of each bag's ratio", *of_each_bag.fields[len(of_each_bag.measured) :], across=True),
            result,
            standing.run,
            fuel.plot,
        ),
        Sheet("summary", "Summary", verdict, determination, Grid("Runs", runs, across=True), standing, role="summary"),
    ],
    headline=[determination.low, determination.high, determination.burn_rate, verdict.outcome],
    results=[
        KeyResult(of_average.fuel_factor),
        KeyResult(result.low, determination.low),
        KeyResult(result.high, determination.high),
        KeyResult(fuel.rate, determination.burn_rate),
    ],
    workflow=Workflow(
        pages={
            "Job": ["job"],
            "Run": ["run", "analysers", "bags"],
            "Log": ["log", "timing", "flue_gas"],
            "Result": ["ratio"],
        },
        questions=[heater.type, procedure.analysis],
        setup=[lab.name, lab.address, analysers, thresholds],
    ),
    interpretations=INTERPRETATIONS,
)
