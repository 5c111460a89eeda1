"""Release 201c128 saved and signed a job of each method with every constant that it could edit typed over and noted,
every unconfirmed field marked as checked, and an uncertainty for every input. Many have been confirmed since.
"""

import json
import tarfile
from pathlib import Path

import pytest

import forms
from core.inputs.state import Cell
from core.jobs.fingerprint import fingerprint
from core.jobs.signing import signed_by
from core.storage.job_file import job_from_bytes
from core.storage.writing import job_text

with tarfile.open(Path(__file__).with_name("201c128-typed-over.tar.xz")) as archive:
    SAVED = {member.name: archive.extractfile(member).read() for member in archive}
# Typed over with a looser limit than the method's: the entry is kept, and marked as one that cannot be used.
NOW_REFUSED = {("meter-calibration", "limits.check")}


@pytest.mark.parametrize("name", SAVED)
def test_it_opens_whole_and_stays_so_when_it_is_saved_again(name):
    then, opened = json.loads(SAVED[name]), job_from_bytes(SAVED[name], forms.find_form)
    for job in (opened, job_from_bytes(job_text(opened).encode(), forms.find_form)):
        assert (fingerprint(job), signed_by(job)) == (then["fingerprint"], "Simulated reviewer")
        assert job.state.checked == set(then["checked"])
        assert {field.key for field in job.state.uncertainties} == set(then["uncertainties"])
        for key, column in then["inputs"].items():
            if "value" in column:
                field = job.form.fields[key]
                assert (job.entry(Cell(field)), field.locked) == (column["value"], False), key
                assert job.value(Cell(field)) == (None if (job.form.key, key) in NOW_REFUSED else column["value"]), key
