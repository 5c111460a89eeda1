import random

import numpy as np
import pytest

from core.calc.engine import Calculation
from core.jobs.address import find_cell
from core.review.findings import Severity, findings
from tests.jobs import get, outcome, put, put_column
from tests.sample_form import FORM, LOG, filled_job, log


def messages(job, severity):
    return [str(finding) for finding in findings(job.calculation) if finding.severity is severity]


def test_values_follow_the_declarations():
    job = filled_job()
    assert get(job, "gas.volume") == 16
    assert get(job, "metals.mass", row="Pb") == pytest.approx(0.2 * 300)
    assert get(job, "average.mean", row="Pb") == pytest.approx((60 / 16 + 120 / 17) / 2 / 0.028316846592)


def test_a_missing_input_empties_what_rests_on_it_and_nothing_else():
    job = filled_job()
    put(job, "log.temperature", None, row=2)
    assert get(job, "gas.mean_temperature") is None
    assert outcome(job, "log.cool", row=2) == "not evaluated"
    assert get(job, "gas.volume") == 16
    assert messages(job, Severity.MISSING) == ["Run 1 · Log · row 2: Temperature is missing"]


@pytest.mark.parametrize(("typed", "reason"), [("3OO", "is not a number"), (-300, "must be above 0 ml")])
def test_a_bad_input_is_kept_and_named_and_gives_no_number(typed, reason):
    job = filled_job()
    put(job, "status.volume", typed)
    assert job.entry(find_cell(job, "status.volume", 1)) == typed
    assert get(job, "metals.mass", row="Pb") is None
    [message] = messages(job, Severity.INVALID)
    assert message.startswith("Run 1 · Run: Solution volume") and reason in message


def test_a_typo_does_not_fall_back_to_the_default():
    job = filled_job()
    put(job, "metals.dilution", "1O", row="Pb")
    assert get(job, "metals.mass", row="Pb") is None


def test_division_by_zero_is_an_error_of_that_cell_alone():
    job = filled_job()
    put(job, "log.minute", 10, row=3)
    assert messages(job, Severity.ERROR) == ["Run 1 · Log · row 3: Rate: division by zero"]
    assert get(job, "log.rate", row=2) == 0.5


def test_a_comparison_ignores_float_noise():
    job = filled_job()
    put_column(job, "log.meter", [127.2, 127.2, 127.2, 128.2])
    assert get(job, "gas.volume") < 1
    assert outcome(job, "gas.enough") == "pass"
    put(job, "log.meter", 128.199, row=4)
    assert outcome(job, "gas.enough") == "warning"


def test_an_input_in_another_unit_is_kept_as_entered():
    job = filled_job()
    put_column(job, "log.temperature", [20, 20, 30, 30], unit="°C")
    assert job.entry(find_cell(job, "log.temperature", 1, 1)) == 20
    assert get(job, "gas.mean_temperature") == pytest.approx(77)


def test_an_edit_recalculates_only_what_it_touches():
    job = filled_job()
    first, second = (job.calculation.values(log.step, run.id) for run in job.runs)
    put(job, "log.meter", 106, row=2)
    assert job.calculation.values(log.step, job.runs[1].id) is second
    assert job.calculation.values(log.step, job.runs[0].id) is not first


def test_after_any_edits_the_results_are_those_of_a_fresh_calculation():
    chance = random.Random(2)
    job = filled_job()
    for _ in range(300):
        field = chance.choice([entry for entry in FORM.entries if not entry.locked])
        run = chance.choice(job.calculation.runs_of(field))
        rows = job.calculation.row_count(field.rows, run)
        if field.rows is LOG and chance.random() < 0.3:
            job.splice_rows(LOG, run, chance.randrange(rows), remove=chance.randrange(2), insert=chance.randrange(2))
        else:
            value = chance.choice([None, 0, 1, 2, 55.5, "<3", "typo", "no", "half"])
            job.set_column(field, run, [value], start=chance.randrange(max(rows, 1)))
        fresh = Calculation(FORM, job.state)
        for slot in chance.sample(list(fresh.slots()), 25):
            np.testing.assert_array_equal(job.calculation.values(*slot), fresh.values(*slot), err_msg=str(slot))
    assert findings(job.calculation) == findings(Calculation(FORM, job.state))
