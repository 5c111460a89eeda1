"""Runs every method's validation cases on this computer, for the record that an accredited laboratory keeps."""

import platform
import tempfile
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy

import forms
from core import documents
from core.calc.engine import Value
from core.errors import FluebookError
from core.files import replacing
from core.jobs.fingerprint import fingerprint
from core.model.info import FormInfo
from core.progress import Progress, no_progress
from core.validation import Case, Comparison
from core.version import VERSION

# What is compared: the value that is wanted, and the one found.
_Outcomes = dict[str, tuple[Value, Value]]


class Trial(NamedTuple):
    title: str
    basis: str
    comparisons: list[Comparison]

    @property
    def passed(self) -> bool:
        return all(comparison.agrees for comparison in self.comparisons)


@dataclass(frozen=True)
class ValidationRecord:
    made: datetime
    trials: list[Trial]
    unconfirmed: list[str]

    @property
    def passed(self) -> bool:
        return all(trial.passed for trial in self.trials)

    @property
    def summary(self) -> str:
        compared = [comparison for trial in self.trials for comparison in trial.comparisons]
        agreeing = sum(comparison.agrees for comparison in compared)
        verdict = "PASSED" if self.passed else "FAILED"
        return f"{verdict}: {agreeing:,} of {len(compared):,} values in {len(self.trials)} trials agree"

    @property
    def file_stem(self) -> str:
        return f"Fluebook validation {self.made:%Y-%m-%d %H%M%S}"

    @property
    def overview(self) -> list[str]:
        lines = []
        for trial in self.trials:
            lines.append(f"{'pass' if trial.passed else 'FAIL'}  {trial.title} ({len(trial.comparisons)})")
            lines += [f"      {_compared(each)}" for each in trial.comparisons if not each.agrees]
        return lines

    @property
    def text(self) -> str:
        return "\n".join(self._lines()) + "\n"

    def write(self, path: Path) -> None:
        with replacing(path) as scratch:
            # With the mark, an old Notepad shows µ rightly.
            scratch.write_text(self.text, encoding="utf-8-sig")

    def _lines(self) -> Iterator[str]:
        yield from (
            "Fluebook validation record",
            "",
            f"Date      {self.made:%Y-%m-%d %H:%M:%S %z}",
            f"Program   Fluebook {VERSION}, Python {platform.python_version()}, NumPy {numpy.__version__}",
            f"Computer  {platform.node()}, {platform.platform()}",
            f"Result    {self.summary}",
            "",
            "Run by ______________________   Reviewed by ______________________   Date ______________",
            "",
            "TRIALS (values compared)",
            *self.overview,
            "",
            "UNCONFIRMED: not compared with the printed source, which no trial can make up for",
            *self.unconfirmed,
        )
        for trial in self.trials:
            yield from ("", trial.title.upper(), trial.basis)
            yield from (f"{'pass' if each.agrees else 'FAIL'}  {_compared(each)}" for each in trial.comparisons)


def _shown(value: Value) -> str:
    return "no value" if value is None else f"{value:.9g}" if isinstance(value, float) else str(value)


def _compared(comparison: Comparison) -> str:
    return f"{comparison.place}: expected {_shown(comparison.expected)}, found {_shown(comparison.found)}"


def _case_trial(info: FormInfo, case: Case) -> Trial:
    job = case.job(forms.find_form(info.key), partial(forms.example, info.key))
    own = ", or as closely as the source prints it" if any(len(item) > 4 for item in case.expect) else ""
    basis = f"Source: {case.source}. A number agrees within {case.relative:g} of its size or {case.absolute:g}{own}."
    return Trial(f"{info.title}: {case.title}", basis, case.compare(job))


def _export_trial(progress: Progress) -> Trial:
    """Shows that the libraries for workbooks, audits and reports work here. Any form with a plot will do."""
    from core.workbook.auditing.audit import audit

    every_form = (forms.find_form(info.key) for info in forms.available())
    plotted = (form for form in every_form if any(sheet.plots for sheet in form.sheets))
    job = forms.example(min(plotted, key=lambda form: len(form.fields)).key)
    with tempfile.TemporaryDirectory() as folder:
        book, report = Path(folder, "trial.xlsx"), Path(folder, "trial.pdf")
        try:
            for path in (book, report):
                documents.export(job, path, progress)
            audited = audit(book, forms.find_form, progress)
            outcomes: _Outcomes = {
                "The second engine recalculated formulas": (True, audited.formulas_checked > 0),
                "Differences that it found": (0.0, float(len(audited.differences))),
                "Inputs read back": (fingerprint(job), fingerprint(documents.open_job(book, forms.find_form))),
                "The report is a PDF file": (True, report.read_bytes().startswith(b"%PDF")),
            }
        except FluebookError as error:
            outcomes = {"Exporting": ("done", str(error))}
    return Trial("Workbook, audit and report", f"Made from the example of {job.form.title}.", _exactly(outcomes))


def _import_trial() -> Trial:
    """Shows that the library for Excel 97 and OpenDocument workbooks works here."""
    from core.importing.reading import read_data_file

    heading, readings = "Flue (°C)", (121.5, 122.25)
    cells = [f'office:value-type="string"><text:p>{heading}</text:p>']
    cells += [f'office:value-type="float" office:value="{reading}">' for reading in readings]
    rows = "".join(f"<table:table-row><table:table-cell {cell}</table:table-cell></table:table-row>" for cell in cells)
    with tempfile.TemporaryDirectory() as folder:
        with zipfile.ZipFile(path := Path(folder, "trial.ods"), "w") as package:
            package.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
            package.writestr("META-INF/manifest.xml", "<manifest/>")
            package.writestr("content.xml", f'<table:table table:name="Log">{rows}</table:table>')
        try:
            column = read_data_file(path).table.columns[0]
            outcomes: _Outcomes = {"Heading": (heading, column.name)}
            outcomes |= {f"Reading {n + 1}": (reading, column.value(n)) for n, reading in enumerate(readings)}
        except FluebookError as error:
            outcomes = {"Importing": ("done", str(error))}
    return Trial("Importing a workbook", "A small OpenDocument sheet is written and read.", _exactly(outcomes))


def _exactly(outcomes: _Outcomes) -> list[Comparison]:
    return [Comparison(place, wanted, found, wanted == found) for place, (wanted, found) in outcomes.items()]


def run_selftest(progress: Progress = no_progress) -> ValidationRecord:
    methods = forms.available()
    steps = len(methods) + 1
    trials: list[Trial] = []
    unconfirmed: list[str] = []
    for done, info in enumerate(methods):
        progress(done / steps, info.title)
        trials += [_case_trial(info, case) for case in forms.validation_cases(info.key)]
        marked = (field for field in forms.find_form(info.key).fields.values() if field.unconfirmed)
        unconfirmed += dict.fromkeys(f"{info.title}: {field.label} ({field.cite})" for field in marked)
    trials.append(_import_trial())
    trials.append(_export_trial(lambda share, doing: progress((steps - 1) / steps, doing)))
    return ValidationRecord(datetime.now().astimezone(), trials, unconfirmed)
