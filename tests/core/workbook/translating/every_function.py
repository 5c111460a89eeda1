"""A made-up form with a formula for each operator and function of the core, and random jobs of it."""

import random

from core import declare as d
from core.jobs.job import Job
from core.model.functions import mentions, weighted_mean


@d.equation("Made up", "y")
def printed(x):
    return d.empirical(d.quantity(2, "g") * x, "")


ROWS = d.OpenRows("Row", per_run=True)
KINDS = d.FixedRows("Kind", ["p", "q", "r"])


class Given(d.Table):
    a = d.Input("a", "First")
    b = d.Input("b", "Second")
    n = d.Input("n", "Whole", whole=True, at_least=0)
    rising = d.Input("t", "Rising")
    reading = d.Reading("c", "Reading", "", at_least=0)
    length = d.Input("l", "Length", "in")
    day = d.Date("Day")
    flag = d.YesNo("Flag")
    pick = d.Choice("Pick", {"x": "Ex", "y": "Why", "z": "Zed"})
    name = d.Text("Name")
    sparse = d.Input("s", "Sparse", along=rising)
    weight = d.Input("w", "Weight", at_least=0)


given = Given("given", "Given", ROWS)
a, b, n, flag, pick = given.a, given.b, given.n, given.flag, given.pick


def table(key, rows, expressions, **options):
    fields = {name: d.Formula(name, name, "", expression) for name, expression in expressions.items()}
    return type(key, (d.Table,), fields)(key, key, rows, **options)


each = table(
    "each",
    ROWS,
    {
        "sum": d.add(a, b, 1),
        "difference": a - (b - n),
        "product": a * (b + 2),
        "quotient": a / b / (n * 2),
        "power": a**b,
        "negative_square": -(a**2) + (-b) ** 2,
        "size": abs(a),
        "root": d.sqrt(a),
        "exponential": d.exp(a / 50),
        "natural": d.ln(a),
        "decimal": d.log10(b),
        "floor": d.floor(a * 10),
        "lesser": d.lesser(a, b, 3),
        "greater": d.greater(a, b),
        "student": d.student_t(0.05, n),
        "later": d.add_months(given.day, n),
        "circle": d.PI * given.length,
        "metres": d.convert(given.length, "in", "m"),
        "below": a < b,
        "at_most": a - b <= 0.2,
        "above": a > b,
        "at_least": a - b >= 0.2,
        "equal": (a - b).equals(0.2),
        "within": d.between(a, -1, b),
        "logic": (flag & (a > 0)) | ~(b > 0),
        "joined": d.join(given.name, " no. ", n),
        "chosen": d.when(flag, a, b),
        "nested": 1 + d.when(a > 0, d.when(flag, b), 2),
        "first": d.first_of((a > 1, "high"), (b > 1, "middle"), otherwise=d.empty("neither is high")),
        "cases": d.cases(pick, {"x": a, "y": b, "z": 7}),
        "entered": d.entered(a),
        "known": d.known(n),
        "fallback": d.entered_or(a, b),
        "halved": d.when(given.reading.is_below, given.reading / 2, given.reading),
        "step": d.following(a) - d.previous(a),
        "so_far": d.running_total(a),
        "lowest_so_far": d.running_minimum(a),
        "highest_so_far": d.running_maximum(b),
        "number": d.row_number(),
        "pointed": d.at(b, n),
        "position": d.position(pick, "Why"),
        "looked_up": d.lookup(a, n, d.row_number()),
        "searched": d.last_row_at_most(given.rising, a),
        "rounded": d.round_to(a, 1),
        "mentioned": mentions(given.name, "b"),
        "printed": d.because("Since", printed(a)),
        "filled": 2 * given.sparse,
        "gated": d.greater(d.when(a > 0, b), 0),
        "alike": d.total(a, where=pick.equals(pick)),
    },
)


class Checks(d.Table):
    ordered = d.Check("Ordered", a / b <= 1, applies=flag, cite="Made up", consequence="None.")
    has_failed = d.Formula("", "Has failed", "", d.has_outcome(ordered, d.Outcome.FAIL))
    is_open = d.Formula("", "Is open", "", d.has_outcome(ordered, d.Outcome.NOT_EVALUATED))
    as_flag = d.Formula("", "As a flag", "", d.when(ordered, 1, 2))


checks = Checks("checks", "Checks", ROWS)
STATISTICS = (d.total, d.mean, d.minimum, d.maximum, d.stdev)
whole = table(
    "whole",
    d.ONE_ROW,
    {
        **{f"{statistic.__name__}_all": statistic(a) for statistic in STATISTICS},
        **{f"{statistic.__name__}_flagged": statistic(b, where=flag) for statistic in STATISTICS},
        **{f"{statistic.__name__}_some": statistic(b, where=~flag & pick.is_("x")) for statistic in STATISTICS},
        "weighted": weighted_mean(a, given.weight),
        "longest": d.longest_gap(given.sparse),
        "usual": d.usual_gap(given.sparse),
        "count": d.count(flag),
        "first_row": d.first_row(flag),
        "row_count": d.row_count(a),
        "failed": d.tally(d.Outcome.FAIL, checks.ordered),
        "open": d.tally(d.Outcome.NOT_EVALUATED, checks.ordered),
    },
    per_run=True,
)
over_runs = d.total_over_runs(whole.total_all, whole.count > 0)
kinds = table("kinds", KINDS, {"by_row": d.by_row({"p": over_runs, "q": 2}), "label": d.row_label()})

SHEETS = [d.Sheet("given", "Given", given, each, checks, whole), d.Sheet("kinds", "Kinds", kinds)]
FORM = d.Form(d.FormInfo("functions", "Every function", "For tests", 0), SHEETS, runs=2)


def random_job(seed):
    """The first run is complete. The second has blanks, typos and impossible values."""
    chance, job = random.Random(seed), Job(FORM)

    def number():
        # 120.3 − 120.1 is not 0.2 in binary, and must count as 0.2.
        return chance.choice(
            [0, 1, -1, 2, 0.3, 0.1, 120.3, 120.1, *(round(chance.uniform(-9, 9), 3) for _ in range(8))]
        )

    makers = {
        a: number,
        b: number,
        n: lambda: chance.randrange(9),
        given.reading: lambda: chance.choice(["<0.2", 0.35, 0]),
        given.length: lambda: chance.choice([number(), "=2*1.5"]),
        given.sparse: lambda: chance.choice([number(), number(), None]),
        given.weight: lambda: chance.choice([0, 1, 2.5]),
        given.day: lambda: chance.choice(["2024-01-31", "2024-02-29", "2025-08-31", "2026-03-14"]),
        flag: lambda: chance.random() < 0.5,
        pick: lambda: chance.choice("xxyz"),
        given.name: lambda: chance.choice(["Zoë", "=1+1", "5", 'a "b"']),
    }
    for run, spoiled in zip(job.state.run_ids, (0, 0.12), strict=True):
        job.set_column(given.rising, run, sorted(number() for _ in range(8)))
        for field, make in makers.items():
            values = [
                chance.choice([None, None, "1..2", -3]) if chance.random() < spoiled else make() for _ in range(8)
            ]
            job.set_column(field, run, [str(value) if value == -3 else value for value in values])
        job.set_unit(given.length, run, chance.choice(["in", "cm"]))
        job.set_column(a, run, [120.3])
        job.set_column(b, run, [120.1])
    return job
