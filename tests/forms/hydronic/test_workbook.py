"""What a reviewer finds in the workbook of the storage example."""

from core.progress import no_progress
from core.workbook.manifest import Stamp
from core.workbook.writing.writer import draw_workbook
from tests.forms.hydronic.heaters import PTS, example


def test_table_1a_stands_on_the_summary_as_links_and_in_one_piece_among_the_results():
    sheets = {sheet.name: sheet for sheet in draw_workbook(example(PTS), Stamp("", "", ""), no_progress).sheets}

    def row_of(sheet, text):
        return next(span.row for span in sheets[sheet].spans if str(next(iter(span.values))).startswith(text))

    heat = [span for span in sheets["Summary"].spans if span.row == row_of("Summary", "Heat Output, Btu")]
    assert ["Results!" in span.formula for span in heat] == [False, True, True, True, True]
    assert row_of("Results", "Heat Output\n") == row_of("Results", "Run No")
