"""The manual's examples run, and its links lead somewhere."""

import re
from pathlib import Path

import pytest

import forms
from forms import reference

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def run_examples(page):
    names = {}
    for code in re.findall(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL):
        exec(code, names)
    return names


def test_the_python_example(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    run_examples("python.md")
    assert "C_a1 × F_d × V_soln,1 = 0.4 × 1 × 300" in capsys.readouterr().out
    assert {path.name for path in tmp_path.iterdir()} == {"test.fluebook", "test.xlsx"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links(page):
    targets = re.findall(r"\]\(([^)#: ]+\.(?:md|png))(?:#[^)]*)?\)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_method_has_its_page():
    assert {page.stem for page in (ROOT / "docs/methods").iterdir()} == {info.key for info in forms.available()}


def test_the_equation_reference_is_current():
    written = {path: path.read_text(encoding="utf-8") for path in reference.FOLDER.iterdir()}
    pages = reference.pages()
    assert [path.name for path in pages | written if pages.get(path) != written.get(path)] == [], "run forms.reference"
    assert "Method 29, Eq. 29-2\n\n`M_fh = C_a1 × F_d × V_soln,1`, in µg" in pages[reference.FOLDER / "m29.md"]
