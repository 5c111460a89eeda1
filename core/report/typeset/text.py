"""Styled text and its lines. Nothing is parsed as markup, so whatever was typed is printed as it is."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from core.report.typeset import scripts

REGULAR, BOLD, ITALIC, MONO = "DejaVuSans", "DejaVuSans-Bold", "DejaVuSans-Oblique", "DejaVuSansMono"
OTHER_SCRIPT = "OtherScript"  # drawn as outlines; this font lies unseen beneath, for searching and copying
INK, GREY, BLUE, GREEN, AMBER, RED = "#1c1c1c", "#5c6670", "#17456b", "#1b6b3a", "#8f5a00", "#b3201b"
RULE, TINT, RED_TINT, AMBER_TINT = "#c9d0d6", "#edf2f6", "#fbeae8", "#fdf3dc"

NARROWING = 0.9  # DejaVu is a wide face; this is the width of its condensed cut
LEADING = 1.3
SMALL = 0.76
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
    package = find_spec("matplotlib")  # which brings the fonts, but is slow to import
    assert package and package.origin
    face = REGULAR if name == OTHER_SCRIPT else name
    font: Any = TTFont(name, str(Path(package.origin).parent / "mpl-data" / "fonts" / "ttf" / f"{face}.ttf"))
    font.face.name = name.encode()
    pdfmetrics.registerFont(font)
    return font


@cache
def _font_of(character: str, font: str) -> str | None:
    """The wanted font if it has the character, or else another that does."""
    if character == "\n":
        return font
    if character < " " or "\x7f" <= character < "\xa0":
        return None
    if character in "\u200c\u200d":  # they say how their neighbours join
        return OTHER_SCRIPT if scripts.font_for(character) else None
    if not scripts.needs_shaping(character):
        for each in (font, REGULAR):
            if ord(character) in load_font(each).face.charToGlyph:
                return each
    return OTHER_SCRIPT if scripts.font_for(character) else None


def _normal(text: str) -> str:
    return "\n".join(unicodedata.normalize("NFC", text).replace("\t", " ").splitlines())


def _code_points(characters: Iterable[str]) -> str:
    return "".join(f"[U+{ord(character):04X}]" for character in characters)


def printable(text: str, font: str = REGULAR) -> str:
    """For this one font. What it lacks is given as a code point."""
    return "".join(span.text if span.font == font else _code_points(span.text) for span in plain(text, font))


def plain(text: str, font: str = REGULAR, colour: str = INK) -> Rich:
    """A character that no font of the PC has is printed as its code point, so that it is not lost unseen."""
    if text.isascii() and text.isprintable():
        return (Span(text, font, colour),) if text else ()
    spans: list[Span] = []
    for its_font, characters in groupby(_normal(text), lambda character: _font_of(character, font)):
        part = "".join(characters)
        span = Span(part if its_font else _code_points(part), its_font or font, colour)
        # Words of another script are laid out together, since they may read from right to left.
        if its_font == OTHER_SCRIPT and len(spans) > 1 and spans[-2].font == its_font and _is_gap(spans[-1].text):
            span = span._replace(text="".join(each.text for each in (*spans[-2:], span)))
            del spans[-2:]
        spans.append(span)
    return tuple(spans)


def _is_gap(text: str) -> bool:
    return not text.strip(" ,.-0123456789")


def clipped(text: Rich, most: int = 300) -> Rich:
    """For what is repeated from page to page."""
    kept: list[Span] = []
    for span in text:
        if len(span.text) > most:
            return (*kept, span._replace(text=span.text[:most]), Span("…"))
        kept.append(span)
        most -= len(span.text)
    return text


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
    if font != OTHER_SCRIPT:
        return float(load_font(font).stringWidth(text, NARROWING))
    return scripts.outline(text)[1] if len(text) < 200 else sum(_unit_width(character, font) for character in text)


def width_of(text: Sequence[Span], size: float) -> float:
    total = 0.0
    for piece, font, _, level in text:
        total += _unit_width(piece, font) * (SMALL if level else 1)
    return size * total


def _words(text: Rich) -> Iterator[list[Span]]:
    """What a line is not broken within, each with the spaces after it. An empty one is a line's end."""
    word: list[Span] = []
    for span in text:
        for piece in _PIECES.findall(span.text):
            if piece != "\n":
                word.append(Span(piece, *span[1:]))
            if word and piece[-1] in " \n":
                yield word
                word = []
            if piece == "\n":
                yield []
    if word:
        yield word


