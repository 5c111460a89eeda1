"""Each operator and function of the core, on seeded random inputs, against two other engines."""

import pytest

from core.calc.scope import _EVALUATORS
from core.model import operators
from core.model.expr import InRun
from core.model.fields import Calculated
from core.workbook.auditing.audit import audit
from tests import libreoffice
from tests.core.workbook.translating.every_function import FORM, random_job
from tests.workbooks import exported

SEEDS = range(10)


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    folder = tmp_path_factory.mktemp("functions")
    return [exported(random_job(seed), folder / f"{seed}.xlsx") for seed in SEEDS]


def test_the_form_leaves_nothing_out():
    used = [node for field in FORM.fields.values() if isinstance(field, Calculated) for node in field.expression.walk()]
    found = {getattr(node, name, None) for node in used for name in ("operator", "relation", "statistic")}
    kinds = operators.Operator | operators.Relation | operators.Statistic
    assert {each for each in vars(operators).values() if isinstance(each, kinds)} <= found
    # A sum over runs is spelled out with InRun.
    assert set(_EVALUATORS) - {type(node) for node in used} == {InRun}


@pytest.mark.parametrize("seed", SEEDS)
def test_the_formulas_library_agrees(books, seed):
    found = audit(books[seed], lambda _: FORM)
    assert [str(each) for each in found.differences] == []
    assert found.formulas_checked == len(libreoffice.formula_cells(books[seed]))


@libreoffice.needs_libreoffice
def test_libreoffice_agrees(books, tmp_path):
    for book, again in zip(books, libreoffice.recalculated(books, tmp_path), strict=True):
        assert libreoffice.disagreements(book, again) == [], book.name
