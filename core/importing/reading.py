"""Reading a data file, from its path to a table and, if it holds them, a lab's results."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, islice
from pathlib import Path

from core.errors import FluebookError
from core.importing.files.decoding import find_encoding, is_guess
from core.importing.files.other_workbooks import OtherWorkbook, is_other_workbook
from core.importing.files.source import MOST_CELLS, Pasted, Row, Source, is_excel_97, is_zipped, load
from core.importing.files.text_rows import SEPARATOR_NAMES, TextFile
from core.importing.files.workbook_rows import Workbook
from core.importing.lab.headings import stacked_heading, without_captions
from core.importing.lab.layouts import NoResults, read_results
from core.importing.lab.results import LabFile
from core.importing.notation.spellings import squeezed
from core.importing.options import Notice, Question, ReadOptions, counted, listed, quoted, rows_text
from core.importing.tables import loggers
from core.importing.tables.body import Body, too_large
from core.importing.tables.columns import BAD_VALUES, Dialect, read_columns
from core.importing.tables.headings import Heading, find_heading, value_columns
from core.importing.tables.multipliers import find_multipliers, multiplied
from core.importing.tables.table import Table
from core.model.rows import MOST_ROWS
from core.progress import Progress, no_progress

_SAMPLE_ROWS = 400
_RESULT_SHEETS = ("concentrations", "results")

_Book = Workbook | OtherWorkbook
_Rows = Callable[[Progress], Iterator[Row]]


@dataclass(frozen=True, eq=False)
class DataFile:
    source: Source
    format: str
    table: Table
    heading_rows: list[int]
    lab: LabFile | None
    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    sheets: list[str] = field(default_factory=list)
    no_results: str = ""  # what was looked for

    @property
    def summary(self) -> str:
        read_as = [str(self.encoding), SEPARATOR_NAMES[self.separator]] if self.separator else [f"sheet “{self.sheet}”"]
        if any(column.decimal == "," for column in self.table.columns):
            read_as.append("decimal commas")
        size = f"{counted(len(self.table), 'row')}, {counted(len(self.table.columns), 'column')}"
        return f"{self.format}; {', '.join(read_as)}; {size}"


def read_data_file(
    place: Path | Pasted, options: ReadOptions | None = None, progress: Progress = no_progress, *, top: bool = False
) -> DataFile:
    """Raises a Question where the file has two readings, and a FluebookError where it has none.

    `top` reads only enough rows to know the file's shape.
    """
    options = options or ReadOptions()
    if isinstance(place, Pasted):
        options = replace(
            options, encoding="utf-8", separator=options.separator or ("tab" if "\t" in place.text else None)
        )
    try:
        source, content = load(place)
        is_workbook = is_zipped(content) or is_excel_97(content)
        return (_read_workbook if is_workbook else _read_text)(source, content, options, progress, top)
    except FluebookError as error:
        error.args = (f"{place}: {error}",)
        raise


def _limited(rows_of: _Rows, top: bool) -> _Rows:
    return (lambda progress: islice(rows_of(progress), _SAMPLE_ROWS)) if top else rows_of


def _read_text(source: Source, content: bytes, options: ReadOptions, progress: Progress, top: bool) -> DataFile:
    encoding = find_encoding(content, options.encoding)
    text = TextFile(content, encoding, options.separator)

    def check_size(heading: Heading) -> None:
        most = min(MOST_ROWS, MOST_CELLS // max(1, len(heading.names)))
        if not top and text.line_ends >= most + heading.last and text.lines_with_digits(heading.last) > most:
            raise too_large()

    found = _read_rows(source, _limited(text.rows, top), text.separator, options, progress, check_size)
    if is_guess(encoding) and not options.encoding:
        found.table.notices.append(Notice(f"The file names no encoding; letters such as é are read as {encoding}"))
    return replace(found, encoding=encoding, separator=text.separator)


def _read_workbook(source: Source, content: bytes, options: ReadOptions, progress: Progress, top: bool) -> DataFile:
    book = OtherWorkbook(content) if is_other_workbook(content) else Workbook(content, progress)
    sheet = _named_sheet(book, options.sheet) if options.sheet else _find_sheet(source, book, options, progress)
    try:
        found = _read_rows(source, _limited(partial(book.rows, sheet), top), None, options, progress)
    except FluebookError as error:
        error.args = (str(error) if str(error).startswith(("sheet", "is ")) else f"sheet “{sheet}”: {error}",)
        raise
    if others := [f"“{name.strip()}”" for name in book.visible if name != sheet]:
        found.table.notices.append(Notice(f"Sheets that were not read: {listed(others, 12)}"))
    found.table.notices.extend(book.notices(sheet))
    if found.lab and squeezed(sheet) == "concentrations" and "unfactoredconcentrations" in map(squeezed, book.sheets):
        text = "“Concentrations” includes the instrument's dilution and preparation factors; “Unfactored” does not"
        found.table.notices.append(Notice(text, True))
    if found.lab and squeezed(sheet) in ("concentrations", "unfactoredconcentrations") and "Syngistix" in found.format:
        includes = squeezed(sheet) == "concentrations"
        found.lab.results[:] = [replace(result, includes_dilution=includes) for result in found.lab.results]
    return replace(found, sheet=sheet, sheets=book.sheets)


def _named_sheet(book: _Book, name: str) -> str:
    alike = (sheet for sheet in book.sheets if sheet.strip().casefold() == name.strip().casefold())
    sheet = name if name in book.sheets else next(alike, None)
    if sheet is None:
        raise Question(f"has no sheet {quoted(name)}", "sheet", {each: each.strip() for each in book.sheets})
    return sheet


def _find_sheet(source: Source, book: _Book, options: ReadOptions, progress: Progress) -> str:
    sheets = book.visible or book.sheets
    if not sheets:
        raise FluebookError("has no sheets")
    if len(sheets) == 1:
        return sheets[0]
    lenient = replace(options, decimal=".", dates="mdy", clock="h:mm", multipliers="ignore")
    tables: dict[str, DataFile] = {}
    for sheet in sheets:
        progress(0, f"Looking at the sheet “{sheet}”")
        top = list(islice(book.rows(sheet, no_progress), 60 + (options.heading_row or 0)))
        try:
            found = _read_rows(source, partial(_again, top), None, lenient, no_progress)
        except FluebookError:
            continue
        if len(found.table.columns) > 1 and (found.heading_rows or len(found.table) > 10):
            tables[sheet] = found
    with_amounts = [sheet for sheet, found in tables.items() if found.lab and found.lab.has_amounts]
    usual = [sheet for sheet in with_amounts if squeezed(sheet) in _RESULT_SHEETS]
    candidates = usual or with_amounts or list(tables) or sheets
    if len(candidates) > 1:
        cause = "several sheets hold a table" if tables else "no sheet clearly holds a table"
        raise Question(cause, "sheet", {sheet: sheet.strip() for sheet in candidates})
    return candidates[0]


def _again(rows: list[Row], progress: Progress) -> Iterator[Row]:
    return iter(rows)


def _read_rows(
    source: Source,
    rows_of: _Rows,
    separator: str | None,
    options: ReadOptions,
    progress: Progress,
    check_size: Callable[[Heading], None] | None = None,
) -> DataFile:
    logger = loggers.recognise(rows_of(lambda share, doing: progress(0.6 * share, doing)))
    declared = logger.heading if options.heading_row is None else None
    first = declared.last + 1 if declared else options.heading_row or 0
    top: list[Row] = []
    sample: list[Row] = []
    captions: dict[int, str] = {}
    rows = without_captions(logger.rows, captions)
    for row in rows:
        top.append(row)
        if row[0] >= first - (not declared) and any(map(str.strip, row[1])):
            sample.append(row)
            if len(sample) == _SAMPLE_ROWS:
                break
    is_open = not declared and options.heading_row is None
    whole, sample = sample, loggers.below_settings(sample) if is_open else sample
    positions = value_columns([row for row in sample if row[0] >= first])
    heading = declared or find_heading(sample, positions, options.heading_row)
    if is_open:
        heading = stacked_heading(sample, positions, heading)
    if check_size:
        check_size(heading)
    if multipliers := find_multipliers(whole, heading):
        top = [row for row in top if row[0] != multipliers[0]]
    positions = value_columns([row for row in sample if row[0] > heading.last]) or positions
    body = Body(heading, positions, separator, options)
    body.read(chain(top, rows))
    dialect = Dialect(source, separator, replace(options, decimal=options.decimal or logger.decimal), logger.bad_values)
    columns, questions = read_columns(body, dialect, lambda share, doing: progress(0.6 + 0.4 * share, doing))
    if not columns:
        raise FluebookError("holds no table with numbers in it")
    columns = loggers.with_signal_names(columns, [row for row in whole if row[0] < heading.last])
    notices = body.notices() + [column.assumption for column in columns if column.assumption]
    if multipliers:
        columns, notice = multiplied(columns, *multipliers, options)
        notices.append(notice)
    if captions:
        notices.append(Notice(f"Read as the names of samples: {rows_text(list(captions))}", rows=tuple(captions)))
    table = Table(columns, columns[0].rows, notices, captions)
    if not heading.rows:
        table.notices.append(Notice("No headings were found, so the columns go by their letters", True))
    for question in questions:
        if question.option == "decimal":
            raise question
    lab, no_results = None, f"a {logger.name} file is a logger's"
    if logger.name == "Table" or options.columns:
        try:
            lab, no_results = read_results(table, (*BAD_VALUES, *options.bad_values), options.columns), ""
        except NoResults as cause:
            no_results = str(cause)
    for question in questions:
        if lab is None:
            raise question
        table.notices.append(Notice(f"Kept as written, since no result depends on it: {question}"))
    return DataFile(source, lab.format if lab else logger.name, table, heading.rows, lab, no_results=no_results)
