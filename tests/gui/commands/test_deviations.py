from core.model.fields import Outcome
from gui.record.signing import SignOffDialog


def test_a_failure_is_counted_alike_everywhere_until_a_deviation_covers_it(filled):
    filled.go("log.temperature", 3, run=2)
    filled.type("95\n")  # a second failing row of the same check
    filled.reviewed()
    assert filled.workspace.findings.filters["fail"].text() == "1 failed check"
    assert "1 failed check." in SignOffDialog(None, filled.job).standing.text()
    filled.go("log.cool", 4, run=2)
    filled.menu("Record a deviation")
    filled.type("Cooled late\tFan failed\tAgency\t2026-03-14\t")
    outcomes = [filled.job.calculation.outcome(filled.cell("log.cool", row, run=2)) for row in (3, 4)]
    assert outcomes == [Outcome.FAIL, Outcome.COVERED]
