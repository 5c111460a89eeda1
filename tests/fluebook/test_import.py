import json

import pytest

import forms
from core.documents import open_job
from core.folders import user_folder
from core.storage.job_file import save_job
from fluebook.cli import main
from tests.core.importing.files import CAMPBELL, DELIVERABLE, LOG, MASSHUNTER, SHAPES_FOLDER, column, new_job, write
from tests.jobs import get

CRYPTIC = "t,ch1,ch2\n0,6.25,20.5\n30,6.1,21.5\n60,5.85,22.5\n"
MAPPED = ["--map", "log.scale=ch1", "--map", "room=CH2", "--unit", "log.scale=kg", "--unit", "minute=s"]


@pytest.fixture
def run(capsys):
    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        printed = capsys.readouterr()
        return status, printed.out + printed.err

    return run


def saved(folder, key, runs=1):
    save_job(new_job(key, runs), folder / "job.fluebook")
    return folder / "job.fluebook"


def opened(path):
    return open_job(path, forms.find_form)


def test_inspect(tmp_path, run):
    path = write(tmp_path, CAMPBELL)
    status, printed = run("inspect", path)
    assert status == 0 and "Campbell TOA5" in printed and "Warning: “Scale” has 1 gap" in printed
    found = json.loads(run("inspect", path, "--json")[1])
    assert found["columns"][3] == {"name": "Scale", "unit": "kg", "kind": "number", "values": [6.25, 6.1, None, 5.7]}
    assert found["rows"] == [5, 6, 7, 8]


@pytest.mark.parametrize(
    ("text", "flag", "answer", "first"),
    [
        ("x\tn\n1,234\t0\n2,345\t1\n", "--decimal", "comma", 1.234),
        ("x,n\n03/04/2026,1\n03/04/2026,2\n", "--dates", "dmy", "2026-04-03 00:00:00"),
    ],
)
def test_an_ambiguity_names_the_flag_that_settles_it(tmp_path, run, text, flag, answer, first):
    path = write(tmp_path, text)
    status, printed = run("inspect", path)
    assert status == 2 and "row 2, column “x”" in printed and f"{flag} {answer}" in printed
    assert json.loads(run("inspect", path, "--json", flag, answer)[1])["columns"][0]["values"][0] == first


def test_a_log_goes_into_its_run_and_keeps_its_origin_in_the_file(tmp_path, run):
    job, log = saved(tmp_path, "e2515", 2), write(tmp_path, LOG)
    before = job.read_bytes()
    assert '--run "Run 2"' in run("import", job, log)[1]
    assert "Nothing was saved" in run("import", job, log, "--run", 2, "--dry-run")[1]
    assert job.read_bytes() == before
    assert run("import", job, log, "--run", 2)[0] == 0
    scale = column(opened(job), "log.scale", 2)
    assert (scale.as_list(), scale.unit) == ([6.25, 6.1, 5.85, 5.7], "kg")
    assert (scale.origin(3)[0].file, scale.origin(3)[1]) == ("data.csv", 5)


def test_join_and_reduce(tmp_path, run):
    job = saved(tmp_path, "m5g")
    log = write(tmp_path, "Time,Room (F)\n09:00:00,70\n09:00:30,71\n09:01:00,73\n")
    scale = write(tmp_path, "Time,Weight (lb)\n10:00:00,9.5\n10:00:30,9\n10:01:00,8.5\n", "scale.csv")
    assert run("import", job, log, "--join", scale, "--join-offset", "-3600", "--every", "1min")[0] == 0
    assert [column(opened(job), key).as_list() for key in ("log.room", "log.scale")] == [[70, 72], [9.5, 8.5]]


