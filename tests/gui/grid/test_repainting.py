"""Only what an edit reaches is worked out and painted again. The screen must still show what a fresh sheet would."""

import random

import pytest
from PySide6.QtWidgets import QApplication

from gui.grid.looks import look_of

STEPS = ["Down", "Up", "Right", "Left", "Tab", "Shift+Down", "Shift+Right", "Del", "Ctrl+Z", "7\n", "95\n", "x\n", "\n"]


def on_the_screen(analyst):
    QApplication.processEvents()
    QApplication.processEvents()
    return QApplication.primaryScreen().grabWindow(analyst.window.winId()).toImage()


@pytest.mark.parametrize("start", [("log.meter", 2), ("status.volume", None), ("metals.reading", "Pb")])
def test_after_random_keys_nothing_stale_is_shown(filled, start):
    chance = random.Random(start[0])
    filled.go(*start)
    for step in chance.choices(STEPS, k=40):
        filled.type(step) if step.endswith("\n") else filled.press(step)
        page = filled.workspace.page
        area = page.viewport().rect().translated(page.viewport().mapTo(filled.window, page.viewport().rect().topLeft()))
        shown = on_the_screen(filled).copy(area)
        for view in page.views:
            cells = view.cells
            for line, column in enumerate(cells.lines):
                for record, row in enumerate(cells.records):
                    assert cells.look(*cells.spot(line, record)) == look_of(filled.job.calculation, column, row)
            for part in (view, view.line_heading, view.record_heading):
                part.viewport().update()
        assert on_the_screen(filled).copy(area) == shown, step
