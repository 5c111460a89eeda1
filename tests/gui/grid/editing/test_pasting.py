"""Tables pasted as they come."""

import pytest
from PySide6.QtWidgets import QApplication, QPushButton

from gui.frame import Frame
from tests.gui.analyst import masses_only


@pytest.fixture
def previews(monkeypatch):
    opened = []
    monkeypatch.setattr(Frame, "import_clipboard", lambda self, grid=None: opened.append(grid))
    return opened


@pytest.fixture
def lab(analyst, previews):
    masses_only(analyst, "Cd", "Pb", "Hg")
    analyst.go("front.reported", "Cd")
    return analyst


def entered(analyst):
    columns = analyst.job.state.entries.items()
    return {
        (field.key, run, field.rows.keys[row]): value
        for (field, run), column in columns
        if field.key.endswith((".reported", ".reported_limit"))
        for row, value in enumerate(column.as_list())
        if value is not None
    }


EXPECTED = {
    ("front.reported", "run1", "Pb"): 110.4,
    ("back.reported", "run1", "Pb"): 1.5,
    ("front.reported", "run2", "Pb"): 96,
    ("front.reported", "run1", "Cd"): 9.72,
    ("back.reported", "run1", "Cd"): "<0.3",
    ("front.reported", "run2", "Cd"): 7.3,
}


LAYOUTS = [
    "Metal\tR2 FH\tR1 FH\tR1 BH\nPb\t96\t110.4\t1.5\nCd\t7.3\t9.72\t<0.3\n",
    "Sample\tLead\tCadmium\r\nRun 1 Front half\t110.4\t9.72\r\nRun 1 2A\t1.5\t<0.3\r\nRun 2 1A\t96\t7.3\r\n",
    "\tPb (ug)\tCd (µg)\nR1 FH\t110.4\t9.72\nR1 BH\t1.5\t<0.3\nR2 FH\t96\t7.3\n",
    "Analyte\tUnits\tR1 FH\tR1 BH\tR2 FH\n208 Pb\tug\t110.4\t1.5\t96\n111 Cd\tug\t9.72\t<0.3\t7.3\n",
]


def test_a_laboratory_table_is_placed_by_its_names_whichever_way_it_lies(lab, previews):
    for table in LAYOUTS:
        lab.paste(table)
        assert (entered(lab), previews, lab.asked) == (EXPECTED, [], []), table
        lab.press("Ctrl+Z")
        assert entered(lab) == {}


def test_mercury_goes_by_its_fraction_and_a_blank_by_its_name(lab):
    lab.paste("\tR3 3A\tR3 FH\tBlank FH\nHg\t0.4\t-\t\nPb\t\t12\t0.6\n")
    assert entered(lab) == {
        ("mercury.reported", "run3", "3A"): 0.4,
        ("front.reported", "run3", "Pb"): 12,
        ("front_blank.reported", None, "Pb"): 0.6,
    }


def test_names_on_one_side_alone_take_the_other_from_the_cursor(lab):
    lab.go("back.reported", "Cd", run=2)
    lab.paste("Pb\tCd\n0.368\t0.0324\n")
    assert entered(lab) == {("back.reported", "run2", "Pb"): 0.368, ("back.reported", "run2", "Cd"): 0.0324}


def test_a_metal_that_the_job_does_not_use_is_left_out_and_named(lab):
    lab.paste("\tR1 FH\nCr\t402\nPb\t110.4\n")
    assert entered(lab) == {("front.reported", "run1", "Pb"): 110.4}
    assert "Cr" in lab.status


DOUBTFUL = [
    "\tR1 FH\tStack B\nPb\t1\t2\n",
    "\tR1 FH\tRun 4 FH\nPb\t1\t2\n",
    "Metal (mg)\tR1 FH\nPb\t1\n",
    "\tR1 FH (ug/L)\nPb\t1\n",
    "\tR1 FH\tR1 1A\nPb\t1\t2\n",
    "\tR1 FH x10\nPb\t1\n",
    "\tRun 1\nPb\t1\n",
    "Sample\tAnalyte\tResult\nR1 FH\tPb\t1\nR1 FH\tCd\t2\n",
    "Certificate of analysis\t\n\tR1 FH\nPb\t1\n",
]


def test_where_there_is_doubt_the_importer_shows_the_table_and_nothing_is_entered(lab, previews):
    for table in DOUBTFUL:
        previews.clear()
        lab.paste(table)
        assert (entered(lab), previews) == ({}, [None]), table


