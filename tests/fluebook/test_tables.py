"""Results for other systems, and DataFrames in and out."""

import csv

import pandas
import pytest
from pytest import approx

import fluebook
from fluebook.cli import main

COLUMNS = ["job", "run", "analyte", "quantity", "value", "unit", "detection_flag", "qualifier", "limit", "verdict"]


@pytest.fixture
def job():
    return fluebook.example("m29")


def rows(job, **wanted):
    frame = job.results_table()
    for name, value in wanted.items():
        frame = frame[frame[name] == value]
    return frame


def test_the_file_is_the_frame_at_full_precision(job, tmp_path):
    job.save(tmp_path / "job.fluebook")
    assert main(["export", str(tmp_path / "job.fluebook"), str(tmp_path / "results.csv")]) == 0
    numbers = dict.fromkeys(("value", "limit"), lambda text: float(text or "nan"))
    read = pandas.read_csv(tmp_path / "results.csv", converters=numbers, keep_default_na=False)
    assert list(read.columns) == COLUMNS
    pandas.testing.assert_frame_equal(read, job.results_table(), check_exact=True)
    assert not read.duplicated(["run", "analyte", "quantity", "unit"]).any()


def test_the_command_shows_a_signed_job_in_si_and_changes_nothing(tmp_path, capsys):
    job = fluebook.example("meter-calibration")
    job.sign_off("Reviewer")
    job.save(tmp_path / "job.fluebook")
    assert main(["calc", str(tmp_path / "job.fluebook"), "--units", "si"]) == 0
    told = capsys.readouterr().out
    assert all(
        text in told for text in (f"{job.get('result.orifice') * 25.4:.2f}", "mmH2O", "Reviewer", job.fingerprint)
    )
    assert fluebook.open(tmp_path / "job.fluebook").unit_system == "US"


def test_a_limit_and_its_verdict_stand_beside_the_average(job):
    lead = rows(job, analyte="Pb", unit="lb/MMBtu")
    assert list(lead.run) == ["Run 1", "Run 2", "Run 3", ""]
    assert lead.value.iloc[-1] == approx(4.566953e-05)  # of the simulated programme
    assert (list(lead.verdict), lead.limit.iloc[-1]) == (["", "", "", "Meets"], 0.00056)
    assert set(rows(job, analyte="Be", quantity="Mass").detection_flag) == {"BDL"}


def test_a_reservation_and_a_run_left_out_are_not_lost(job):
    job.set("equipment.nozzle_2", None)
    assert rows(job, analyte="Pb", unit="lb/MMBtu", run="").verdict.item() == "Meets, with reservations"
    job.set("run.included", False, run=2)
    assert set(rows(job, run="Run 2").verdict) == {"Left out"}


def test_two_limits_on_one_result_are_two_rows(job):
    for key, value in {"pollutant": "Pb", "unit": "lb_mmbtu", "limit": 0.00004}.items():
        job.set(f"limits.{key}", value, row=6)
    judged = rows(job, analyte="Pb", unit="lb/MMBtu", run="")
    assert dict(zip(judged.limit, judged.verdict, strict=True)) == {0.00056: "Meets", 0.00004: "Does not meet"}


def test_a_qualifier_follows_its_result_into_sums_and_averages(job):
    job.set("front.reading", "0.0324 J", run=1, row="Cd")
    job.set("mercury.reading", "0.2 B", run=3, row="3B")
    qualified = rows(job, quantity="Mass").query("qualifier != ''")
    assert set(zip(qualified.run, qualified.analyte, qualified.qualifier, strict=True)) == {
        *((run, analyte, "J") for run in ("Run 1", "") for analyte in ("Cd", "Sum A")),
        *((run, "Hg", "B") for run in ("Run 3", "")),
    }


def test_a_missing_result_is_empty_and_never_zero(job):
    job.set("front.reading", None, run=1, row="Pb")
    assert list(rows(job, analyte="Pb", quantity="Mass").value.isna()) == [True, False, False, True]


def test_in_si_a_limit_keeps_the_permits_unit(job):
    job.set("limits.unit", "lb_hr", row=1)
    job.set("limits.limit", 0.02, row=1)
    job.set_unit_system("SI")
    rates = rows(job, analyte="Pb", quantity="Emission rate", run="").set_index("unit")
    assert dict(rates.value) == approx({"lb/hr": 0.015572075, "kg/hr": 0.015572075 * 0.45359237})
    assert dict(rates.verdict) == {"lb/hr": "Meets", "kg/hr": ""}


