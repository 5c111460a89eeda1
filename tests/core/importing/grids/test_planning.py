"""From a logger's table to a run log."""

import hashlib

import pytest

from core.errors import FluebookError
from core.importing.grids.joining import Join
from core.jobs.address import find_cell
from tests.core.importing.files import LOG, column, new_job, plan_log, read, warnings
from tests.jobs import get

# A reading each 20 s.
FAST = "Elapsed (s),Scale (lb),Room (F),DGM A (ft3)\n" + "".join(
    f"{20 * n},{10 - n / 4},{60 + n},{100 + 2 * n}\n" for n in range(8)
)


@pytest.fixture
def job():
    return new_job("e2515")


def imported(job, data, *joins, **mapping):
    plan = plan_log(job, data, *joins, **mapping)
    plan.apply(job)
    return warnings(plan.notices)


@pytest.mark.parametrize(
    ("name", "warned"),
    [("run2.csv", True), ("Stove_Run-12.csv", True), ("run01.csv", False), ("rerun2.csv", False), ("2.csv", False)],
)
def test_a_file_named_for_another_run_is_pointed_out(tmp_path, job, name, warned):
    assert ("but it goes into “Run 1”" in imported(job, read(tmp_path, LOG, name))) == warned


def test_a_column_that_an_option_leaves_unused_names_the_option(tmp_path):
    total, rate = (read(tmp_path, f"minute,water_{unit}\n0,5\n1,9\n") for unit in ("gal", "gpm"))
    assert "not used as the job is set up; see “The water meter logs” on Set-up" in imported(new_job("m28whh"), total)
    assert imported(new_job("m28whh"), rate) == ""


def test_columns_are_matched_and_units_converted(tmp_path, job):
    assert imported(job, read(tmp_path, LOG)) == ""
    assert column(job, "log.minute").as_list() == [0, 1, 2, 3]
    assert get(job, "log.scale", row=1) == pytest.approx(6.25 / 0.45359237)
    assert get(job, "tunnel_log.temperature", row=4) == pytest.approx(44.5 * 1.8 + 32)
    assert get(job, "train_a.meter", row=2) == pytest.approx(0.1045 / 0.3048**3)


def test_each_cell_remembers_its_file_and_row(tmp_path, job):
    text = "Title\n" + LOG.replace("\n00:00", "\n\n00:00")
    imported(job, read(tmp_path, text, "run 1.csv"))
    origins = [column(job, "log.scale").origin(row) for row in range(4)]
    assert [row for _, row in origins] == [3, 4, 6, 7]
    assert {(o.file, o.sha256) for o, _ in origins} == {("run 1.csv", hashlib.sha256(text.encode()).hexdigest())}


def test_a_gap_goes_in_as_a_blank_and_is_named(tmp_path, job):
    said = imported(job, read(tmp_path, LOG.replace("6.10", "").replace("5.70", "")))
    assert "filled in on a straight line, in row 2" in said and "“Scale reading” stays empty in row 4" in said
    assert column(job, "log.scale").as_list() == [6.25, None, 5.85]
    assert get(job, "log.scale", row=2) == pytest.approx((6.25 + 5.85) / 2 / 0.45359237)


@pytest.mark.parametrize(
    ("times", "warning"),
    [
        (("21:58:00", "21:59:00", "22:00:00", "22:02:00"), "jumps by more than its usual 60 s in row 5"),
        (("21:58:00", "21:59:00", "00:00:00", "22:01:00", "22:02:00"), "jumps by more than its usual 60 s in rows 4–5"),
        (("21:58:00", "21:59:00", "21:59:00", "22:00:00"), "stands still in row 4"),
        (("21:58:00", "21:59:00", "21:00:00", "21:01:00"), "goes backwards in row 4"),
    ],
)
def test_a_fault_of_the_clock_is_named(tmp_path, job, times, warning):
    assert warning in imported(job, read(tmp_path, "Time,Scale (lb)\n" + "".join(f"{at},5.5\n" for at in times)))


def test_a_missing_unit_is_assumed_aloud_but_never_for_time(tmp_path, job):
    data = read(tmp_path, "Time,Scale\n0,5.5\n30,5.25\n")
    with pytest.raises(FluebookError, match="“Time” names no unit"):
        plan_log(job, data).apply(job)
    assert "assumed: “Scale” in lb" in imported(job, data, units={"log.minute": "s"})
    assert column(job, "log.minute").as_list() == [0, 0.5]


@pytest.mark.parametrize(("headings", "option"), [("Scale (oz),x", "unit"), ("Scale (lb),Weight (lb)", "map")])
def test_a_strange_unit_and_rival_columns_are_asked(tmp_path, job, headings, option):
    plan = plan_log(job, read(tmp_path, f"min,{headings}\n0,5.5,1\n1,5.25,2\n"))
    assert [(each.option, each.subject) for each in plan.questions] == [(option, "log.scale")]


def test_a_shorter_file_leaves_none_of_the_old_rows(tmp_path, job):
    imported(job, read(tmp_path, FAST))
    assert "replace what the grid holds (8 rows)" in imported(job, read(tmp_path, FAST), first_row=3, last_row=4)
    assert column(job, "log.scale").as_list() == [9.75, 9.5]


def test_added_rows_take_the_unit_of_those_above(tmp_path, job):
    imported(job, read(tmp_path, "min,Room (C)\n0,20\n1,21\n"))
    imported(job, read(tmp_path, "min,Room (F)\n2,77\n3,86\n"), append=True)
    assert column(job, "log.room").as_list() == pytest.approx([20, 21, 25, 30])


