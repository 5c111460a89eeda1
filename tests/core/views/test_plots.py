import numpy as np
import pytest
from matplotlib.backend_bases import MouseEvent
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

from core import declare as d
from core.inputs.state import Cell
from core.jobs.job import Job
from core.views.plots import cell_for, draw_plot
from tests import sample_form as sample

TEMPERATURE = sample.FORM.sheets[2].plots[0]
AVERAGE = sample.FORM.sheets[4].plots[0]


def drawn(job, plot, run=None):
    figure = Figure(figsize=(7, 3))
    FigureCanvasAgg(figure)
    draw_plot(figure, job.calculation, plot, run)
    figure.canvas.draw()
    return figure


def texts(figure):
    return [" ".join(text.get_text().split()) for text in figure.findobj(Text)]


def click(figure, x, y):
    cells = []
    figure.canvas.mpl_connect("pick_event", lambda event: cells.append(cell_for(event)))
    figure.pick(MouseEvent("button_press_event", figure.canvas, *figure.axes[0].transData.transform((x, y)), button=1))
    return cells


def test_an_empty_plot_says_what_it_waits_for():
    job = Job(sample.FORM)
    assert "Nothing to draw yet. Temperature: not entered." in texts(drawn(job, TEMPERATURE, "run1"))
    assert any("Waits for Run 1" in text for text in texts(drawn(job, AVERAGE)))


def test_a_plot_of_a_logs_results_asks_for_the_log():
    plot = d.Plot("Volume", "ft³", lines=[sample.log.rate])
    assert "Nothing to draw yet. Enter or import “Log” first." in texts(drawn(Job(sample.FORM), plot, "run1"))


def test_a_limit_passes_behind_the_figures_on_the_bars():
    axes = drawn(sample.filled_job(), AVERAGE).axes[0]
    assert axes.texts
    assert all(label.get_bbox_patch().get_facecolor() == (1, 1, 1, 1) for label in axes.texts)


def test_a_long_log_is_thinned_but_keeps_its_spike_and_its_gap():
    job = sample.filled_job()
    readings = 70 + np.sin(np.arange(86_400.0))
    readings[12_345], readings[50_000] = 99, np.nan
    job.set_column(sample.log.minute, "run1", np.arange(86_400.0))
    job.set_column(sample.log.temperature, "run1", readings)
    figure = drawn(job, TEMPERATURE, "run1")
    x, y = figure.axes[0].lines[0].get_data()
    assert len(x) < 4000
    assert x[np.isnan(y)].tolist() == [50_000]
    assert click(figure, 12_345, 99) == [Cell(sample.log.temperature, "run1", 12_345)]


def test_a_click_names_the_nearest_point_or_the_bar():
    job = sample.filled_job()
    assert click(drawn(job, TEMPERATURE, "run2"), 18, 84) == [Cell(sample.log.temperature, "run2", 2)]
    job.set(Cell(sample.blanks.wanted, None, 1), False)
    figure = drawn(job, AVERAGE)
    assert [label.get_text() for label in figure.axes[0].get_xticklabels()] == ["Pb", "Zn"]
    assert click(figure, 1, 100) == [Cell(sample.average.mean, None, 2)]


def test_users_text_is_never_mathtext():
    job = sample.filled_job()
    job.rename_run("run1", r"$\oops$é")  # as mathtext this could not be drawn at all
    assert r"$\oops$é" in texts(drawn(job, d.Plot("Lead", "µg", bars=[sample.runs.lead])))
    figure = drawn(job, d.Plot("Each run", "µg/m³", bars=[sample.average.of_run]))
    assert r"Concentration, $\oops$é" in texts(figure)
    assert len({bars[0].get_hatch() for bars in figure.axes[0].containers}) == 2


@pytest.mark.parametrize("name", ["<b>a</b>", "$x$", "=1+1", "Žofie Ñ", "_a"])
def test_a_runs_name_is_drawn_letter_for_letter(name):
    job = sample.filled_job()
    job.rename_run("run1", name)
    for plot in (d.Plot("Lead", "µg", bars=[sample.runs.lead]), d.Plot("Runs", "µg/m³", bars=[sample.average.of_run])):
        shown = [text for text in drawn(job, plot).findobj(Text) if name in text.get_text()]
        assert shown
        assert not any(text.get_parse_math() for text in shown)


def test_a_plot_follows_the_jobs_system_of_units():
    log = d.Table("log", "Log", d.OpenRows("Reading", per_run=False))
    head, degrees = log.add("head", d.Input("p", "Head", "inH2O")), log.add("degrees", d.Input("t", "Water", "°F"))
    limit = d.Table("limit", "Limit").add("least", d.Input("t_min", "Least", "°F", default=122))
    plot = d.Plot("Water", "Temperature, °F", x=head, lines=[degrees], levels=[limit])
    job = Job(d.Form(d.FormInfo("water", "Water", "", 1), [d.Sheet("log", "Log", log, limit.table, plot)]))
    job.set_column(head, None, [1, 2])
    job.set_column(degrees, None, [32, 212])
    job.set_unit_system("SI")
    figure = drawn(job, plot)
    assert {"Temperature, °C", "Head (mmH2O)", "Least: 50.00 °C"} <= {t.replace("₂", "2") for t in texts(figure)}
    assert figure.axes[0].lines[0].get_xydata() == pytest.approx(np.array([[25.4, 0], [50.8, 100]]))
