"""Styled text and its lines. Nothing is parsed as markup, so whatever was typed is printed as it is."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

REGULAR, BOLD, ITALIC, MONO = "DejaVuSans", "DejaVuSans-Bold", "DejaVuSans-Oblique", "DejaVuSansMono"
INK, GREY, BLUE, GREEN, AMBER, RED = "#1c1c1c", "#5c6670", "#17456b", "#1b6b3a", "#8f5a00", "#b3201b"
RULE, TINT, RED_TINT, AMBER_TINT = "#c9d0d6", "#edf2f6", "#fbeae8", "#fdf3dc"

NARROWING = 0.9  # DejaVu is a wide face; this is the width of its condensed cut
LEADING = 1.3
_SMALL = 0.76
_PIECES = re.compile(r"\n|[^ \n]+ *| +")


class Span(NamedTuple):
    """`level` is −1 for a subscript and 1 for a superscript."""

    text: str
    font: str = REGULAR
    colour: str = INK
    level: int = 0


Rich = tuple[Span, ...]


class Line(NamedTuple):
    spans: Rich
    width: float


@cache
def load_font(name: str) -> Any:
    font = TTFont(name, str(Path(matplotlib.get_data_path(), "fonts", "ttf", f"{name}.ttf")))
    pdfmetrics.registerFont(font)
    return font


def printable(text: str, font: str = REGULAR) -> str:
    """A character that the font lacks is printed as its code point, so that it is not lost unseen."""
    if text.isascii() and text.isprintable():
        return text
    glyphs = load_font(font).face.charToGlyph
    lines = unicodedata.normalize("NFC", text).replace("\t", " ").splitlines()
    return "\n".join("".join(c if c >= " " and ord(c) in glyphs else f"[U+{ord(c):04X}]" for c in x) for x in lines)


def plain(text: str, font: str = REGULAR, colour: str = INK) -> Rich:
    if not text:
        return ()
    shown = printable(text, font)
    if font != REGULAR and shown.count("[U+") > printable(text).count("[U+"):
        return plain(text, REGULAR, colour)
    return (Span(shown, font, colour),)


def shifted(text: Rich, level: int) -> Rich:
    return tuple(span._replace(level=level) for span in text)


def restyled(text: Rich, font: str, colour: str = INK) -> Rich:
    return tuple(new._replace(level=span.level) for span in text for new in plain(span.text, font, colour))


def on_lines(*texts: Rich) -> Rich:
    return joined("\n", texts)


def joined(separator: str, texts: Sequence[Rich]) -> Rich:
    return tuple(span for text in filter(None, texts) for span in (Span(separator), *text))[1:]


@lru_cache(maxsize=20_000)
def _unit_width(text: str, font: str) -> float:
    return float(load_font(font).stringWidth(text, NARROWING))


def width_of(text: Sequence[Span], size: float) -> float:
    return size * sum(_unit_width(span.text, span.font) * (_SMALL if span.level else 1) for span in text)


def _words(text: Rich) -> Iterator[list[Span]]:
    """What a line is not broken within, each with the spaces after it. An empty one is a line's end."""
    word: list[Span] = []
    for span in text:
        for piece in _PIECES.findall(span.text):
            if piece != "\n":
                word.append(span._replace(text=piece))
            if word and piece[-1] in " \n":
                yield word
                word = []
            if piece == "\n":
                yield []
    if word:
        yield word


def _trimmed(spans: list[Span]) -> list[Span]:
    return [*spans[:-1], spans[-1]._replace(text=spans[-1].text.rstrip(" "))] if spans else []


def longest_word(text: Rich, size: float) -> float:
    return max((width_of(_trimmed(word), size) for word in _words(text)), default=0)


def wrap(text: Rich, size: float, width: float = float("inf")) -> list[Line]:
    """A word that is wider than a line is broken where it must be."""
    if len(text) == 1 and "\n" not in text[0].text and (whole := width_of(text, size)) <= width:
        return [Line(text, whole)]
    lines: list[list[Span]] = [[]]
    used = 0.0
    for word in _words(text):
        if not word:
            lines.append([])
            used = 0
            continue
        too_wide = width_of(_trimmed(word), size) > width + 0.01
        for part in [[span._replace(text=c)] for span in word for c in span.text] if too_wide else [word]:
            if lines[-1] and used + width_of(_trimmed(part), size) > width + 0.01:
                lines.append([])
                used = 0
            lines[-1] += part
            used += width_of(part, size)
    return [_line(_trimmed(spans), size) for spans in lines] if text else []


def _line(pieces: list[Span], size: float) -> Line:
    spans: list[Span] = []
    for piece in pieces:
        if spans and spans[-1][1:] == piece[1:]:
            spans[-1] = piece._replace(text=spans[-1].text + piece.text)
        else:
            spans.append(piece)
    return Line(tuple(spans), width_of(spans, size))


def one_line(text: Rich, size: float, width: float) -> Line:
    """Cut short with an ellipsis, for a page's margin; the whole text stands elsewhere."""
    lines = wrap(text, size, width - size) or [Line((), 0)]
    return lines[0] if len(lines) == 1 else _line([*lines[0].spans, text[0]._replace(text="…")], size)


def draw_line(canvas: Canvas, line: Line, size: float, x: float, baseline: float) -> None:
    pen = canvas.beginText(x, baseline)
    pen.setHorizScale(100 * NARROWING)
    for span in line.spans:
        pen.setFillColor(span.colour)
        pen.setFont(span.font, size * (_SMALL if span.level else 1))
        if span.level:
            pen.setRise(size * (0.36 if span.level > 0 else -0.2))
        pen.textOut(span.text)
        if span.level:
            pen.setRise(0)
    canvas.drawText(pen)
