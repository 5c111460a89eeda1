from dataclasses import replace
from datetime import date

import forms
from fluebook.cli import main


def test_it_writes_a_dated_record_of_every_case(tmp_path, capsys):
    assert main(["selftest", str(tmp_path)]) == 0
    [path] = tmp_path.iterdir()
    record = path.read_text(encoding="utf-8-sig")
    assert str(date.today().year) in path.name and "Result    PASSED" in record
    assert all(f"{info.title}: " in record for info in forms.available())
    assert "Table 19-2" in record.partition("UNCONFIRMED")[2]
    assert "pass  Reading 2: expected 122.25, found 122.25" in record
    assert "PASSED" in capsys.readouterr().out


def test_a_value_that_differs_fails_it_and_is_named(tmp_path, monkeypatch):
    case = forms.validation_cases("m5f")[0]
    key, run, row, value = case.expect[0][:4]
    wrong = replace(case, expect=[[key, run, row, value * 1.001]])
    monkeypatch.setattr(forms, "validation_cases", lambda method: [wrong] if method == "m5f" else [])
    assert main(["selftest", str(tmp_path / "record.txt")]) == 1
    record = (tmp_path / "record.txt").read_text(encoding="utf-8-sig")
    assert "Result    FAILED" in record and f"expected {value * 1.001:.9g}, found" in record
