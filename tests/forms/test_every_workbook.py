"""Each example's workbook, recalculated by two engines that share no code with Fluebook."""

import random
import re
import statistics

import openpyxl
import pypdf
import pytest

import forms
from core.progress import no_progress
from core.workbook.auditing.audit import audit
from core.workbook.manifest import Stamp
from core.workbook.writing.writer import draw_workbook
from tests import excel, libreoffice
from tests.workbooks import exported, summary_results, with_typed

pytestmark = libreoffice.needs_libreoffice
KEYS = [info.key for info in forms.available()]


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """For each method: its workbook, and the same after LibreOffice has recalculated and saved it."""
    folder = tmp_path_factory.mktemp("examples")
    paths = [exported(forms.example(key), folder / f"{key}.xlsx") for key in KEYS]
    return dict(zip(KEYS, zip(paths, libreoffice.recalculated(paths, folder), strict=True), strict=True))


@pytest.mark.parametrize("key", KEYS)
def test_libreoffice_agrees_in_every_cell(books, key):
    assert libreoffice.disagreements(*books[key]) == []


@pytest.mark.parametrize("key", KEYS)
def test_the_audit_passes_after_saving_in_libreoffice(books, key):
    ours, saved = books[key]
    found = audit(saved, forms.find_form)
    assert [str(each) for each in found.differences] == []
    assert found.formulas_checked == len(libreoffice.formula_cells(ours))
    assert len(found.notes) == 1, "no input counts as edited"


@pytest.mark.parametrize("key", KEYS)
def test_it_keeps_to_the_schema_and_to_the_limits_of_excel(books, key, tmp_path):
    assert excel.limit_faults(books[key][0]) == []
    assert excel.schema_faults(books[key][0], tmp_path / "short.xlsx") == []


def test_those_two_checks_can_fail(books, tmp_path):
    def spoiled(_, xml):
        return xml.replace('customHeight="1"', 'customHeight="tall"', 1).replace('name="inputs_changed"', 'name="CO2"')

    book = libreoffice.rewrite(books["m5f"][0], tmp_path / "spoiled.xlsx", spoiled)
    assert excel.limit_faults(book) == ["name CO2"]
    assert excel.schema_faults(book, tmp_path / "short.xlsx")


def assert_readable(job):
    """The figures hold of all formulas, and also of those that calculate the method's own quantities."""
    sheets = draw_workbook(job, Stamp("", "", ""), no_progress).sheets
    assert len(sheets) <= 8 + 3 * len(job.runs)
    spans = [span for sheet in sheets for span in sheet.spans if span.formula]
    for some in (spans, [span for span in spans if span.source]):
        distinct = {"=" + re.sub(r"'[^']*'!|\w+!", "", span.formula): span.source for span in some}
        lengths = sorted(map(len, distinct))
        assert {source and source.key for text, source in distinct.items() if len(text) > 400} == set()
        assert lengths[len(lengths) * 95 // 100] <= 150
        assert statistics.median(lengths) <= 50 or some is not spans
    return sheets


@pytest.mark.parametrize("key", KEYS)
def test_few_tabs_short_formulas_and_no_error_in_sight(key):
    spans = (span for sheet in assert_readable(forms.example(key)) for span in sheet.spans)
    assert {span.source and span.source.key for span in spans if "#N/A" in list(span.values)} == set()


@pytest.mark.parametrize("key", [key for key in KEYS if forms.find_form(key).has_runs])
def test_so_too_with_twelve_runs_of_long_and_awkward_names(key):
    job = forms.example(key)
    shortest = min(job.state.run_ids, key=lambda run: sum(len(job.state.column(f, run)) for f in job.form.entries))
    while len(job.runs) < 12:
        job.copy_run(shortest)
    for number, run in enumerate(job.state.run_ids):
        job.rename_run(run, f"P&G's boiler [{number}] (north stack), at the higher of two loads")
    assert_readable(job)


def test_clearing_an_input_or_typing_text_in_it_leaves_nothing_on_the_summary(books, tmp_path):
    chance, spoiled = random.Random(11), []
    for key in ("m29", "m5g", "m28a", "m5f", "ps1", "meter-calibration", "m29-plan"):
        book = openpyxl.load_workbook(books[key][0])
        cells = ((sheet.title, cell) for sheet in book for row in sheet.iter_rows() for cell in row)
        inputs = [
            (name, c.coordinate) for name, c in cells if c.value not in (None, "<", "–") and not c.protection.locked
        ]
        assert summary_results(books[key][1])
        for number, place in enumerate(chance.sample(inputs, 2 if key in ("m29", "m5g") else 4)):
            path = tmp_path / f"{key}-{number}.xlsx"
            spoiled.append(with_typed(books[key][0], path, {place: "n.a." if number % 2 else None}))
    assert {path.name for path in libreoffice.recalculated(spoiled, tmp_path) if summary_results(path)} == set()


def test_the_method_29_example_prints_on_forty_pages_at_eight_points(books, tmp_path):
    pages, sizes = pypdf.PdfReader(libreoffice.printed(books["m29"][0], tmp_path)).pages, set()

    def note_size(text, matrix, text_matrix, font, size):
        sizes.update([size * abs(matrix[0] or matrix[1]) * abs(text_matrix[0] or text_matrix[1])] * bool(text.strip()))

    texts = [page.extract_text(visitor_text=note_size) for page in pages]
    assert len(pages) <= 40
    assert min(sizes) >= 7.95  # the PDF rounds its sizes
    assert "Verdicts" in texts[0]
    assert ["Test details" in text for text in texts].index(True) in (1, 2), "the set-up follows the summary"
    assert not any("###" in text for text in texts)