def _trimmed(spans: list[Span]) -> list[Span]:
    if not spans or spans[-1].text[-1:] != " ":
        return spans
    return [*spans[:-1], Span(spans[-1].text.rstrip(" "), *spans[-1][1:])]


@lru_cache(maxsize=5000)
def longest_word(text: Rich, size: float) -> float:
    return max((width_of(_trimmed(word), size) for word in _words(text)), default=0)


def wrap(text: Rich, size: float, width: float = float("inf")) -> list[Line]:
    """A word that is wider than a line is broken where it must be."""
    if text and all("\n" not in span.text for span in text) and (whole := width_of(text, size)) <= width:
        return [Line(text, whole)]
    lines: list[list[Span]] = [[]]
    used = 0.0
    for word in _words(text):
        if not word:
            lines.append([])
            used = 0
            continue
        too_wide = width_of(_trimmed(word), size) > width + 0.01
        for part in _broken(word, size, width) if too_wide else [word]:
            if lines[-1] and used + width_of(_trimmed(part), size) > width + 0.01:
                lines.append([])
                used = 0
            lines[-1] += part
            used += width_of(part, size)
    return [_line(_trimmed(spans), size) for spans in lines] if text else []


def _broken(word: list[Span], size: float, width: float) -> Iterator[list[Span]]:
    """In parts that each fill a line."""
    part: list[Span] = []
    used = 0.0
    for span in word:
        start, scale = 0, size * (SMALL if span.level else 1)
        for end, character in enumerate(span.text):
            advance = scale * _unit_width(character, span.font)
            if used and used + advance > width and character != " ":
                yield [*part, *[Span(span.text[start:end], *span[1:])] * (end > start)]
                part, used, start = [], 0, end
            used += advance
        part.append(Span(span.text[start:], *span[1:]))
    yield part


def _line(pieces: list[Span], size: float) -> Line:
    spans: list[Span] = []
    for piece in pieces:
        if spans and spans[-1][1:] == piece[1:]:
            spans[-1] = Span(spans[-1].text + piece.text, *piece[1:])
        else:
            spans.append(piece)
    return Line(tuple(spans), width_of(spans, size))


def one_line(text: Rich, size: float, width: float) -> Line:
    """Cut short with an ellipsis, for a page's margin; the whole text stands elsewhere."""
    lines = wrap(clipped(text), size, width - size) or [Line((), 0)]
    return lines[0] if len(lines) == 1 else _line([*lines[0].spans, Span("…", colour=text[0].colour)], size)


@cache
def rgb(colour: str) -> str:
    """As a PDF writes it."""
    return " ".join(f"{level / 255:.3f}" for level in bytes.fromhex(colour[1:]))


def draw_line(canvas: Canvas, line: Line, size: float, x: float, baseline: float) -> None:
    """The PDF's operators are written here: ReportLab's text objects take most of a report's time."""
    document = canvas._doc  # type: ignore[attr-defined]
    for span in line.spans:
        its_size, font = size * (SMALL if span.level else 1), load_font(span.font)
        width, y = width_of([span], size), baseline + size * (0, 0.36, -0.2)[span.level]
        ink, scale = f"{rgb(span.colour)} rg", NARROWING
        if span.font == OTHER_SCRIPT:
            shape = f"{its_size:.2f} 0 0 {its_size:.2f} {x:.2f} {y:.2f} cm {scripts.outline(span.text)[0]}"
            canvas.addLiteral(f"q {ink} {shape} Q")
            for code in map(ord, span.text):
                font.face.charToGlyph.setdefault(code, font.face.charToGlyph[ord("n")])
            ink, scale = "3 Tr", width / (font.stringWidth(span.text, its_size) or 1)
        shown = " ".join(
            f"{font.getSubsetInternalName(subset, document)} {its_size:.2f} Tf <{codes.hex()}> Tj"
            for subset, codes in font.splitString(span.text, document)
        )
        canvas.addLiteral(f"q BT {ink} {100 * scale:.0f} Tz 1 0 0 1 {x:.2f} {y:.2f} Tm {shown} ET Q")
        x += width
