"""The pages of both forms, what a new job asks, and what need not be typed twice."""

from collections.abc import Sequence

from core.declare import Sheet, Supply, Workflow
from core.model.fields import Entry
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.rating.limits import Limits
from forms.shared.hydronic.rating.plan import Plan
from forms.shared.hydronic.run.record import RunRecord

_PAGES = {
    "Job": ["job", "options"],
    "Tunnel and trains": ["equipment", "calibration"],
    "Set-up and fuel": ["setup", "fuel"],
    "Before the run": ["tare", "traverse", "conditions", "pretest", "storage"],
    "Run log": ["log", "timing", "burned", "heat_rows", "stack_loss_rows", "averages"],
    "Operation": ["operation"],
    "Sampling": ["flow", "rates", "trains", "room", "final", "particulate"],
    "Results of the runs": ["heat", "stack_loss", "results", "plots"],
    "Series": ["standing", "series"],
    "Rating": ["rating", "tables"],
    "Report text": ["report", "discussion"],
}
_FROM_E2515 = ("total", "flow", "first_hour")


def workflow(bench: Bench, run: RunRecord, plan: Plan, limits: Limits, sheets: Sequence[Sheet]) -> Workflow:
    particulate, conditions, present = run.particulate, bench.conditions, {sheet.key for sheet in sheets}
    entered = particulate.entered
    assert entered is not None
    results: dict[Entry, str | tuple[str, str]] = {getattr(entered, name): f"pm.{name}" for name in _FROM_E2515}
    return Workflow(
        pages={title: [key for key in keys if key in present] for title, keys in _PAGES.items()},
        questions=[plan.categories, particulate.source, particulate.options.first_hour, particulate.meter_kind],
        setup=[
            bench.lab.name, bench.lab.address, bench.instruments, limits, *particulate.job_sheets,
            conditions.flow_meter, conditions.difference, conditions.tunnel_co, run.stack_loss.source,
            *particulate.setup_of_run,
        ],
        supplies=[
            particulate.meter_supply,
            Supply("Particulate results", "e2515", results, entered.source, {particulate.source: "entered"}),
        ],
    )  # fmt: skip
