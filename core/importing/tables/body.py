"""Sorting the rows below a heading into data and everything else."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable

from core.errors import FluebookError
from core.importing.files.source import MOST_CELLS, MOST_COLUMNS, Row
from core.importing.notation.spellings import clean, is_comment, kind_of, squeezed
from core.importing.options import Notice, Question, ReadOptions, counted, quoted, rows_text
from core.importing.tables.cells import CHUNK, JOINT, Cells
from core.importing.tables.headings import Heading, filled, is_unit_row, names_from, shares_names, tally, units_in
from core.model.rows import MOST_ROWS

_PLAIN_VALUE = re.compile(r" *-?\d[\d.,:/ TAPMEe+-]*")
_SUMMARY = re.compile(
    r"\s*(?:(?:grand |sub|run )?totals?|sum|averages?|avg|mean|median|min(?:imum)?|max(?:imum)?|count"
    r"|st(?:an)?d(?:ard)?\.? ?dev(?:iation)?)[.:\s]*",
    re.I,
)
_SUMMARY_WORD = re.compile(r"\b(?:totals?|sum|averages?|avg|mean)\b", re.I)
_ABOVE, _BELOW = "above the headings", "below the table"


class Body:
    """`separator` is None for a workbook, whose cells cannot slip into the next column."""

    def __init__(self, heading: Heading, positions: list[int], separator: str | None, options: ReadOptions) -> None:
        self.names = list(heading.names)
        self.units = [*heading.units, *[""] * len(self.names)][: len(self.names)]
        self.rows: list[int] = []
        self._heading, self._positions, self._separator, self._options = heading, positions, separator, options
        self._chunks: list[list[str]] = [[] for _ in self.names]
        self._batch: list[list[str]] = []
        self._written = heading.names
        self._places: list[int] | None = None  # where cells go, once the heading has recurred with other names
        self._doubtful: list[Row] = []  # data if data follow, and otherwise a footer
        self._left_out: dict[tuple[str, bool], list[int]] = defaultdict(list)
        self._examples: dict[tuple[str, bool], str] = {}
        self._lengths: Counter[int] = Counter()
        self._short: dict[int, list[int]] = defaultdict(list)
        self._after_break = self._ended = False
        self._previous: list[str] = []

    def read(self, rows: Iterable[Row]) -> None:
        anchor = self._positions[0] if self._positions else 0
        usual = -1
        for number, cells in rows:
            # Nearly every row is like the one before it, and is not looked at cell by cell.
            if (
                len(cells) == usual
                and _PLAIN_VALUE.fullmatch(cells[anchor])
                and (cells[-1] or usual < 3 or cells[-2] or any(cells[anchor + 1 :]))
                and not (anchor and (_SUMMARY.fullmatch(cells[0]) or is_comment(cells)))
            ):
                self._add(number, cells)
            else:
                usual = len(cells) if self._sort(number, cells) and len(cells) > anchor else -1
        for number, cells in self._doubtful:
            self._leave(number, cells, _BELOW, warning=tally(cells, self._positions)[0] > 1)
        self._flush()
        if not self.rows:
            raise FluebookError("has headings, but no rows of data")
        self._settle_short_rows()

    def columns(self) -> list[Cells]:
        return [Cells(chunks) for chunks in self._chunks]

    def notices(self) -> list[Notice]:
        notices = [
            Notice(f"Left out, {why}: {rows_text(rows)} ({self._examples[why, warning]})", warning, tuple(rows))
            for (why, warning), rows in self._left_out.items()
        ]
        if short := self._short_rows():
            notices.append(Notice(f"Fewer cells than other rows, read from the left: {rows_text(short)}", True))
        return notices

    def _sort(self, number: int, cells: list[str]) -> bool:
        """Whether the row was taken as data."""
        size = filled(cells)
        if not size:
            self._after_break = True
            return False
        values, texts = tally(cells, self._positions)
        above, self._previous = self._previous, cells
        label = next(cell for cell in cells if kind_of(cell) != "empty")
        if number <= self._heading.last:
            if number not in self._heading.rows:
                self._leave(number, cells, _ABOVE, warning=values > max(2, texts) and self._looks_lost(cells))
        elif self._ended:
            self._leave(number, cells, "as another table, which its heading row would select", warning=True)
        elif texts > values and shares_names(self._heading.as_written, cells):
            self._recur(number, cells, above)
        elif is_comment(cells):
            self._leave(number, cells, "as comments")
        elif _SUMMARY.fullmatch(label) and values:
            self._leave(number, cells, "as totals or averages")
        elif not any(kind_of(cell) in ("number", "moment", "clock") for cell in cells) and (texts or not values):
            self._sort_words(number, cells, texts)
        elif self._may_be_footer(cells, size, label):
            self._doubtful.append((number, cells))
        else:
            for row in self._doubtful:
                self._add(*row)
            self._doubtful.clear()
            self._after_break = False
            return self._add(number, cells)
        return False

    def _looks_lost(self, cells: list[str]) -> bool:
        return not is_comment(cells) and not clean(cells[0])[:1].isalpha()

    def _sort_words(self, number: int, cells: list[str], texts: int) -> None:
        names = {squeezed(cell) for cell in cells} - {""}
        has_labels = 0 not in self._positions and kind_of(cells[0]) == "text"
        if texts and is_unit_row(cells):
            for place, unit in zip(self._places or range(len(self.names)), units_in(cells), strict=False):
                if self.units[place] and unit and unit.casefold() != self.units[place].casefold():
                    raise FluebookError(
                        f"row {number}: the unit of {quoted(self.names[place])} changes from {self.units[place]} to "
                        f"{quoted(unit)}; split the file there"
                    )
                self.units[place] = self.units[place] or unit
            self._leave(number, cells, "as repeated headings")
        elif self.rows and self._after_break and texts > 1 and len(names) == filled(cells) > 2:
            self._ended = True
            self._sort(number, cells)
        elif has_labels and self._is_whole(cells) and not self._after_break and len(clean(cells[0])) < 30:
            self._doubtful.append((number, cells))
        else:
            self._leave(number, cells, "as text without values")
            self._after_break = True

    def _is_whole(self, cells: list[str]) -> bool:
        return self._separator is None or len(cells) > max(self._positions, default=0)

    def _may_be_footer(self, cells: list[str], size: int, label: str) -> bool:
        if not self.rows:
            return False
        sparse = 2 * size <= len(self._positions) + 1
        if 0 not in self._positions:
            return (sparse and self._after_break) or (size <= 2 and not self._is_whole(cells))
        if kind_of(cells[0]) == "text":
            return sparse or self._after_break or not any(map(str.isdigit, label)) or bool(_SUMMARY_WORD.search(label))
        return self._after_break and (kind_of(cells[0]) == "empty" or size == 1 < len(self._positions))

    def _recur(self, number: int, cells: list[str], above: list[str]) -> None:
        """Columns are followed by name from here on, so other elements or another order do no harm."""
        self._leave(number, cells, "as repeated headings")
        grouped = self._heading.names != names_from(self._heading.as_written, [])
        written = names_from(cells, above if grouped else [])
        if written == names_from(self._heading.as_written, []):
            written = self._heading.names
        free = list(enumerate(name.casefold() for name in self.names))
        self._written, self._places = written, []
        for name in written:
            match = next((each for each in free if each[1] == name.casefold()), None)
            if match:
                free.remove(match)
            self._places.append(match[0] if match else self._new_column(name))
        self._after_break = False

    def _new_column(self, name: str) -> int:
        if len(self.names) >= MOST_COLUMNS:
            raise FluebookError(f"has more than {MOST_COLUMNS:,} columns")
        self.names.append(name)
        self.units.append("")
        self._chunks.append([JOINT * (CHUNK - 1)] * ((len(self.rows) - len(self._batch)) // CHUNK))
        return len(self.names) - 1

    def _add(self, number: int, cells: list[str]) -> bool:
        width, length = len(self._written), len(cells)
        if length > width and not self._fits(number, cells, width):
            return False
        self._lengths[length] += 1
        if length < width:
            self._short[length].append(number)
        if self._places is not None:
            placed = [""] * len(self.names)
            for place, cell in zip(self._places, cells, strict=False):
                placed[place] = cell
            cells = placed
        self.rows.append(number)
        self._batch.append(cells)
        if len(self._batch) == CHUNK:
            self._flush()
        return True

    def _fits(self, number: int, cells: list[str], width: int) -> bool:
        """A row that is longer than the heading may hold a separator too many, which shifts all that follows it."""
        beyond = any(map(str.strip, cells[width:]))
        slipped = (
            self._lengths[len(cells) - 1] > self._lengths[len(cells)]
            and width - 1 not in self._positions
            and kind_of(cells[width - 1]) == "number"
        )
        last_name = next((squeezed(name) for name in reversed(self._written) if name), "")
        if self._separator is None or last_name in ("", "replicates") or self._options.odd_rows == "keep":
            while self._places is None and any(map(str.strip, cells[len(self.names) :])):
                self._new_column("")
        elif beyond or slipped:
            if self._options.odd_rows is None:
                hint = "; a decimal comma, or a comma in a text, needs quotation marks" * (self._separator == ",")
                raise _odd_row(f"line {number} has {len(cells)} cells under {counted(width, 'heading')}{hint}")
            self._leave(number, cells, "for having too many cells", warning=True)
            return False
        return True

    def _short_rows(self) -> list[int]:
        """Those that lack a cell in which most rows have a value."""
        if self._separator is None:
            return []
        needed = min(self._lengths.most_common(1)[0][0], max(self._positions, default=0) + 1)
        return sorted(row for length, rows in self._short.items() if length < needed for row in rows)

    def _settle_short_rows(self) -> None:
        """Between spaces an empty cell leaves no trace, so the gap could be in any column."""
        short = sorted(row for rows in self._short.values() for row in rows)
        if short and self._separator in ("aligned", "space") and self._options.odd_rows != "keep":
            cause = f"line {short[0]} has fewer cells than there are headings, and spaces do not show which is missing"
            raise Question(cause, "odd_rows", {"keep": "Read such rows from the left"})

    def _flush(self) -> None:
        if len(self.rows) > MOST_ROWS or len(self.rows) * len(self.names) > MOST_CELLS:
            raise too_large()
        width = len(self.names)
        rows = [cells if len(cells) >= width else cells + [""] * (width - len(cells)) for cells in self._batch]
        for chunks, column in zip(self._chunks, zip(*rows, strict=False), strict=False):
            chunks.append(JOINT.join(column))
        self._batch = []

    def _leave(self, number: int, cells: list[str], why: str, *, warning: bool = False) -> None:
        self._left_out[why, warning].append(number)
        self._examples.setdefault((why, warning), quoted(" ".join(cells)))


def too_large() -> FluebookError:
    return FluebookError(f"has more than {MOST_ROWS:,} rows or {MOST_CELLS:,} cells; split it")


def _odd_row(cause: str) -> Question:
    return Question(cause, "odd_rows", {"skip": "Leave such rows out", "keep": "Read them from the left"})
