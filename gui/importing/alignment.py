"""A plot of how the files of a log line up. Dragging a file's lane, or the arrow keys, shift it in time."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QWheelEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from core.importing.grids.planning import Trace
from gui.appearance.theme import colours
from gui.importing.widgets import Picker
from gui.widgets import messages

_MARGIN, _AXIS = 10, 22
_MOST_POINTS, _MOST_DOTS = 1500, 150


class Lanes(QWidget):
    """A lane for each trace, on one axis of time. The first lane is the log's own, and stays where it is."""

    shifted = Signal(int, float)  # a file, and the seconds to add to its times

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Alignment of the files")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumHeight(120)
        self._traces: Sequence[Trace] = ()
        self._span = self._whole = (0.0, 1.0)
        self._lane, self._grabbed_at, self._dragged = 1, -1.0, 0.0
        self._pointer = -1.0
        self.setMouseTracking(True)

    def show_traces(self, traces: Sequence[Trace]) -> None:
        is_zoomed = self._span != self._whole and len(traces) == len(self._traces)
        self._traces, self._lane = traces, max(1, min(self._lane, len(traces) - 1))
        times = np.concatenate([np.zeros(1), *(trace.seconds for trace in traces)])
        self._whole = (float(np.nanmin(times)), max(float(np.nanmax(times)), float(np.nanmin(times)) + 1))
        self._span = self._span if is_zoomed else self._whole
        self.update()

    @property
    def _seconds_per_pixel(self) -> float:
        return (self._span[1] - self._span[0]) / max(1, self.width() - 2 * _MARGIN)

    def _x(self, seconds: float) -> float:
        return _MARGIN + (seconds - self._span[0]) / self._seconds_per_pixel

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = QPainter(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(self.rect(), colours().paper)
        height = (self.height() - _AXIS) / max(1, len(self._traces))
        for lane in range(len(self._traces)):
            if lane == self._lane:
                painter.fillRect(QRectF(0, lane * height, self.width(), height), colours().chosen)
        self._draw_axis(painter)
        for lane, trace in enumerate(self._traces):
            self._draw_lane(painter, lane, trace, QRectF(_MARGIN, lane * height + 2, self.width(), height - 8))
        painter.setPen(QPen(colours().muted, 1, Qt.PenStyle.DashLine))
        painter.drawLine(QPointF(self._pointer, 0), QPointF(self._pointer, self.height() - _AXIS))
        painter.end()

    def _draw_axis(self, painter: QPainter) -> None:
        from matplotlib.ticker import MaxNLocator

        for minute in MaxNLocator(7).tick_values(self._span[0] / 60, self._span[1] / 60):
            x = self._x(minute * 60)
            painter.setPen(colours().line)
            painter.drawLine(QPointF(x, 0), QPointF(x, self.height() - _AXIS))
            painter.setPen(colours().muted)
            if 0 <= x < self.width() - 50:
                painter.drawText(QPointF(x, self.height() - 6), f"{round(minute, 6):g} min")

    def _draw_lane(self, painter: QPainter, lane: int, trace: Trace, area: QRectF) -> None:
        seconds = trace.seconds + self._dragged * (lane == self._lane)
        known = np.flatnonzero(~np.isnan(seconds + trace.values))
        first, last = np.searchsorted(seconds[known], self._span)
        known = known[max(0, first - 1) : last + 1]
        known = known[:: len(known) // _MOST_POINTS + 1]
        painter.setPen(colours().text)
        shift = f"   {self._dragged:+g} s" if self._dragged and lane == self._lane else ""
        painter.drawText(area, trace.label + shift)
        if len(known):
            values, room = trace.values[known], area.height() - self.fontMetrics().height() - 4
            heights = area.bottom() - room * (values - values.min()) / (np.ptp(values) or 1)
            points = [QPointF(self._x(t), y) for t, y in zip(seconds[known].tolist(), heights.tolist(), strict=True)]
            painter.setPen(QPen(colours().accent if lane else colours().text, 1.3))
            painter.drawPolyline(points)
            for point in points if len(points) <= _MOST_DOTS else ():
                painter.drawEllipse(point, 1.5, 1.5)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        lane = int(event.position().y() * len(self._traces) / (self.height() - _AXIS))
        if 0 < lane < len(self._traces):
            self._lane, self._grabbed_at = lane, event.position().x()
            self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position().x()
        if self._grabbed_at >= 0:
            seconds = (self._pointer - self._grabbed_at) * self._seconds_per_pixel
            self._dragged = round(seconds, 0 if self._seconds_per_pixel > 0.2 else 2)
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)
        seconds, self._grabbed_at, self._dragged = self._dragged, -1, 0
        if seconds:
            self.shifted.emit(self._traces[self._lane].file, seconds)

    def wheelEvent(self, event: QWheelEvent) -> None:
        at = self._span[0] + (event.position().x() - _MARGIN) * self._seconds_per_pixel
        scale = 0.7 ** (event.angleDelta().y() / 120)
        start, end = (at + (edge - at) * scale for edge in self._span)
        if end - start > 1:
            self._span = (max(start, self._whole[0]), min(end, self._whole[1]))
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in (Qt.Key.Key_Left, Qt.Key.Key_Right) and self._lane < len(self._traces):
            step = 10.0 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1.0
            self.shifted.emit(self._traces[self._lane].file, step if key == Qt.Key.Key_Right else -step)
        elif key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._lane = max(1, min(self._lane + (1 if key == Qt.Key.Key_Down else -1), len(self._traces) - 1))
            self.update()
        else:
            super().keyPressEvent(event)


class Alignment(QWidget):
    """The lanes, and for each file a choice of the column that is drawn."""

    def __init__(self) -> None:
        super().__init__()
        self.lanes = Lanes()
        self._by_file: dict[int, dict[str, Trace]] = {}
        self._pickers: dict[int, Picker] = {}
        self._row = QHBoxLayout()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 6, 6, 4)
        layout.addLayout(self._row)
        layout.addWidget(self.lanes, 1)
        hint = "Drag a lower lane, or press ← and →, until the same event lines up. The wheel zooms."
        layout.addWidget(messages.label(hint, "muted", wrap=True))

    def show_traces(self, traces: Sequence[Trace]) -> None:
        self._by_file = {
            file: {t.label: t for t in traces if t.file == file} for file in sorted({t.file for t in traces})
        }
        for file in self._pickers.keys() - self._by_file.keys():
            self._pickers.pop(file).deleteLater()
        for position, (file, own) in enumerate(self._by_file.items()):
            if file not in self._pickers:
                self._pickers[file] = Picker("Column to draw")
                self._pickers[file].picked.connect(lambda: self._draw())
                self._row.insertWidget(position, self._pickers[file])
            picker = self._pickers[file]
            picker.offer({label: label for label in own}, picker.value if picker.value in own else next(iter(own)))
        self._draw()

    def _draw(self) -> None:
        self.lanes.show_traces([own[self._pickers[file].value] for file, own in self._by_file.items()])
