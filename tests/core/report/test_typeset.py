import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.progress import no_progress
from core.report import words
from core.report.typeset import text as t
from core.report.typeset import widths
from core.report.typeset.pages import Margins, write_pdf
from core.report.typeset.side_by_side import side_by_side
from core.report.typeset.tables import Box, Head, Table
from tests.core.report.reading import Pdf


@given(st.text("aW é<\n", max_size=120), st.integers(12, 200))
def test_wrapping_keeps_every_letter_within_the_width(text, width):
    lines = t.wrap(t.plain(text), 8, width)
    assert all(line.width <= width + 0.02 for line in lines)
    assert "".join(span.text for line in lines for span in line.spans).replace(" ", "") == "".join(text.split())


@given(st.lists(st.tuples(st.integers(5, 40), st.integers(0, 900), st.booleans()), min_size=1, max_size=10))
def test_columns_fill_the_width_and_get_their_least(columns):
    least = [low for low, _, _ in columns]
    shared = widths.shared(least, [low + more for low, more, _ in columns], 500)
    sizes = widths.evened(shared, [True, *(grows for _, _, grows in columns[1:])], 500)
    assert sum(sizes) == pytest.approx(500)
    assert all(size >= low for size, low in zip(sizes, least, strict=True))


def test_character_that_no_font_has_shows_as_its_code_point():
    assert t.printable("e\u0301 µΔΘσ≤\t.") == "é µΔΘσ≤ ."
    assert t.printable("\ud800\r\n\x00\U0010ffff") == "[U+D800]\n[U+0000][U+10FFFF]"


def test_subscripts_of_a_forms_wording():
    lowered = [span.text for span in words.declared("V_m(std), CO2 and inH2O in Run 2 (C_a1)") if span.level < 0]
    assert lowered == ["m(std)", "2", "2", "a1"]


def table(columns, rows):
    heads = [Head(t.plain(f"head{c}")) for c in range(columns)]
    return Table(heads, [[Box(t.plain(f"r{r}c{c}")) for c in range(columns)] for r in range(rows)], t.plain("Title"))


def printed(blocks, folder):
    write_pdf(folder / "t.pdf", list(blocks), Margins("", "", "", draft=False), "", no_progress)
    return Pdf(folder / "t.pdf")


def test_wide_and_long_table_is_split_with_its_headings_and_first_column_repeated(tmp_path):
    pdf = printed([table(24, 70)], tmp_path)
    found = pdf.text.split()
    assert all(found.count(f"r{r}c{c}") == (1 if c else 2) for r in range(70) for c in range(24))
    assert all("head0" in page for page in pdf.pages)
    assert "Title (part 2 of 2, continued)" in pdf.text


@pytest.mark.parametrize(("count", "rows"), [(1, 59), (3, 19), (5, 19)])
def test_narrow_tables_share_a_page_and_lose_nothing(tmp_path, count, rows):
    (page,) = printed(side_by_side([table(3, rows) for _ in range(count)]), tmp_path).pages
    assert all(page.split().count(f"r{r}c2") == count for r in range(rows))
