import json
import os
import random
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import FluebookError
from core.inputs.state import Cell
from core.jobs.address import find_cell
from core.jobs.history import cell_history, history_lines
from core.jobs.job import Job
from core.jobs.record_summary import record_lines
from core.jobs.signing import is_signed
from core.review.console import summary_lines
from core.storage.job_file import job_from_bytes, load_job, save_example, save_job
from core.storage.writing import job_text
from core.uncertainty.propagation import budgets
from tests.jobs import get, put
from tests.records import AWKWARD, contents, job_with_everything, origin
from tests.sample_form import FORM, filled_job, log


def find_form(key):
    if key != FORM.key:
        raise FluebookError(f"no method “{key}”")
    return FORM


def reopened(job):
    return job_from_bytes(job_text(job).encode(), find_form)


@pytest.fixture
def saved(tmp_path):
    job, path = job_with_everything(tmp_path), tmp_path / "job.fluebook"
    save_job(job, path)
    return job, path


def refusal(path):
    before = path.read_bytes()
    with pytest.raises(FluebookError) as raised:
        load_job(path, find_form)
    message = str(raised.value)
    assert message.startswith(f"{path}: ") and "\n" not in message
    assert path.read_bytes() == before
    return message


def test_everything_survives_a_save(saved):
    job, path = saved
    again = load_job(path, find_form)
    assert contents(again) == contents(job)
    assert history_lines(again) == history_lines(job)
    assert again.record.signature == job.record.signature and is_signed(again)
    assert job_text(again) == path.read_text("utf-8")


def test_the_file_can_be_read_without_the_program(saved):
    document = json.loads(saved[1].read_text("utf-8"))
    inputs = document["runs"][0]["inputs"]
    assert inputs["log.temperature"]["label"] == "Temperature"
    assert inputs["log.temperature"]["unit"] == "°C"
    assert inputs["log.temperature"]["values"] == [21, 25, None, 30]
    assert inputs["metals.reading"]["values"] == {"Pb": 0.2, "Cd": "<0.001", "Zn": 1.5}
    assert inputs["status.sample_id"]["value"] == AWKWARD
    assert document["results"]["runs"]["run1"]["gas.volume"] == 116 - 100
    assert "Répétition" in saved[1].read_text("utf-8")


def test_an_example_holds_no_record(saved, tmp_path):
    save_example(saved[0], tmp_path / "example.fluebook")
    document = json.loads((tmp_path / "example.fluebook").read_text("utf-8"))
    assert not {"history", "signature", "results", "fingerprint"} & set(document)
    assert contents(load_job(tmp_path / "example.fluebook", find_form)) == contents(saved[0])


@given(st.lists(st.none() | st.floats(allow_nan=False, allow_infinity=False) | st.text(max_size=6), max_size=8))
def test_any_column_reads_back_the_same(values):
    job = Job(FORM)
    job.set_column(log.meter, "run1", values)
    again = reopened(job)
    assert contents(again) == contents(job)
    assert not again.record.changed_outside


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(-1, 2), st.integers(1, 5)), min_size=1, max_size=5))
def test_any_origin_reads_back_the_same(stretches):
    rows = [max(0, first + step * n) for first, step, length in stretches for n in range(length)]
    job = Job(FORM)
    job.set_column(log.meter, "run1", np.ones(len(rows)), origin=origin(rows))
    assert contents(reopened(job)) == contents(job)


def test_a_long_column_keeps_its_gaps_and_typos_and_an_origin_of_one_line():
    job = Job(FORM)
    job.set_column(log.meter, "run1", np.arange(3500) / 7, origin=origin(np.arange(3500) * 60 + 5))
    assert '"rows": [[1, 3500, 5, 60]]' in job_text(job)
    for row, value in ((1000, None), (1001, "oops"), (3500, "NaN")):
        put(job, "log.meter", value, row=row)
    assert contents(reopened(job)) == contents(job)


def test_half_a_character_from_the_clipboard_is_saved():
    job = Job(FORM)
    put(job, "setup.site", "a\ud83db")
    assert get(reopened(job), "setup.site") == "a\ud83db"


RESAVES = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 big-endian": lambda text: b"\xfe\xff" + text.encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "sorted and escaped": lambda text: json.dumps(json.loads(text), sort_keys=True, indent=4).encode(),
    "whole numbers": lambda text: json.dumps(
        json.loads(text, parse_float=lambda s: int(float(s)) if s.endswith(".0") else float(s))
    ).encode(),
}


