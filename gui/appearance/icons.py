"""Line icons and status marks, drawn in the theme's colours at any resolution. Each mark has a shape of its own."""

from functools import cache
from pathlib import Path

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from gui.appearance.theme import Colours, colours

_RING = "M8 2.500a5.500 5.500 0 1 0 0 11a5.500 5.500 0 1 0 0-11z"
_PAGE = "M3.500 1.500h6l3 3v10h-9zM9.500 1.500v3h3"
_PATHS = {
    "home": "M2 8l6-5.500L14 8M3.500 7v6.500h9V7",
    "open": "M1.500 13V3h4.500l1.500 2H13v2M1.500 13l2-6h11l-2 6z",
    "save": "M2.500 2.500h9l2 2v9h-11zM5 2.500v3h5v-3M5 13.500v-5h6v5",
    "undo": "M5.500 3l-3 3 3 3M2.500 6h7a3.500 3.500 0 0 1 0 7H6",
    "redo": "M10.500 3l3 3-3 3M13.500 6h-7a3.500 3.500 0 0 0 0 7H10",
    "import": "M8 2v8M5 7l3 3 3-3M2.500 10.500v3h11v-3",
    "workbook": "M2 2.500h12v11H2zM2 6h12M2 9.750h12M6 2.500v11",
    "report": f"{_PAGE}M5.500 8h5M5.500 11h5",
    "print": "M4.500 5.500v-3h7v3M4.500 11.500h-2.500v-6h12v6h-2.500M4.500 9.500h7v4.500h-7z",
    "formula": "M9 2.500c-2-.5-2.700.5-3 2l-1.200 7c-.3 1.500-1 2.400-2.800 2M3.500 6.500H8M9.500 8l4 5M13.500 8l-4 5",
    "add": "M8 3v10M3 8h10",
    "back": "M9.500 3.500L5 8l4.500 4.500",
    "forward": "M6.500 3.500L11 8l-4.500 4.500",
    "down": "M4.500 6.500L8 10l3.500-3.500",
    "up": "M4.500 10L8 6.500l3.500 3.500",
    "find": "M7 2.500a4.500 4.500 0 1 0 0 9a4.500 4.500 0 1 0 0-9zM10.300 10.300L14 14",
    "deviation": "M8 2l6.500 11.500h-13zM5.800 10l1.700 1.700 2.500-3.700",
    "close": "M4 4l8 8M12 4l-8 8",
    "flag": "M4 14V2.500h8l-2 3 2 3H4",
    "pass": "M3 8.500l3.300 3.300L13 4.500",
    "fail": f"{_RING}M6 6l4 4M10 6l-4 4",
    "warning": "M8 2l6.500 11.500h-13zM8 6.500v3M8 11.500v.1",
    "invalid": "M8 1.500L14.500 8 8 14.500 1.500 8zM8 5v3.300M8 10.700v.1",
    "missing": "M8 4.500a3.500 3.500 0 1 0 0 7a3.500 3.500 0 1 0 0-7z",
    "started": f"{_RING}M8 2.500v11M6.700 3v10M5.400 3.500v9M4.100 4.500v7",
    "not evaluated": "M4 8h.1M8 8h.1M12 8h.1",
    "": "M-9-9h1",
}
_MARK_COLOURS = {
    "pass": "good",
    "fail": "bad",
    "invalid": "bad",
    "warning": "warn",
    "flag": "accent",
    "started": "accent",
    "deviation": "warn",
}


def icon(name: str) -> QIcon:
    return _icon(name, colours().text.name(), 1.2)


def mark(name: str, shades: Colours | None = None) -> QIcon:
    colour = getattr(shades or colours(), _MARK_COLOURS.get(name, "muted"))
    return _icon(name, colour.name(), 2 if name in ("pass", "not evaluated") else 1.4)


@cache
def application_icon() -> QIcon:
    return _rendered(Path(__file__).with_name("fluebook.svg").read_bytes(), (16, 24, 32, 48, 64, 128, 256))


@cache
def _icon(name: str, colour: str, weight: float) -> QIcon:
    drawing = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="{_PATHS[name]}" fill="none" '
        f'stroke="{colour}" stroke-width="{weight}" stroke-linecap="round" stroke-linejoin="round"/></svg>'
    )
    return _rendered(drawing.encode(), (14, 16, 24, 32, 48))


def _rendered(drawing: bytes, sizes: tuple[int, ...]) -> QIcon:
    renderer, made = QSvgRenderer(QByteArray(drawing)), QIcon()
    for size in sizes:
        pixmap = QPixmap(size, size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            renderer.render(painter)
        made.addPixmap(pixmap)
        made.addPixmap(pixmap, QIcon.Mode.Selected)
    return made
