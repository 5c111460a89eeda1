"""A declared plot on a sheet. It is drawn only while in view, and a click on it goes to the row."""

from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.model.sheets import Plot
from core.views.charts import has_data
from core.views.plots import cell_for, draw_plot
from gui.appearance.theme import colours
from gui.document import Document

_PAUSE_MS = 400


class PlotView(QWidget):
    def __init__(self, document: Document, plot: Plot, run: str | None) -> None:
        super().__init__()
        self.document, self.plot, self.run = document, plot, run
        self.canvas: Any = None
        self._drawn: list[object] = []
        self._stale = True
        self._picked = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._draw_if_seen)
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 12, 0, 0)
        self.setFixedHeight(21 * self.fontMetrics().height())
        self.setAccessibleName(plot.title)

    def is_worth_showing(self, everything: bool) -> bool:
        return everything or has_data(self.document.job.calculation, self.plot, self.run)

    def refresh(self, run: str | None) -> None:
        """Waits for a pause in the typing: drawing takes longer than an edit may."""
        self._stale = True
        self._timer.start(_PAUSE_MS if run == self.run and self.canvas else 0)
        self.run = run

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.canvas is None:
            with QPainter(self) as painter:
                painter.setPen(colours().muted)
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, f"Drawing “{self.plot.title}”…")
        self._came_into_view()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint:
            self._came_into_view()
        elif event.type() == QEvent.Type.MouseButtonPress:
            self._picked = False
        elif event.type() == QEvent.Type.Wheel:
            event.ignore()
            return True
        return False

    def _came_into_view(self) -> None:
        if self._stale and not self._timer.isActive():
            self._timer.start(0)

    def _draw_if_seen(self) -> None:
        if not self.visibleRegion().isEmpty():
            self.draw()

    def draw(self) -> None:
        calculation = self.document.job.calculation
        self._stale = False
        columns = [calculation.values(f, run) for f in self.plot.fields for run in calculation.runs_of(f, self.run)]
        shown = [calculation.state.runs, *columns]
        same = len(shown) == len(self._drawn) and all(a is b for a, b in zip(shown, self._drawn, strict=True))
        if same and not any(np.all(column != column) for column in columns):
            return
        self._drawn = shown
        if self.canvas is None:
            self._make_canvas()
        draw_plot(self.canvas.figure, calculation, self.plot, self.run, colours().dark)
        self.canvas.draw_idle()

    def _make_canvas(self) -> None:
        from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
        from matplotlib.figure import Figure

        self.canvas = FigureCanvasQTAgg(Figure())  # type: ignore[no-untyped-call]
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.canvas.setToolTip("Click a point to go to its row")
        self.canvas.installEventFilter(self)
        self.canvas.mpl_connect("pick_event", self._go_to_row)
        self._layout.addWidget(self.canvas)

    def _go_to_row(self, event: Any) -> None:
        if not self._picked:  # one click can hit several lines
            self._picked = True
            cell = cell_for(event)
            QTimer.singleShot(0, self, lambda: self.document.go_to(cell))
