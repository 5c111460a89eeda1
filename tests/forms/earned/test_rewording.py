"""Logic tests flags and keys, so any label, choice or outcome can be reworded."""

import importlib
import random
import sys
from collections.abc import Mapping
from unittest import mock

import numpy as np
import pytest

import forms
from core.calc.engine import Calculation
from core.model import expr as nodes
from core.model.fields import Category, Check, Choice, Field, Outcome
from core.model.operators import Kind
from core.model.rows import FixedRows
from core.storage.job_file import load_job
from tests.forms.earned.trials import KEYS, measured_slots, scaled


def literal_words(node):
    """The texts that a comparison's side can be, but for those that were found by a key."""
    node = nodes.bare(node)
    if isinstance(node, nodes.When | nodes.ByRow):
        return [word for branch in node.children[isinstance(node, nodes.When) :] for word in literal_words(branch)]
    return [node.value] if type(node) is nodes.Fixed and node.kind is Kind.TEXT else []


def compared_words(field):
    for node in (node for expression in field.expressions for node in expression.walk()):
        if isinstance(node, nodes.Compare | nodes.Aggregate | nodes.Position):
            yield from (word for child in node.children for word in literal_words(child))


@pytest.mark.parametrize("key", KEYS)
def test_no_rule_compares_a_literal_word(key):
    found = {field.key: set(compared_words(field)) for field in forms.find_form(key).fields.values()}
    assert {key: words for key, words in found.items() if words} == {}


def test_a_literal_word_would_be_seen():
    colour = Choice("Colour", ["red"])
    assert literal_words(colour.equals("red").right) == ["red"]
    assert literal_words(colour.is_("red").right) == []


def reworded(text):
    """The same each time, since one list's labels may be made from another's."""
    return text if text.startswith("Or ") and text.endswith(" so") else f"Or {text[::-1]} so"


def with_other_words(made, position):
    """The constructor, with the label or the list at `position` reworded."""

    def construct(self, *given, **named):
        words = given[position]
        if not isinstance(words, str):
            words = words if isinstance(words, Mapping) else {key: key for key in words}
            words = {key: reworded(label) for key, label in words.items()}
        made(
            self,
            *given[:position],
            reworded(words) if isinstance(words, str) else words,
            *given[position + 1 :],
            **named,
        )

    return construct


@pytest.fixture(scope="module")
def reworded_forms():
    with (
        mock.patch.dict(sys.modules),
        mock.patch.object(Field, "__init__", with_other_words(Field.__init__, 1)),
        mock.patch.object(Choice, "__init__", with_other_words(Choice.__init__, 1)),
        mock.patch.object(Category, "__init__", with_other_words(Category.__init__, 1)),
        mock.patch.object(FixedRows, "__init__", with_other_words(FixedRows.__init__, 1)),
    ):
        for name in [name for name in sys.modules if name.partition(".")[0] == "forms"]:
            del sys.modules[name]
        afresh = importlib.import_module("forms")
        return {key: (afresh.find_form(key), afresh._folder(key) / "example.fluebook") for key in KEYS}


def results(calculation):
    """All that is not wording: numbers, flags, the checks' outcomes and the keys of calculated outcomes."""
    found = {}
    for field, run in calculation.slots():
        values = np.atleast_1d(calculation.values(field, run))
        if isinstance(field, Check):
            found[field.key, run] = [calculation.rows_with(field, run, outcome.value) for outcome in Outcome]
        elif isinstance(field, Category):
            keys = {words: key for key, words in field.choices.items()}
            found[field.key, run] = [keys.get(words) for words in values]
        elif field.kind is not Kind.TEXT:
            found[field.key, run] = np.nan_to_num(values.astype(float), nan=-1e300).tolist()
    return found


@pytest.mark.parametrize("key", KEYS)
def test_other_words_give_the_same_numbers_and_passes(key, reworded_forms):
    form, path = reworded_forms[key]
    plain, other = forms.example(key), load_job(path, lambda _: form)
    assert all(field.label != plain.form.fields[field.key].label for field in form.fields.values())
    slots = random.Random(key).sample(measured_slots(plain.calculation), 4)
    for spoiled in ([], slots):
        found = []
        for job in (plain, other):
            state = job.state
            for field, run in spoiled:
                state = scaled(state, (job.form.fields[field.key], run), 1.5)
            found.append(results(Calculation(job.form, state)))
        assert [slot for slot in found[0] if found[0][slot] != found[1][slot]] == []
