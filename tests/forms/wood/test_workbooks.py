"""LibreOffice agrees on the ways of testing that the examples do not show."""

from core.views.charts import chart_of
from tests import libreoffice
from tests.forms.wood.stoves import Stove
from tests.forms.wood.test_verdicts import own_rule
from tests.workbooks import exported

pytestmark = libreoffice.needs_libreoffice


def awkward_cord_wood():
    """Uneven rows, trains read at every second one, and a leak check during the run."""
    stove = own_rule("cord", (2, 1), (1, 2, 2, 2)).update({"limit.standard": "2020_cord"})
    for run in stove.job.runs[1:3]:
        stove.job.remove_run(run.id)
    stove.steady([0, 2, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60.02, 64, 68, 73], a=0.15, b=0.15, c=0.15)
    stove.update({"tunnel_log.temperature": [90 + row for row in range(17)]})
    meter = [
        x + 0.1 * (row > 8) if row % 2 == 0 else None for row, x in enumerate(stove.column("train_b.meter").tolist())
    ]
    check = {"train": "B", "before": meter[8], "after": meter[8] + 0.1, "leak": 0.001}
    return stove.update({"train_b.meter": meter} | {f"leaks_during.{name}@1": x for name, x in check.items()})


def controller_and_equal_burn_rates():
    stove = Stove("m5g", {"meter_kind.kind": "rate", "meter_kind.reference": 70, "moisture.piece": [1, 1, 1, 2]})
    for run in stove.job.runs[1:]:
        stove.job.remove_run(run.id)
    stove.update({"train_a.flow": [0.5] * 42})
    return stove.copy_run({"containers.final@1": 730}).copy_run({"run.included": False})


def test_a_train_that_is_no_longer_used_is_not_plotted():
    job = Stove("e2515", {"pm_options.first_hour": "change"}).job
    (plot,) = (plot for sheet in job.form.sheets for plot in sheet.plots if plot.title.startswith("Tunnel, filter"))
    drawn = {series.field.key for series in chart_of(job.calculation, plot, job.runs[0].id).series}
    assert drawn == {"tunnel_log.temperature", "train_a.filter", "train_b.filter", "log.room"}


def test_libreoffice_agrees_in_every_cell(tmp_path):
    stoves = [awkward_cord_wood(), controller_and_equal_burn_rates()]
    assert all(stove["emissions.rate"] for stove in stoves)
    books = [exported(stove.job, tmp_path / f"{number}.xlsx") for number, stove in enumerate(stoves)]
    for ours, again in zip(books, libreoffice.recalculated(books, tmp_path), strict=True):
        assert libreoffice.disagreements(ours, again) == []
