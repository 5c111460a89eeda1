"""Only what an edit reaches is worked out and painted again. The screen must still show what a fresh sheet would."""

import random

import pytest
from PySide6.QtWidgets import QApplication

STEPS = ["Down", "Up", "Right", "Left", "Tab", "Shift+Down", "Shift+Right", "Del", "Ctrl+Z", "7\n", "95\n", "x\n", "\n"]


def on_the_screen(analyst):
    QApplication.processEvents()
    QApplication.processEvents()
    return QApplication.primaryScreen().grabWindow(analyst.window.winId()).toImage()


@pytest.mark.parametrize("start", [("log.meter", 2), ("status.volume", None), ("metals.reading", "Pb")])
def test_after_random_keys_nothing_stale_is_shown(filled, start):
    chance = random.Random(start[0])
    filled.workspace.findings.hide()  # it changes its height when it likes
    filled.go(*start)
    for step in chance.choices(STEPS, k=40):
        filled.type(step) if step.endswith("\n") else filled.press(step)
        page = filled.workspace.page
        page.catch_up()
        area = page.viewport().rect().translated(page.viewport().mapTo(filled.window, page.viewport().rect().topLeft()))
        shown = on_the_screen(filled).copy(area)
        for view in page.views:
            cells = view.cells
            for line in range(len(cells.lines)):
                for record in range(len(cells.records)):
                    assert cells.look(*cells.spot(line, record)) == cells.fresh_look(line, record)
            for part in (view, view.line_heading, view.record_heading):
                part.viewport().update()
        assert on_the_screen(filled).copy(area) == shown, step
