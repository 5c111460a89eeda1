"""Whatever is typed or pasted into a text comes back from the file, and stays text in every export."""

import csv
import json
import random
import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest
from openpyxl.utils.escape import unescape
from pypdf import PdfReader

from core.documents import export, open_job
from core.inputs.state import Cell
from core.jobs.address import find_cell
from core.jobs.fingerprint import fingerprint
from core.jobs.job import LONGEST_RUN_NAME
from core.jobs.signing import sign_off, signed_by
from core.jobs.templates import job_like
from core.model.fields import Text
from core.model.report_items import OnEveryPage
from core.storage.job_file import load_job, save_job
from core.storage.template_file import job_from_template, save_template
from core.workbook.auditing.audit import audit
from forms import example, find_form
from tests.jobs import put

STARTS = ("=1+1", "+1", "-1", "@SUM(1)", "\t=1", "\r=1", " =1", "'", "#N/A", "1e5", "TRUE", "http://example.invalid/")
PIECES = (
    *("\x00", "\x07", "\x1b", "\x7f", "\x85", "\t", "\n", "\r", "\r\n", "\u2028", "\ufeff", "\ufffe", "\uffff"),
    *("\ud800 ", " \udfff", "\u202e", "\u200b", "e\u0301", "漢字", "שלום", "😀", "µ°", "İß"),
    *("<b>", "</para>", "]]>", "&amp;", "&G", "_x0041_", '"', "'", "\\", "{0}", "%s", "[1]", ":*?/", ",", ";", "!"),
)
LONG = ("x" * 40_000, "word " * 1_000, "line\n" * 400, "😀" * 17_000)
SEEDS = range(4)


def odd_text(chance, pieces=14):
    anything = [chr(chance.choice([*range(32), chance.randrange(0xD800), chance.randrange(0xE000, 0x110000)]))]
    return chance.choice(STARTS) + "".join(chance.sample([*PIECES, *anything * 4], pieces))


@pytest.fixture(scope="module", params=SEEDS)
def saved(request, tmp_path_factory):
    chance, job, long = random.Random(request.param), example("m5f"), LONG[request.param]
    path = tmp_path_factory.mktemp("odd") / "job.fluebook"
    # The window refuses control characters in a run's name, so they come in through the file.
    save_job(job, path)
    document = json.loads(path.read_bytes())
    for number, run in enumerate(document["runs"]):
        run["name"] = odd_text(chance)[: LONGEST_RUN_NAME - 1] + str(number)
    path.write_text(json.dumps(document), encoding="ascii")
    job = load_job(path, find_form)
    job.user = odd_text(chance)
    texts = [Cell(field, run) for field, run in job.calculation.slots() if isinstance(field, Text)]
    number = find_cell(job, "titrant.typed")
    lengthy = chance.sample(texts, 2) + [cell for cell in texts if isinstance(cell.field, OnEveryPage)][:1]
    with job.editing("Edit", odd_text(chance) + long):
        for cell in texts:
            job.set(cell, odd_text(chance, len(PIECES) if cell in lengthy else 8) + long * (cell in lengthy))
        put(job, "deviations.check", job.form.checks[0].key, row=1)
        job.set_note(number, odd_text(chance) + long)
        job.set(number, odd_text(chance))
    sign_off(job, odd_text(chance), odd_text(chance))
    save_job(job, path)
    return job, path


def contents(job):
    columns = {
        slot: (each.as_list(), each.notes) for slot, each in job.state.entries.items() if len(each) or each.notes
    }
    return job.runs, columns, fingerprint(job), signed_by(job)


def test_the_job_file_gives_it_back(saved):
    job, path = saved
    path.read_bytes().decode("utf-8")
    assert signed_by(job) and contents(load_job(path, find_form)) == contents(job)


def test_a_template_can_be_made_of_it(saved):
    save_template(saved[0], path := saved[1].with_suffix(".template"))
    assert contents(job_from_template(path, find_form)) == contents(job_like(saved[0]))


def test_the_workbook_is_valid_holds_it_as_text_and_gives_it_back(saved):
    job, path = saved[0], saved[1].with_suffix(".xlsx")
    export(job, path)
    with zipfile.ZipFile(path) as package:
        for name in package.namelist():
            if name.endswith((".xml", ".rels", ".vml")):
                ElementTree.fromstring(package.read(name))
    cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet.iter_rows() for cell in row if cell.value]
    formulas = [getattr(cell.value, "text", cell.value) for cell in cells if cell.data_type == "f"]
    assert formulas and not [text for text in formulas if text.startswith(("=1+1", "=@SUM"))]
    for text in (unescape(cell.value) for cell in cells if cell.data_type == "s"):
        assert len(text.encode("utf-16-le", "surrogatepass")) <= 2 * 32_767 and text.count("\n") <= 253
    assert contents(open_job(path, find_form)) == contents(job)
    assert not audit(path, find_form).differences


def test_the_report_is_made(saved):
    job, path = saved[0], saved[1].with_suffix(".pdf")
    export(job, path, raw_data=True)
    assert fingerprint(job) in PdfReader(path, strict=True).pages[0].extract_text()


def test_the_table_keeps_its_columns_and_runs_nothing(saved):
    job, path = saved[0], saved[1].with_suffix(".csv")
    export(job, path)
    with path.open(encoding="utf-8-sig", newline="") as file:
        heading, *rows = csv.reader(file)
    assert {len(row) for row in rows} == {len(heading)} and "\0" not in path.read_text(encoding="utf-8")
    assert all(any(row[1].endswith(run.name[-1]) for row in rows) for run in job.runs)
    assert not [text for row in rows for text in row[:4] if text.lstrip().startswith(("=", "+", "-", "@"))]