@pytest.mark.parametrize("name", ["=1+1", "+SUM(A1)", "-2", "@cmd"])
def test_a_users_text_is_no_formula(tmp_path, name):
    job = fluebook.example("m5f")
    job.set("lab.name", f'{name}, "quoted"\nand on')
    job.add_run(name)
    job.export(tmp_path / "results.csv")
    with (tmp_path / "results.csv").open(encoding="utf-8-sig", newline="") as file:
        read = list(csv.DictReader(file))
    assert {row["run"] for row in read} == {"Run 1", f"'{name}", ""}
    assert {row["job"] for row in read} == {f'\'{name}, "quoted" and on, SIM-M5F'}
    assert name in set(job.results_table().run)


@pytest.mark.parametrize("method", fluebook.methods())
def test_every_method_gives_its_results_and_verdicts(method):
    job = fluebook.example(method)
    frame = job.results_table()
    assert frame.value.notna().any()
    assert (frame.verdict != "").any() == bool(job._job.form.verdicts)


def test_a_table_goes_back_as_it_came(job):
    frame = job.table("traverse.minute", run=1)
    job.set_table(frame, run=2)
    assert (
        job.table("traverse.minute", run=2)
        .filter(like="traverse.velocity")
        .equals(frame.filter(like="traverse.velocity"))
    )


def test_a_frame_that_goes_back_keeps_the_marks_that_it_cannot_hold(job):
    job.set("front.reading", "<0.002", run=1, row="Cd")
    frame = job.table("front.reading", run=1)[["front.reading"]]
    frame.loc["Pb"] = 0.4
    job.set_table(frame, run=1)
    assert [job.entered("front.reading", 1, metal) for metal in ("Cd", "Pb")] == ["<0.002", 0.4]


def test_a_frame_with_its_own_names_and_units_and_a_gap(job):
    frame = pandas.DataFrame({"Ts": pandas.array([100, None, 150], "Int64"), "remark": list("abc")})
    job.set_table(frame, run=1, columns={"Ts": "traverse.stack"}, units={"traverse.stack": "°C"})
    assert [job.get("traverse.stack", 1, row) for row in (1, 2, 3, 4)] == [212, None, 302, None]


def test_fixed_rows_go_by_the_index_and_the_others_stay(job):
    job.set_table(pandas.DataFrame({"front.reading": [400]}, index=["Pb"]), run=1, units={"front.reading": "µg/L"})
    assert [job.get("front.reading", 1, metal) for metal in ("Pb", "Cd")] == approx([0.4, 0.0324])


@pytest.mark.parametrize("as_index", [True, False])
def test_clock_times_become_a_logs_minutes(as_index):
    job = fluebook.new("m5g")
    form = job._job.form
    clock = next(field for field in form.entries if getattr(field, "logged", "") == "elapsed")
    other = next(field for field in form.entries_on[clock.rows] if field is not clock)
    times = pandas.to_datetime(["2026-03-01 23:50:00", "2026-03-02 00:00:00", "2026-03-02 00:10:30"])
    frame = pandas.DataFrame({other.key: [3.0, 2.0, 1.0]}, index=times)
    job.set_table(frame if as_index else frame.reset_index(names=clock.key), run=1)
    assert [job.get(clock.key, 1, row) for row in (1, 2, 3)] == [0, 10, 20.5]


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ({"traverse.stack": [1], "nonsense": [2]}, {}, "nonsense"),
        ({"traverse.stack": [1], "impingers.final": [2]}, {}, "one table"),
        (
            {"traverse.orifice": [1], "traverse.stack": [2]},
            {"units": {"traverse.stack": "kg"}},
            "cannot be entered in kg",
        ),
        ({"traverse.stack": [1]}, {"units": {"traverse.orifice": "Pa"}}, "no input column"),
        ({"front.reading": [1]}, {}, "index must name rows"),
    ],
)
def test_a_frame_that_does_not_fit_changes_nothing(job, columns, options, message):
    before = job.fingerprint
    with pytest.raises(fluebook.FluebookError, match=message):
        job.set_table(pandas.DataFrame(columns), run=1, **options)
    assert job.fingerprint == before