@pytest.mark.parametrize("resave", RESAVES.values(), ids=RESAVES)
def test_a_file_saved_again_by_an_editor_is_the_same_job(saved, resave):
    job, path = saved
    path.write_bytes(resave(path.read_text("utf-8")))
    again = load_job(path, find_form)
    assert contents(again) == contents(job)
    assert is_signed(again) and not again.record.changed_outside


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('"version": 2', '"version": 3', "format 3, from a newer Fluebook"),
        ('"version": 2', '"version": "2"', "version: a whole number is needed"),
        ('"version": 2', '"version": 2, "version": 2', "“version” stands twice"),
        ('"fluebook-job"', '"other"', "is not a Fluebook job"),
        ('"method": "sample"', '"method": "m99"', "no method “m99”"),
        ('"unit_system": "US"', '"unit_system": "metric"', "US or SI"),
        ('"value": 300.0', '"value": NaN', "NaN is not a number"),
        ('"value": 300.0', '"value": -Infinity', "-Infinity is not a number"),
        ('"value": 300.0', '"value": [300]', "Run 1, status.volume: a value must be a number or text"),
        ('"value": 300.0', '"value": 300,0', "line "),
        ('"unit": "ml", "value"', '"value"', "Run 1, status.volume: its unit must be one of"),
        ('"unit": "ml", "value"', '"unit": "kg", "value"', "its unit must be one of"),
        ('"status.volume": {', '"status.size": {', "Run 1, status.size: Sample method has no such field"),
        ('"Zn": 1.5', '"Xx": 1.5', "there is no row “Xx”"),
        ('"id": "run2"', '"id": "run1"', "an id and a name of its own"),
        ('"base64": "i', '"base64": "A', "does not match its checksum"),
        ('"rows": [[1, 2', '"rows": [[1, 2000000', "its rows are out of range"),
        ('"absolute": 2.0', '"absolute": -2.0', "an uncertainty is a number from 0 up"),
    ],
)
def test_a_damaged_file_is_refused_with_its_cause(saved, old, new, said):
    text = saved[1].read_text("utf-8")
    assert old in text
    saved[1].write_text(text.replace(old, new, 1), "utf-8")
    assert said in refusal(saved[1])


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "is empty"),
        (b"[1]", "not a Fluebook job"),
        (b"[" * 100_000, "damaged"),
        (b'{\n"\xb5"}', "line 2 is not UTF-8"),
    ],
    ids=["empty", "list", "nested", "code page"],
)
def test_other_files_are_refused(tmp_path, content, said):
    (tmp_path / "other").write_bytes(content)
    assert said in refusal(tmp_path / "other")


def test_a_folder_and_a_missing_file_are_refused(tmp_path):
    with pytest.raises(FluebookError, match="is not a Fluebook job"):
        load_job(tmp_path, find_form)
    with pytest.raises(FluebookError, match="cannot be read"):
        load_job(tmp_path / "gone.fluebook", find_form)


def containers(node):
    if isinstance(node, dict | list):
        yield node
        for child in node.values() if isinstance(node, dict) else node:
            yield from containers(child)


def test_an_unknown_key_is_refused_wherever_it_stands(saved):
    document = json.loads(saved[1].read_text("utf-8"))
    # Stored results may name fields that a later form has dropped; each save replaces them.
    open_ended = [id(node) for part in ("job", "runs") for node in containers(document["results"][part])]
    objects = [node for node in containers(document) if isinstance(node, dict) and id(node) not in open_ended]
    assert len(objects) > 50
    for node in objects:
        node["surprise"] = {"value": 1}
        with pytest.raises(FluebookError, match="surprise"):
            job_from_bytes(json.dumps(document).encode(), find_form)
        del node["surprise"]


def use_or_refuse(content):
    """Whether it opened. One that does must also calculate, show its history and save."""
    try:
        job = job_from_bytes(content, find_form)
    except FluebookError:
        return False
    assert [*summary_lines(job.calculation), *record_lines(job), *history_lines(job), *budgets(job)]
    cell_history(job, Cell(log.temperature, job.runs[0].id, 1))
    assert contents(reopened(job)) == contents(job)
    return True


def test_random_damage_to_the_bytes_never_gives_a_traceback(saved):
    content, chance = saved[1].read_bytes(), random.Random(1)
    opened = []
    for _ in range(250):
        start = chance.randrange(len(content))
        stop = start + chance.choice([0, 1, 1, 5, 200, len(content)])
        opened.append(
            use_or_refuse(
                content[:start] + chance.choice([b"", b"9", b"-", b"e999", chance.randbytes(2)]) + content[stop:]
            )
        )
    assert any(opened) and not all(opened)


def test_random_damage_to_the_structure_never_gives_a_traceback(saved):
    text, chance = saved[1].read_text("utf-8"), random.Random(2)
    junk = [None, True, -1, 0, 10**400, 1e308, 0.5, "", "x", "\ud800", "0001-01-01", [], [[]], [None], {}, {"1": {}}]
    opened = []
    for _ in range(300):
        document = json.loads(text)
        node = chance.choice([each for each in containers(document) if each])
        key = chance.choice(list(node) if isinstance(node, dict) else range(len(node)))
        if chance.random() < 0.2:
            del node[key]
        else:
            node[key] = chance.choice(junk)
        opened.append(use_or_refuse(json.dumps(document).encode()))
    assert any(opened) and not all(opened)


@pytest.mark.parametrize(("owner", "step"), [(os, "fsync"), (Path, "replace")])
def test_a_failed_save_leaves_the_old_file_and_the_record_whole(saved, monkeypatch, owner, step):
    path, job = saved[1], filled_job()
    before, files, record = path.read_bytes(), set(path.parent.iterdir()), job.record

    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(owner, step, full)
    with pytest.raises(FluebookError, match="cannot be written: no space left"):
        save_job(job, path)
    assert (path.read_bytes(), set(path.parent.iterdir()), job.record) == (before, files, record)


def test_saving_into_a_missing_folder_says_so(tmp_path):
    with pytest.raises(FluebookError, match="its folder does not exist"):
        save_job(filled_job(), tmp_path / "gone" / "job.fluebook")


def test_a_typo_is_saved_as_typed(saved):
    again = load_job(saved[1], find_form)
    assert again.entry(find_cell(again, "leaks.rate", 2, 1)) == "0.o2"


def test_a_job_that_is_too_large_is_called_so(saved, monkeypatch):
    path = saved[1]
    monkeypatch.setattr("core.storage.job_file._SURELY_FITS", 0)
    assert load_job(path, find_form)
    path.write_bytes(b'{\n"values": [' + b"1," * 1_000_001)
    assert "line 2: a column has more than 1,000,000 rows" in refusal(path)
    monkeypatch.setattr("core.storage.job_file.LARGEST_BYTES", 1000)
    assert "larger than the 1 GiB" in refusal(path)
    with pytest.raises(FluebookError, match="larger than the 1 GiB"):
        save_job(filled_job(), path)
