"""The window's colours and type, light and dark. No other module fixes a colour."""

from dataclasses import dataclass, fields
from pathlib import Path
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontInfo, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

APPEARANCES = ("system", "light", "dark")


@dataclass(frozen=True, eq=False)
class Colours:
    dark: bool
    window: QColor
    paper: QColor
    heading: QColor
    line: QColor
    border: QColor
    text: QColor
    muted: QColor
    accent: QColor
    on_accent: QColor
    chosen: QColor
    input_fill: QColor
    input_edge: QColor
    input_text: QColor
    good: QColor
    bad: QColor
    bad_fill: QColor
    warn: QColor
    warn_fill: QColor


_SHADES = {
    "window": ("#f3f5f7", "#1b1c1e"),
    "paper": ("#ffffff", "#242424"),
    "heading": ("#f3f5f7", "#2d2f32"),
    "line": ("#e3e7eb", "#38393c"),
    "border": ("#c9d0d7", "#4b4e53"),
    "text": ("#1b2229", "#e8e8e8"),
    "muted": ("#5c6773", "#a3a9b0"),
    "accent": ("#14608f", "#6cbcf0"),
    "on_accent": ("#ffffff", "#0d1b26"),
    "chosen": ("#dcebf6", "#27445a"),
    "input_fill": ("#fffbe8", "#33301f"),
    "input_edge": ("#dfd39e", "#5f5834"),
    "input_text": ("#123f8c", "#b5d6ff"),
    "good": ("#17744a", "#5fd0a0"),
    "bad": ("#b3261e", "#ff9a90"),
    "bad_fill": ("#fde9e7", "#4a2624"),
    "warn": ("#8f5500", "#f3bd5c"),
    "warn_fill": ("#ffefd2", "#45361a"),
}
LIGHT, DARK = (Colours(bool(side), **{name: QColor(pair[side]) for name, pair in _SHADES.items()}) for side in (0, 1))


def colours() -> Colours:
    return DARK if QGuiApplication.palette().base().color().lightness() < 128 else LIGHT


def apply_theme(application: QApplication, appearance: str) -> None:
    hints = application.styleHints()
    schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
    hints.setColorScheme(schemes.get(appearance, Qt.ColorScheme.Unknown))
    dark = appearance == "dark" or (appearance != "light" and hints.colorScheme() == Qt.ColorScheme.Dark)
    shades = DARK if dark else LIGHT
    names = {field.name: getattr(shades, field.name).name() for field in fields(shades) if field.name != "dark"}
    template = Template(Path(__file__).with_name("style.qss").read_text(encoding="utf-8"))
    size = application.font().pointSizeF()
    scales = {"title_size": 1.5, "part_size": 1.25, "heading_size": 1.05}
    sheet = template.substitute(names, **{name: f"{size * scale:.1f}pt" for name, scale in scales.items()})
    if sheet != application.styleSheet():
        application.setPalette(_palette(shades))
        application.setStyleSheet(sheet)


def choose_font(application: QApplication) -> None:
    """The desktop's own font, unless that is the wide last resort of a bare Linux."""
    font = QFont(application.font())
    if QFontInfo(font).family().startswith("DejaVu"):
        font.setFamilies(["Noto Sans", "Liberation Sans", "DejaVu Sans"])
    font.setPointSizeF(max(font.pointSizeF(), 9.75))
    application.setFont(font)


def _palette(shades: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(shades.heading, shades.window)
    for colour, roles in (
        (shades.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText)),
        (shades.paper, (role.Base, role.ToolTipBase)),
        (shades.heading, (role.AlternateBase,)),
        (shades.chosen, (role.Highlight,)),
        (shades.accent, (role.Link, role.LinkVisited, role.Accent)),
        (shades.muted, (role.PlaceholderText,)),
        (shades.border, (role.Mid,)),
    ):
        for each in roles:
            palette.setColor(each, colour)
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, shades.border.lighter(170 if shades.dark else 75))
    return palette
