"""Release 201c128 signed and saved each of its examples, and wrote down its fields and results for them.

These are no expected values for the arithmetic: they are what programs written against that release rely on.
"""

import json
import math
import tarfile
from functools import cache
from pathlib import Path

import pytest

import fluebook
import forms
from fluebook.cli import main

HERE = Path(__file__).parent


@cache
def released():
    with tarfile.open(HERE / "201c128.tar.xz") as archive:
        return {member.name: archive.extractfile(member).read() for member in archive}


@pytest.fixture(scope="module", params=[name[:-5] for name in released() if name.endswith(".json")])
def then_and_now(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("released") / "job.fluebook"
    path.write_bytes(released()[f"{request.param}.fluebook"])
    return json.loads(released()[f"{request.param}.json"]), fluebook.open(path)


def corrections(method):
    """Lines of "key: reason", for each result that has been corrected since."""
    path = HERE / "corrected" / f"{method}.txt"
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    return {key for key, _, reason in (line.partition(": ") for line in lines) if reason}


def agrees(old, new):
    if isinstance(old, dict):
        return isinstance(new, dict) and all(key in new and agrees(old[key], new[key]) for key in old)
    if isinstance(old, list):
        return isinstance(new, list) and len(old) == len(new) and all(map(agrees, old, new))
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=1e-9, abs_tol=1e-12)
    return old is None or old == new


def test_a_signed_job_opens_with_its_fingerprint_and_its_signature(then_and_now):
    then, job = then_and_now
    assert (job.fingerprint, job.signed_by) == (then["fingerprint"], "Simulated reviewer")


def test_every_field_row_and_choice_is_still_there(then_and_now):
    then, job = then_and_now
    now, form = {field.key: field for field in job.fields()}, forms.find_form(job.method)
    lost = [
        key
        for key, kind, _, per_run, rows in then["fields"]
        if key not in now
        or (now[key].kind, now[key].per_run) != (kind, per_run)
        or not set(rows) <= set(now[key].rows)
        or not set(then["choices"].get(key, ())) <= set(getattr(form.fields[key], "choices", ()))
    ]
    assert lost == []


def test_every_result_is_the_same_but_for_those_that_were_corrected(then_and_now):
    then, job = then_and_now
    old, new = then["results"], job.results()
    assert set(old) <= set(new)
    assert set(old["options"]) <= set(new["options"])
    pairs = [(old["results"], new["results"]), *((old["runs"][run], new["runs"][run]) for run in old["runs"])]
    moved = {
        key: (result["value"], results.get(key, {}).get("value"))
        for before, results in pairs
        for key, result in before.items()
        if key not in corrections(job.method)
        and not (key in results and agrees(result["value"], results[key]["value"]))
    }
    assert not moved, "\n".join(f"{key}: {change}"[:300] for key, change in moved.items())


def test_a_label_or_a_default_that_has_changed_is_known_to_the_reader_of_old_workbooks(then_and_now):
    then, job = then_and_now
    form = forms.find_form(job.method)
    for key, entry in then["entries"].items():
        field = form.fields[key]
        assert field.locked or entry["default"] == form.former_defaults.get(key, field.default), key
        for choice, label in (entry["labels"] or {}).items():
            assert field.choices[choice] == label or form.former_labels[key][label] == choice, key


@pytest.mark.parametrize("method", ["ps1", "m29-plan"])
def test_a_signed_workbook_verifies_and_opens_although_a_default_has_changed(method, tmp_path):
    book = tmp_path / "book.xlsx"
    book.write_bytes(released()[f"{method}.xlsx"])
    assert main(["verify", str(book)]) == 0
    job = fluebook.open(book)
    assert (job.fingerprint, job.signed_by) == (
        json.loads(released()[f"{method}.json"])["fingerprint"],
        "Simulated reviewer",
    )