def test_a_saved_mapping_serves_the_next_file_of_its_shape_only(tmp_path, run):
    job = saved(tmp_path, "e2515")
    assert run("import", job, write(tmp_path, CRYPTIC), *MAPPED, "--save-mapping", "Stand 2")[0] == 0
    (user_folder("mappings") / "damaged.json").write_text("[")
    following = write(tmp_path, "T,CH2,CH1\n0,19.5,7.5\n120,19.75,7.25\n")
    assert "“Stand 2”" in run("import", job, following, "--dry-run")[1]
    assert run("import", job, following, "--mapping", "stand 2")[0] == 0
    assert get(opened(job), "log.scale", row=2) == pytest.approx(7.25 / 0.45359237)
    assert get(opened(job), "log.minute", row=2) == 2
    status, printed = run("import", job, write(tmp_path, LOG), "--mapping", "Stand 2")
    assert status == 2 and "no profile “Stand 2” fits" in printed


def test_each_joined_file_has_its_own_offset(tmp_path, run):
    job = saved(tmp_path, "m5g")
    log = write(tmp_path, "Time,Room (F)\n09:00:00,70\n09:01:00,71\n")
    scale = write(tmp_path, "Time,Weight (lb)\n10:00:00,9.5\n10:01:00,8.5\n", "scale.csv")
    tunnel = write(tmp_path, "Time,Tunnel temp (F)\n08:59:50,90\n09:00:20,91\n09:00:50,94\n", "tunnel.csv")
    joins = ["--join-offset", "-3600", "--join", scale, "--join", tunnel, "--join-offset", "10"]
    assert run("import", job, log, *joins)[0] == 0
    found = [column(opened(job), key).as_list() for key in ("log.minute", "log.scale", "tunnel_log.temperature")]
    assert found == [[0, 0.5, 1], [9.5, None, 8.5], [90, 91, 94]]


def test_pointing_is_saved_as_a_profile_and_offered_for_the_next_file(tmp_path, run):
    job, blocks = saved(tmp_path, "m29", 2), (SHAPES_FOLDER / "horiba_blocks.csv").read_text()
    status, printed = run("import", job, write(tmp_path, blocks))
    assert status == 2 and "column A holds analytes, but" in printed and "--column" in printed
    assert run("import", job, write(tmp_path, blocks), "--column", "F=result", "--save-profile", "Horiba")[0] == 0
    following = write(tmp_path, blocks.replace("Run 1", "Run 2").replace("0.377", "0.512"), "next.csv")
    assert "--profile NAME: “Horiba”" in run("import", job, following)[1]
    assert "0.512 mg/L" in run("inspect", following, "--profile", "horiba")[1]
    assert run("import", job, following, "--profile", "Horiba")[0] == 0
    assert [get(opened(job), "front.reading", number, "Pb") for number in (1, 2)] == [0.377, 0.512]


def test_a_profile_of_the_first_format_still_serves(tmp_path, run):
    profile = {"name": "Old", "form": "e2515", "shape": ["ch1", "ch2", "t"], "into": "log", "every": None}
    profile |= {"columns": {"log.minute": "t", "log.scale": "ch1"}, "units": {"log.minute": "s", "log.scale": "lb"}}
    (user_folder("mappings") / "old.json").write_text(json.dumps(profile))
    job = saved(tmp_path, "e2515")
    assert run("import", job, write(tmp_path, CRYPTIC), "--mapping", "Old")[0] == 0
    assert column(opened(job), "log.scale").as_list() == [6.25, 6.1, 5.85]


def test_a_missing_run_is_offered_and_replaced_values_are_named(tmp_path, run):
    job, text = saved(tmp_path, "m29", 3), "Sample,Pb (mg/L)\nRun 4 FH,0.25\n"
    assert "Add Run 4 with --add-runs" in run("import", job, write(tmp_path, text))[1]
    assert run("import", job, write(tmp_path, text), "--add-runs")[0] == 0
    assert get(opened(job), "front.reading", "Run 4", "Pb") == 0.25
    assert "0.25 µg/ml by 0.5" in run("import", job, write(tmp_path, text.replace("0.25", "0.5")), "--dry-run")[1]


