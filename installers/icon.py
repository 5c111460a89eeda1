"""The program's icon in the formats that desktops want, drawn from the window's own."""

from pathlib import Path

from PIL import Image
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from installers import ROOT

DRAWING = ROOT / "gui/appearance/fluebook.svg"


def picture(size: int) -> Image.Image:
    image = QImage(size, size, QImage.Format.Format_RGBA8888)
    image.fill(0)
    painter = QPainter(image)
    QSvgRenderer(DRAWING.read_bytes()).render(painter)
    painter.end()
    return Image.frombytes("RGBA", (size, size), bytes(image.constBits()))


def write_ico(path: Path) -> None:
    largest, *others = pictures = [picture(size) for size in (256, 64, 48, 32, 24, 16)]
    largest.save(path, sizes=[each.size for each in pictures], append_images=others)
