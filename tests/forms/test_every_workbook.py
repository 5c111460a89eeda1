"""Each example's workbook, recalculated by two engines that share no code with Fluebook."""

import pytest

import forms
from core.workbook.auditing.audit import audit
from tests import libreoffice
from tests.workbooks import exported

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