def test_results_with_their_questions(tmp_path, run):
    job, book, out = saved(tmp_path, "m29", 3), write(tmp_path, MASSHUNTER, "icp.xlsx"), tmp_path / "out.fluebook"
    assert '--line "Se=78 He"' in run("import", job, book)[1]
    assert "--limit Se=NUMBER" in run("import", job, book, "--line", "Se=78")[1]
    choices = ["--line", "Se=82", "--sample", "Run 1 BH=3:2A", "--save-mapping", "ICP"]
    assert run("import", job, book, *choices, "--out", out)[0] == 0
    assert get(opened(job), "back.reading", 3, "Se") is None
    assert run("import", job, book, "--mapping", "ICP")[0] == 0
    assert [get(opened(path), "back.reading", 3, "Se") for path in (job, out)] == [0.00075, 0.00075]


@pytest.mark.parametrize(
    ("form", "text", "flags", "cause"),
    [
        ("e2515", LOG, ["--map", "log.scale=Mass"], "no column “Mass”"),
        ("e2515", LOG, ["--unit", "log.scale=°C"], "cannot be in °C"),
        ("e2515", LOG, ["--map", "log.scale=Remark"], "holds text"),
        ("e2515", LOG, ["--line", "Se=78"], "--line has no meaning"),
        ("e2515", LOG, ["--first-row", "90"], "outside the table"),
        ("m29", DELIVERABLE, ["--sample", "Run 9=1:1A"], "has no sample “Run 9”"),
        ("m29", DELIVERABLE, ["--sample", "Run 1 FH=1:9Z"], "not a kind of sample"),
    ],
    ids=lambda each: "",
)
def test_a_refused_import_leaves_the_job_as_it_was(tmp_path, run, form, text, flags, cause):
    job = saved(tmp_path, form, 2 if form == "m29" else 1)
    before = job.read_bytes()
    status, printed = run("import", job, write(tmp_path, text), *flags)
    assert status == 2 and cause in printed
    assert job.read_bytes() == before


def test_the_data_file_is_never_overwritten(tmp_path, run):
    log = write(tmp_path, LOG)
    assert run("import", saved(tmp_path, "e2515"), log, "--out", log)[0] == 2
    assert log.read_bytes() == LOG.encode()


def test_the_place_of_the_year_does_not_stop_a_log_of_one_day(tmp_path, run):
    log = write(tmp_path, "Date,Time,Scale (kg)\n17.03.26,09:00:00,6.2\n17.03.26,09:01:00,6.1\n")
    job = saved(tmp_path, "e2515")
    status, printed = run("import", job, log)
    assert status == 0 and "could be 2026-03-17 or 2017-03-26" in printed and "--dates ymd" in printed
    assert column(opened(job), "log.minute").as_list() == [0, 1]
    assert run("inspect", log)[0] == 2


@pytest.mark.parametrize(("offset", "first"), [(3, 6.2), (50, None)])
def test_a_joined_file_that_starts_a_moment_later_still_fills_the_first_row(tmp_path, run, offset, first):
    log = write(tmp_path, "Time,Room (°C)\n09:00:00,20\n09:01:00,21\n09:02:00,22\n")
    scale = write(tmp_path, "Time,Scale (kg)\n09:00:00,6.2\n09:01:00,6.1\n09:02:00,6\n", "scale.csv")
    job = saved(tmp_path, "e2515")
    status, printed = run("import", job, log, "--join", scale, "--join-offset", offset)
    assert status == 0 and column(opened(job), "log.scale").get(0) == first
    assert ("that of 3 s later is taken" if first else "only blanks between two readings") in printed


def test_a_missing_unit_and_a_scale_in_a_heading_are_told(tmp_path, run):
    log = write(tmp_path, "Time,Room,Flue (x0.1 °C),Scale kg gross\n09:00:00,20,1512,6\n09:01:00,21,1530,5.9\n")
    printed = run("inspect", log)[1]
    assert "No unit is named for “Room”." in printed and "may be scaled, by “x0.1”" in printed
    assert "assumed: “Room” in °F." in run("import", saved(tmp_path, "e2515"), log)[1]
