"""A small made-up form with a verdict: the mean of the runs' results against a limit."""

from core import declare as d
from core.jobs.job import Job
from forms.shared.details import RunStatus
from tests.jobs import put

TEXT = d.Source("Sample method")
TRAINS = d.FixedRows("Train", {"a": "Train A", "b": "Train B"})


class Setup(d.Table):
    limit = d.Input("L", "Limit", "g/hr", above=0)
    fuel = d.Choice("Fuel", {"oak": "Oak", "coal": "Coal"}, default="oak")
    audited = d.YesNo("The balance was audited", default=True)
    drift = d.Input("d", "Balance drift", "mg", applies=audited)
    wood = d.Check(
        "The fuel is wood", fuel.is_("oak"), weight=d.LIMIT, says="The limit is for wood", cite=TEXT.section("1"),
        consequence="Choose another limit.",
    )  # fmt: skip
    audit = d.Check("The balance is audited", audited, evidence=True, cite=TEXT.section("2"), consequence="Audit it.")
    steady = d.Check("It is steady", abs(drift) <= 0.5, applies=audited, cite=TEXT.section("2"), consequence="Mend it.")


class Sampling(d.Table):
    rate = d.Input("E", "Emission rate", "g/hr", plausible=(0.1, 50))
    oxygen = d.Input("O_2", "Oxygen", "% vol", plausible=(3, 20), optional=True)
    stack = d.Input("D", "Stack diameter", "in", plausible=(12, 400), optional=True)
    room = d.Input("T", "Room temperature", "°F", optional=True)
    mild = d.Check("The room is mild", room <= 90, added=True, cite=TEXT.section("3"), consequence="Cool it.")
    label = d.Text("Sample label", optional=True)
    real = d.Check("It is not negative", rate >= 0, weight=d.IMPOSSIBLE, cite=TEXT.section("3"), consequence="Reweigh.")
    labelled = d.Check(
        "The sample is labelled", d.entered(label), weight=d.PAPERWORK, cite=TEXT.section("4"), consequence="Label it."
    )


class Leaks(d.Table):
    rate = d.Input("L_p", "Leak rate", "cfm", at_least=0, optional=True)
    tight = d.Check("The train is tight", rate <= 0.02, weight=d.VOIDS, cite=TEXT.section("5"), consequence="Repeat.")


setup = Setup("setup", "Set-up")
status = RunStatus(TEXT.section("6"))
sampling = Sampling("sampling", "Sampling", per_run=True)
leaks = Leaks("leaks", "Leak checks", TRAINS, per_run=True)
rounding = d.Rounding()
standing = d.Standing(
    (field for table in (setup, status, sampling, leaks) for field in table.fields if isinstance(field, d.Check)),
    status,
)


class Average(d.Table):
    runs = d.Formula("n", "Runs that count", "", d.total_over_runs(1, where=standing.used))
    rate = d.Formula("E_avg", "Mean rate", "g/hr", d.total_over_runs(sampling.rate, where=standing.used) / runs)


average = Average("average", "Average")
verdict = d.Verdict(
    "verdict",
    "Verdict",
    standing,
    cite=TEXT.section("7"),
    subject="Particulate",
    result=average.rate,
    limit=setup.limit,
    of_run=sampling.rate,
    conditions=[setup.wood],
    rounding=rounding,
    reservations={
        "few": d.Reservation(
            "Under two runs", average.runs < 2, effect=d.Effect.BLOCKS,
            says="Only {n:run counts|runs count}; 2 are required", shows={"n": average.runs},
        )
    },
)  # fmt: skip
verdict.add("text", verdict.in_words(meets="Pass", fails="Fail"))

FORM = d.Form(
    d.FormInfo("judged", "Judged", "A made-up form", 99),
    [
        d.Sheet("setup", "Set-up", setup, rounding),
        d.Sheet("run", "Run", status, sampling),
        d.Sheet("leaks", "Leak checks", leaks, standing.run),
        d.Sheet("summary", "Summary", verdict, average, standing, role="summary"),
    ],
    headline=[average.rate, verdict.outcome],
    results=[d.KeyResult(sampling.rate, average.rate)],
    runs=3,
)


def judged_job(rates=(3.0, 4.0, 5.0), limit=4.1):
    job = Job(FORM)
    put(job, "setup.limit", limit)
    put(job, "setup.drift", 0.1)
    for run, rate in enumerate(rates, 1):
        for key, value in {
            "sampling.rate": rate,
            "sampling.label": "S",
            "sampling.room": 70,
            "run.date": f"2026-03-0{run}",
        }.items():
            put(job, key, value, run)
        for train in TRAINS.keys:
            put(job, "leaks.rate", 0.005, run, train)
    return job
