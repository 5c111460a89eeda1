"""A small made-up form that uses every kind of declaration, for testing the code that knows no method."""

from core import declare as d
from core.jobs.address import find_cell
from core.jobs.job import Job

TEXT = d.Source("Sample method")
METALS = d.FixedRows("Metal", ["Pb", "Cd", "Zn"])
LOG = d.OpenRows("Reading", per_run=True, log=True)
LEAKS = d.OpenRows("Leak check", per_run=True, at_least=0)


class Setup(d.Table):
    site = d.Text("Site")
    day = d.Date("Day of the test", optional=True)
    non_detects = d.Choice(
        "A non-detect counts as", {"limit": "Its limit", "half": "Half"}, default="limit", option=True
    )
    factor = d.Constant("K", "Made-up factor", "", 2.5, cite=TEXT.section("1"), unconfirmed=True)
    cube = d.Constant("K_3", "Cubic metres in a cubic foot", "", 0.028316846592, cite="Exact")


class Blanks(d.Table):
    wanted = d.YesNo("Analysed", default=True)
    mass = d.Input("M_b", "Blank", "µg", default=0, at_least=0, applies=wanted)


class Status(d.Table):
    included = d.YesNo("Counts in the results", default=True)
    sample_id = d.Text("Sample ID", optional=True)
    volume = d.Input("V", "Solution volume", "ml", above=0, tolerance=d.Tolerance(0.5))
    start = d.Input("i_0", "Start row", default=1, at_least=1, row_of=LOG)


setup = Setup("setup", "Set-up")
blanks = Blanks("blanks", "Blanks", METALS)
status = Status("status", "Run", per_run=True)


class Log(d.Table):
    minute = d.Input("t", "Elapsed time", "min", aliases=["minute"], logged="elapsed")
    meter = d.Input(
        "V_m", "Meter reading", "ft³", at_least=0, decimals=3, tolerance=d.Tolerance(percent=1), logged="sampled"
    )
    temperature = d.Input("T", "Temperature", "°F")
    number = d.Formula("i", "Row", "", d.row_number())
    in_run = d.Formula("", "In the run", "", number >= status.start)
    step = d.Formula("ΔV", "Volume in the interval", "ft³", d.when(number > status.start, meter - d.previous(meter), 0))
    so_far = d.Formula("ΣV", "Volume so far", "ft³", d.running_total(step))
    rate = d.Formula("q", "Rate", "cfm", step / (minute - d.previous(minute)))
    cool = d.Check("At most 90 °F", temperature <= 90, applies=in_run, cite=TEXT.section("2"), consequence="Void.")


class Leaks(d.Table):
    rate = d.Input("L", "Leak rate", "cfm", at_least=0)


log = Log("log", "Log", LOG)
leaks = Leaks("leaks", "Leak checks", LEAKS)


class Gas(d.Table):
    volume = d.Formula("V_g", "Gas volume", "ft³", d.total(log.step) - d.total(leaks.rate), decimals=3)
    mean_temperature = d.Formula("T_avg", "Mean temperature", "°F", d.mean(log.temperature, where=log.in_run))
    hottest = d.Formula("T_max", "Highest temperature", "°F", d.maximum(log.temperature, where=log.in_run))
    first_minute = d.Formula("t_0", "Start", "min", d.at(log.minute, status.start))
    enough = d.Check(
        "Gas volume",
        d.between(volume, 1, 100),
        weight=d.WARNING,
        cite=TEXT.section("3"),
        consequence="Explain it.",
    )
    failures = d.Formula("n_f", "Failed checks", "", d.tally(d.Outcome.FAIL, log.cool))


gas = Gas("gas", "Gas", per_run=True)


class Metals(d.Table):
    reading = d.Reading("C", "Reading", "µg/ml", at_least=0)
    dilution = d.Input("F_d", "Dilution factor", default=1, at_least=1)
    below = d.Formula("", "Non-detect", "", reading.is_below)
    share = d.Formula("s", "Share", "", d.when(below, d.cases(setup.non_detects, {"limit": 1, "half": 0.5}), 1))
    mass = d.Formula(
        "M",
        "Mass",
        "µg",
        share * reading * dilution * status.volume - blanks.mass,
        less_than=below,
        cite=TEXT.eq(1),
    )
    concentration = d.Formula("C_s", "Concentration", "µg/m³", mass / (gas.volume * setup.cube), cite=TEXT.eq(2))


metals = Metals("metals", "Metals", METALS, per_run=True, applies=blanks.wanted)


class Runs(d.Table):
    name = d.Formula("", "Name", "", d.row_label())
    included = d.Formula("", "Counts", "", status.included)
    lead = d.Formula("M_Pb", "Lead", "µg", metals.mass.row("Pb") * setup.factor)


runs = Runs("runs", "Runs", d.RUNS)


class Average(d.Table):
    of_run = d.Formula("C_s", "Concentration", "µg/m³", metals.concentration, each_run=True)
    mean = d.Formula("C_avg", "Average", "µg/m³", d.total_over_runs(of_run, status.included) / d.count(runs.included))
    limit = d.Input("C_lim", "Limit", "µg/m³", above=0, optional=True)
    verdict = d.Formula(
        "", "Verdict", "", d.when(mean <= limit, "Meets", "Exceeds"),
        verdicts={"Meets": d.Outcome.PASS, "Exceeds": d.Outcome.FAIL},
    )  # fmt: skip


average = Average("average", "Average", METALS, applies=blanks.wanted)

FORM = d.Form(
    d.FormInfo("sample", "Sample method", "For tests", 0),
    [
        d.Sheet("job", "Job", setup, blanks, role="details"),
        d.Sheet("field", "Field data", status, leaks, gas),
        d.Sheet(
            "log",
            "Log",
            log,
            d.Plot("Temperature", "°F", x=log.minute, lines=[log.temperature], levels=[gas.hottest]),
        ),
        d.Sheet("metals", "Metals", metals),
        d.Sheet(
            "summary",
            "Summary",
            d.Grid("Runs", runs, across=True),
            average,
            d.Plot("Average", "µg/m³", bars=[average.mean]),
            role="summary",
        ),
    ],
    headline=[average.mean],
    interpretations=[d.Interpretation("§2", "The limit includes its end point.")],
    runs=2,
)


def find_form(key):
    assert key == FORM.key
    return FORM


def filled_job():
    job = Job(FORM)
    job.set(find_cell(job, "setup.site"), "Simulated site")
    for number, run in enumerate(job.state.run_ids, 1):
        job.set(find_cell(job, "status.volume", number), 300)
        job.set_column(log.minute, run, [0, 10, 20, 30])
        job.set_column(log.meter, run, [100, 105, 110.5, 115 + number])
        job.set_column(log.temperature, run, [70, 80, 85, 89 + number])
        job.set_column(metals.reading, run, [0.2 * number, "<0.001", 1.5])
    return job
