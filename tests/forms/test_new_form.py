"""Follows docs/adding-a-form.md from start to end, in a folder that stands in for forms/."""

import re
import sys
from pathlib import Path

import pytest

import fluebook
import forms
from tests.forms import dimensions, test_every_form, test_every_formula
from tests.forms.earned import test_rewording, test_slips, test_withholding

GUIDE = (Path(__file__).parents[2] / "docs" / "adding-a-form.md").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def dust(tmp_path_factory):
    root = tmp_path_factory.mktemp("guide")
    (root / "forms" / "dust").mkdir(parents=True)
    *files, script = re.findall(r"```python\n(.*?)```", GUIDE, re.DOTALL)
    for code in files:
        (root / code.partition("\n")[0].removeprefix("# ")).write_text(code, encoding="utf-8")
    (cases,) = re.findall(r"```json\n(.*?)```", GUIDE, re.DOTALL)
    (root / "forms/dust/validation.json").write_text(cases, encoding="utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(forms, "__path__", [*forms.__path__, str(root / "forms")])
        patch.setattr(forms, "_folder", lambda key: root / "forms" / key)
        patch.chdir(root)
        forms._packages.cache_clear()
        exec(script, {})
        yield root
    for name in [name for name in sys.modules if name.startswith("forms.dust")]:
        del sys.modules[name]
    forms._packages.cache_clear()


@pytest.mark.parametrize(
    "test",
    [
        test_every_form.test_validation_cases_agree,
        test_every_form.test_example_is_complete_and_has_no_errors,
        test_every_form.test_empty_job_only_asks_for_inputs,
        test_every_formula.test_formulas_are_short_and_in_plain_words,
        test_rewording.test_no_rule_compares_a_literal_word,
        *(
            test
            for module in (test_slips, test_withholding)
            for name, test in vars(module).items()
            if name.startswith("test_")
        ),
    ],
    ids=lambda test: test.__name__,
)
def test_it_passes_what_every_form_must(dust, test):
    test("dust")


def test_its_units_agree(dust):
    assert not list(dimensions.faults(forms.find_form("dust").fields.values()))


def test_it_is_judged_and_exported(dust):
    job = fluebook.example("dust")
    (verdict,) = job.results()["verdicts"]
    assert (verdict["outcome"], verdict["result"], verdict["reservations"]) == ("meets", pytest.approx(21), [])
    job.set("sampling.leak", 0.03, 2)
    assert job.findings()[0].message.startswith("The train leaked 0.03 cfm; at most 0.02 cfm is allowed. Leave the run")
    job.export(dust / "dust.pdf")
    job.export(dust / "dust.xlsx")
    assert fluebook.open(dust / "dust.xlsx").results()["verdicts"][0]["outcome"] == "incomplete"