def test_a_row_of_bare_values_is_not_spread_over_other_cells_unasked(lab):
    lab.paste("0.0324\t0.368\n")
    assert entered(lab) == {}
    lab.answers = ["Down"]
    lab.paste("0.0324\t0.368\n")
    assert entered(lab) == {("front.reported", "run1", "Cd"): 0.0324, ("front.reported", "run1", "Pb"): 0.368}


def test_nothing_lands_in_a_cell_that_is_not_used(lab):
    block = "1\n2\n3\n4\n"  # Cd, Pb, Hg 1B, and Hg 2B, which has no front half
    lab.paste(block)
    assert entered(lab) == {} and "Hg 2B, Run 1 Front half" in lab.asked[0]
    lab.answers = ["Leave these out"]
    lab.paste(block)
    assert sorted(entered(lab).values()) == [1, 2, 3]


def test_a_cell_that_the_same_block_switches_off_is_not_filled(blank):
    blank.go("blanks.wanted", "Pb")
    blank.answers = ["Leave these out"]
    blank.paste("yes\t0.1\nno\t0.2\n")
    assert (blank.column("blanks.mass"), blank.value("blanks.wanted", "Cd")) == ([0.1], False)


@pytest.mark.parametrize(
    "start", [("log.minute", 1), ("metals.reading", "Pb"), ("status.sample_id", None), ("blanks.wanted", "Pb")]
)
def test_what_is_copied_with_headings_can_be_pasted_back(filled, previews, start):
    filled.window.document.enter(filled.cell("metals.dilution", "Pb"), "=2*5")
    filled.go(*start)
    filled.press("Ctrl+A", "Ctrl+Shift+C")
    copied = QApplication.clipboard().text()
    filled.press("Del")
    filled.go(*start)
    filled.paste(copied)
    filled.press("Ctrl+A", "Ctrl+Shift+C")
    assert (QApplication.clipboard().text(), previews, filled.asked) == (copied, [], [])


def test_a_log_is_placed_by_its_headings_and_strange_ones_go_to_the_importer(blank, previews):
    blank.go("log.minute", 1)
    blank.paste("Temperature (°F)\tminute\n70\t0\n80\t0:30\n")
    assert (blank.column("log.temperature"), blank.value("log.minute", 2)) == ([70, 80], 30)
    for table in ("Temperature (°C)\tminute\n20\t0\n", "Ch1\tCh2\n1\t2\n"):
        blank.paste(table)
    assert (len(previews), blank.column("log.temperature")) == (2, [70, 80])


def test_single_values_are_placed_by_their_labels_and_the_runs_names(blank):
    blank.go("status.volume")
    blank.paste("\tSolution volume\tSample ID\nRun 2\t250\tB-7\nRun 1\t0.3 L\tA-7\n")
    assert [blank.value(key, run=run) for run in (1, 2) for key in ("status.volume", "status.sample_id")] == [
        300,
        "A-7",
        250,
        "B-7",
    ]


def test_undoing_a_paste_returns_to_its_corner(filled):
    filled.go("log.minute", 2)
    filled.paste("10\t1\t2\n")  # the corner keeps its value
    filled.go("setup.site")
    filled.press("Ctrl+Z")
    assert filled.at == ("log.minute", 2)


def test_after_an_undo_that_brings_metals_back_bare_values_are_not_pasted_unasked(analyst):
    def import_two_metals(job):
        job.set_column(job.form.fields["metals.analysed"], None, ["no"] * 4 + ["yes"] + ["no"] * 3 + ["yes"])
        job.set(analyst.cell("front.reading", "Pb"), 0.3)

    analyst.window.files.new("m29")
    analyst.window.document.edit("Import", import_two_metals)
    analyst.press("Ctrl+Z")
    analyst.go("front.reading", "Cd")
    analyst.paste("0.0324\n0.368\n")
    assert "into Cd, Cr?" in analyst.asked[0] and analyst.column("front.reading") == []


def test_a_doubtful_table_opens_in_the_real_preview(analyst):
    masses_only(analyst, "Cd", "Pb")
    analyst.go("front.reported", "Cd")
    analyst.answers = [lambda dialog: next(b for b in dialog.findChildren(QPushButton) if b.text() == "Import").click()]
    analyst.paste("Sample\tAnalyte\tResult\tUnits\nRun 2 FH\tPb\t0.096\tmg\nRun 2 FH\tCd\t0.0073\tmg\n")
    assert len(analyst.asked) == 1
    assert analyst.value("front.reported", "Pb", run=2) == pytest.approx(96)
