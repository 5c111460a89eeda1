"""From a sample's ID to its run and its kind. What is not clear from the ID is left for the analyst."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from core.importing.lab.results import Sample
from core.importing.notation.spellings import words
from core.inputs.state import Run
from core.model.usage.imports import ControlKind, LabResults, SampleKind

_RUN = re.compile(r"(?<![a-z])(?:run|r|test)[ _#.-]*0*(\d{1,3})(?!\d)")
_DILUTION = re.compile(r"(?<![a-z\d.])(?:(\d+) ?[x×]|(?:[x×]|dil|df) ?(\d+)|1:(\d+))(?![a-z\d.:])", re.I)
_PLAIN_WORDS = "run test sample reagent field method"


@dataclass(frozen=True)
class Target:
    """A kind's key, and the run's id for a sample of a run."""

    kind: str
    run: str | None = None


def dilution_in_name(name: str) -> float | None:
    """As in "Run 1 FH x10", "10x" or "1:10"."""
    found = _DILUTION.search(name)
    return (float(next(filter(None, found.groups()))) or None) if found else None


def run_numbers_in(name: str) -> set[int]:
    return {int(number) for number in _RUN.findall(name.casefold())}


def analytes_of(kind: SampleKind | ControlKind) -> set[str]:
    if isinstance(kind, ControlKind):
        return set(kind.analyte.choices)
    rows = (getattr(next(cells.fields).rows, "keys", ()) for cells in kind.cells if not cells.analyte)
    return {cells.analyte for cells in kind.cells if cells.analyte}.union(*rows)


def _phrase(text: str) -> str:
    return f" {' '.join(words(text))} "


def _hit(text: str, hints: Iterable[str]) -> str:
    """The longest hint that stands in the text."""
    return max((hint for hint in map(_phrase, hints) if hint in text), key=len, default="")


def _best(text: str, kinds: Sequence[SampleKind | ControlKind]) -> list[SampleKind | ControlKind]:
    """The kinds whose hint is not a part of another's: "1A + 2A" is neither "1A" nor "2A"."""
    hits = {kind: hit for kind in kinds if (hit := _hit(text, kind.hints))}
    return [kind for kind, hit in hits.items() if not any(hit in other != hit for other in hits.values())]


class Matcher:
    def __init__(self, declared: LabResults, runs: Sequence[Run]) -> None:
        self._declared, self._runs = declared, runs

    def target(self, sample: Sample, analytes: set[str], *, as_mass: bool = False) -> Target | None:
        declared = self._declared
        name = _phrase(re.sub(r"icp[ -]?ms", "", sample.name, flags=re.I))
        marked = [
            k for k in declared.samples if _hit(name + _phrase(sample.type), k.marks) and analytes & analytes_of(k)
        ]
        if marked:
            own = [kind for kind in marked if as_mass or any(cells.reading for cells in kind.cells)]
            return Target(best[0].key) if len(best := _best(name, own)) == 1 else None
        controls = [kind for kind in declared.controls if analytes & analytes_of(kind)]
        found = _best(_phrase(sample.type), controls) or _best(name, controls)
        if not found:
            subject = self.subject(sample, analytes)
            # A lab often files its own blanks and spikes under the client's ID, and tells them apart by type.
            hints = (*declared.other_hints, *(declared.blank_hints if subject and subject.run else ()))
            return None if _hit(_phrase(sample.type), hints) else subject
        subject = self.subject(sample, analytes, need_run=False)
        fitting = [k for k in found if isinstance(k, ControlKind) and k.of in (None, subject and subject.kind)]
        if not fitting:
            return None
        text = name + _phrase(sample.type)
        kind = max(fitting, key=lambda k: (len(_hit(text, k.hints)), len(analytes & analytes_of(k))))
        run = self._run(sample.parent or sample.name, "")[0] if kind.per_run else None
        return Target(kind.key, run) if run or not kind.per_run else None

    def subject(self, sample: Sample, analytes: set[str], *, need_run: bool = True) -> Target | None:
        """The sample of a run, or the blank, that an ID names, whatever else it says."""
        declared = self._declared
        name = _DILUTION.sub(" ", sample.parent or sample.name)
        if _hit(_phrase(name), declared.other_hints):
            return None
        is_blank = bool(_hit(_phrase(name), declared.blank_hints))
        kinds = [k for k in declared.samples if k.per_run != is_blank and not k.marks and analytes & analytes_of(k)]
        found = _best(self._run(name, "")[1], kinds)
        if len(found) != 1:
            return None
        if is_blank:
            return Target(found[0].key)
        run = self._run(name, _hit(_phrase(name), found[0].hints))[0]
        return Target(found[0].key, run) if run or not need_run else None

    def has_other_words(self, sample: Sample, target: Target) -> bool:
        """Whether an ID says more than where it was matched: "Stack 2 FH" may not be of run 2."""
        kind = self._declared.kinds[target.kind]
        known = (
            *kind.hints,
            *getattr(kind, "marks", ()),
            kind.label,
            *self._declared.blank_hints,
            *(run.name for run in self._runs),
            _PLAIN_WORDS,
        )
        others = set(words(_DILUTION.sub(" ", sample.name))).difference(*map(words, known))
        return isinstance(kind, SampleKind) and any(len(word) > 1 and word.isalpha() for word in others)

    def _run(self, name: str, hint: str) -> tuple[str | None, str]:
        """The run that an ID names, and the ID's other words."""
        text = _phrase(name)
        named = [run for run in self._runs if _phrase(run.name) in text and not run.name.isdigit()]
        if named:
            run = max(named, key=lambda each: len(each.name))
            if all(_phrase(other.name) in _phrase(run.name) for other in named):
                return run.id, text.replace(_phrase(run.name), " ", 1)
            return None, text
        if numbers := run_numbers_in(name):
            return self._numbered(numbers), _phrase(_RUN.sub(" ", name.casefold()))
        # A bare number, as in "M5-2-FH". One that is glued to letters is part of some other word.
        bare = re.findall(r"(?<![^\W_])\d{1,2}(?![^\W_])", name)
        if bare and not set(bare) & set(hint.split()) & {n for n in bare if text.count(f" {n} ") == 1}:
            return self._numbered({int(number) for number in bare}), text
        return self._runs[0].id if len(self._runs) == 1 else None, text

    def _numbered(self, numbers: set[int]) -> str | None:
        """By the number in a run's name or, where no run has one, by its place."""
        own = {run.id: [int(n) for n in re.findall(r"\d{1,6}", run.name)] for run in self._runs}
        if not any(own.values()):
            own = {run.id: [place] for place, run in enumerate(self._runs, 1)}
        found = [run for run, its in own.items() if set(its[-1:]) == numbers]
        return found[0] if len(found) == 1 else None