def test_reducing_averages_readings_and_samples_totals(tmp_path, job):
    imported(job, read(tmp_path, FAST), every=60)
    assert column(job, "log.minute").as_list() == pytest.approx([0, 1, 2, 140 / 60])
    assert column(job, "log.room").as_list() == [60, (61 + 62 + 63) / 3, (64 + 65 + 66) / 3, 67]
    assert column(job, "log.scale").as_list() == [10, 9.25, 8.5, 8.25]
    assert column(job, "train_a.meter").as_list() == [100, 106, 112, 114]
    assert column(job, "log.scale").origin(1)[1] == 5


def test_an_average_names_the_gaps_that_it_passes_over(tmp_path, job):
    said = imported(job, read(tmp_path, FAST.replace(",61,", ",,")), every=60)
    assert get(job, "log.room", row=2) == 62.5
    assert "“Room (F)” has no value in row 3 of the file" in said


def test_a_log_whose_time_goes_back_is_not_reduced(tmp_path, job):
    plan = plan_log(job, read(tmp_path, FAST.replace("\n80,", "\n8,")), every=60)
    assert not plan.is_ready and "goes backwards in row 6" in plan.problems[0]


ROOM = "Time,Room (F)\n23:59:00,70\n00:00:00,71\n00:01:00,72\n00:02:00,73\n"
# Each 20 s, from before the log starts until before it ends.
SCALE = "Stamp;Weight (lb)\n" + "".join(
    f"2026-03-{at};{9 - n},5\n"
    for n, at in enumerate(
        ("14 23:58:42", "14 23:59:02", "14 23:59:22", "14 23:59:42", "15 00:00:02", "15 00:00:22", "15 00:00:42",
         "15 00:01:02")
    )
)  # fmt: skip


@pytest.mark.parametrize("offset", [0, 7, -2])
def test_a_second_file_adds_its_own_rows_by_its_clock(tmp_path, job, offset):
    imported(job, read(tmp_path, ROOM), Join(read(tmp_path, SCALE, "scale.txt"), offset))
    # The scale falls by 1 lb each 20 s, from 9.5 lb at 18 s before the log starts.
    read_at = [20 * n - 18 + offset for n in range(8)]
    seconds = sorted({0, 60, 120, 180, *(at for at in read_at if at > 0)})
    assert column(job, "log.minute").as_list() == pytest.approx([at / 60 for at in seconds])
    for row, at in enumerate(seconds, 1):
        assert (column(job, "log.room").get(row - 1) is not None) == (at % 60 == 0)
        if at in (0, *read_at):
            assert get(job, "log.scale", row=row) == pytest.approx(9.5 - (at - read_at[0]) / 20)
    assert column(job, "log.scale").origin(0)[0].file == "scale.txt"


def test_jitter_makes_no_rows_and_a_dropped_reading_stays_blank(tmp_path, job):
    stamps = {"23:58:59.996": 9, "00:00:00.004": 8, "00:02:00.013": 6}
    scale = read(tmp_path, "Time,Weight (lb)\n" + "".join(f"{at},{lb}\n" for at, lb in stamps.items()), "scale.txt")
    imported(job, read(tmp_path, ROOM), Join(scale))
    assert [column(job, key).as_list() for key in ("log.minute", "log.scale")] == [[0, 1, 2, 3], [9, 8, None, 6]]


def test_joined_files_are_reduced_together(tmp_path, job):
    imported(job, read(tmp_path, ROOM), Join(read(tmp_path, SCALE, "scale.txt")), every=120)
    assert column(job, "log.room").as_list() == [70, 71.5, 73]
    assert [get(job, "log.scale", row=row) for row in (1, 2)] == pytest.approx([9.5 - 18 / 20, 9.5 - 138 / 20])


def test_a_file_joins_the_log_that_the_grid_holds(tmp_path, job):
    imported(job, read(tmp_path, ROOM))
    job.set_note(find_cell(job, "log.room", 1, 3), "door open")
    scale = read(tmp_path, "Elapsed (s),Weight (lb)\n0,9.5\n90,9\n120,8.5\n210,8\n", "scale.txt")
    assert [offer.option for offer in plan_log(job, scale).offers] == ["merge"]
    imported(job, scale, merge="yes", offset=-30)
    assert column(job, "log.minute").as_list() == [0, 1, 1.5, 2, 3]
    assert column(job, "log.room").as_list() == [70, 71, None, 72, 73]
    assert column(job, "log.scale").as_list() == ["=9.5+(9-9.5)*30/90", 9, 8.5, None, 8]
    assert column(job, "log.room").notes == {3: "door open"}


def test_replaced_values_are_named(tmp_path, job):
    imported(job, read(tmp_path, ROOM))
    plan = plan_log(job, read(tmp_path, ROOM.replace("72", "75")))
    assert len(plan.replaced) == 1 and plan.replaced[0].endswith("1 value: row 3, 72 by 75")


def test_files_without_a_common_clock_are_joined_at_their_start(tmp_path, job):
    scale = read(tmp_path, "Elapsed (s),Weight (lb)\n0,9.5\n60,9\n120,8.5\n180,8\n", "scale.txt")
    assert "share no clock" in imported(job, read(tmp_path, ROOM), Join(scale))
    assert column(job, "log.scale").as_list() == [9.5, 9, 8.5, 8]


def test_clocks_that_never_meet_are_refused(tmp_path, job):
    plan = plan_log(job, read(tmp_path, ROOM), Join(read(tmp_path, SCALE, "scale.txt"), 3600))
    assert not plan.is_ready and "give the difference of their clocks" in plan.problems[0]
