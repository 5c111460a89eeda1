"""What becomes of each result of a file, and what the analyst should be warned of."""

import re
from collections import defaultdict
from collections.abc import Iterator

from core.importing.lab.results import Result, Sample
from core.importing.options import listed, quoted
from core.importing.samples.mapping import LabMapping
from core.importing.samples.matching import Matcher, Target, analytes_of
from core.inputs.qualifiers import is_over_range
from core.model.usage.imports import LabResults

OTHER_LINE = "Another line is used"


class Account:
    def __init__(self) -> None:
        self.targets: dict[Sample, Target | None] = {}
        self.outcomes: dict[Result, str] = {}  # what it is entered as
        self.reasons: dict[Result, str] = {}  # why it is not
        self.replaces: dict[Result, str] = {}
        self.borrowed: dict[Result, None] = {}  # non-detects that take the job's limit
        self.scaled: dict[Result, None] = {}  # those whose limit is divided by the dilution
        self.kept_factors: dict[Result, float] = {}

    def _passed_over(self, result: Result) -> str:
        is_line = self.reasons[result] == OTHER_LINE
        return f"{result.analyte} {result.line}" if is_line else f"{result.analyte} in row {result.row}"

    def warnings(self, declared: LabResults, mapping: LabMapping, matcher: Matcher) -> Iterator[str]:
        chosen = mapping.samples
        if unplaced := [quoted(s.key) for s, target in self.targets.items() if not target and s.key not in chosen]:
            yield f"Samples that are left out, since their ID names no place in this job: {listed(unplaced, 30)}"
        matched = ((s, target) for s, target in self.targets.items() if target and s.key not in chosen)
        if wordy := [quoted(s.key) for s, target in matched if matcher.has_other_words(s, target)]:
            yield f"Check where these go, since a part of their ID is not understood: {listed(wordy, 12)}"
        if flagged := [f"{r.analyte} in row {r.row} ({r.qualifier})" for r in self.outcomes if qualifier_of(r)]:
            yield f"Entered with a qualifier, which stays beside the number: {listed(flagged)}"
        if over := [f"{r.analyte} in row {r.row}" for r in self.outcomes if is_over_range(r.qualifier)]:
            yield f"Marked as over the range, so dilute and analyse again: {listed(over)}"
        if kept := [f"{r.analyte} in row {r.row} (× {factor:g})" for r, factor in self.kept_factors.items()]:
            yield f"The file gives no dilution, so the factor that the job holds stays: {listed(kept)}"
        passed_over = (r for r, reason in self.reasons.items() if reason.endswith("is used"))
        if lines := list(dict.fromkeys(self._passed_over(result) for result in passed_over)):
            yield f"Left out, since another result is used for the same cell: {listed(lines, 30)}"
        if self.borrowed:
            rows = listed([f"{r.analyte} in row {r.row}" for r in self.borrowed])
            yield f"Non-detects without a limit in the file take the one that the job holds: {rows}"
        if self.scaled:
            rows = listed([f"{r.analyte} in row {r.row}" for r in self.scaled])
            yield f"Check that the limits of these non-detects include the dilution, as their results do: {rows}"
        by_reason = defaultdict(list)
        checked = set[str]().union(*map(analytes_of, declared.controls)) or set(declared.analytes)
        for result, reason in self.reasons.items():
            lost = result.fault or reason.startswith(("No cell", "The file has no")) or " takes " in reason
            target = self.targets[result.sample]
            # Of analytes that serve only as a check on others, no quality control is kept.
            spare = target and reason.startswith("No cell") and result.analyte not in checked
            if lost and target and not spare and result.analyte in declared.analytes:
                by_reason[reason].append(f"{result.analyte} in row {result.row}")
        for reason, results in by_reason.items():
            yield f"{reason}, so this is left out: {listed(results)}"
        if lacking := [quoted(r.sample.key) for r, text in self.outcomes.items() if text.endswith("afterwards")]:
            samples = listed(list(dict.fromkeys(lacking)))
            yield f"The file lacks the true or the original value, which must be typed in, of {samples}"


def qualifier_of(result: Result) -> str:
    """Without what the “<” of a non-detect says."""
    codes = re.split(r"[ ,]+", result.qualifier)
    return " ".join(c for c in codes if not (result.below and c.upper() in ("U", "ND", "BDL", "<"))).strip()
