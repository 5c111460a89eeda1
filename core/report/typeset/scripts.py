"""Text that the report's own font cannot set: other scripts, in the PC's fonts, joined and ordered as they are read.

It is drawn as outlines, so any kind of font serves. matplotlib finds the fonts and shapes the text.
"""

import unicodedata
from functools import cache, lru_cache
from typing import Any

_UNITS = 100  # to the em, while the text is laid out
_SPACE = 0.29  # ems
_PEN = {1: "m", 2: "l", 3: "c", 4: "c", 79: "h"}


@cache
def _faces() -> list[tuple[str, frozenset[int]]]:
    """Each font that has outlines, with its characters: upright faces without serifs first."""
    from matplotlib.font_manager import findSystemFonts
    from matplotlib.ft2font import FT2Font

    found = []
    for path in findSystemFonts():
        try:
            face = FT2Font(path)
            if face.scalable and "last resort" not in face.family_name.lower():
                rank = (bool(face.style_flags.value), "serif" in face.family_name.lower(), -face.num_glyphs, path)
                found.append((rank, path, frozenset(face.get_charmap())))
        except (OSError, RuntimeError):
            continue  # a damaged font is no reason to have no report
    return [(path, characters) for _, path, characters in sorted(found)]


@cache
def font_for(character: str) -> str | None:
    if unicodedata.category(character) in ("Cc", "Cs", "Cn", "Co"):
        return None
    return next((path for path, characters in _faces() if ord(character) in characters), None)


def needs_shaping(character: str) -> bool:
    return unicodedata.bidirectional(character) in ("R", "AL", "AN")


@lru_cache(maxsize=4000)
def outline(text: str) -> tuple[str, float]:
    """The PDF operators that draw it one em high from the origin, and its width in ems."""
    import numpy as np
    from matplotlib.font_manager import get_font
    from matplotlib.path import Path
    from matplotlib.textpath import text_to_path

    letters = text.strip(" ")
    if not letters:
        return "", _SPACE * len(text)
    fonts: Any = list(dict.fromkeys(filter(None, map(font_for, letters.replace(" ", "")))))
    font = get_font(fonts)
    font.set_size(_UNITS, 72)
    glyphs, shapes, _ = text_to_path.get_glyphs_with_font(font, letters)
    start = _SPACE * (len(text) - len(text.lstrip(" ")))
    strokes, right = [], start
    for name, x, y, _ in glyphs:
        corners, codes = shapes[name]
        if not len(codes):
            continue
        corners = (np.asarray(corners) + np.array([x, y])) / _UNITS + (start, 0)
        right, here = max(right, corners[:, 0].max()), corners[0]
        for points, code in Path(corners, codes).iter_segments(simplify=False, remove_nans=False):
            if code == Path.CURVE3:
                points = np.concatenate([(here + 2 * points[:2]) / 3, (points[2:] + 2 * points[:2]) / 3, points[2:]])
            here = points[-2:]
            strokes.append("".join(f"{each:.3f} " for each in points if code != Path.CLOSEPOLY) + _PEN[int(code)])
    return " ".join(strokes) + " f" * bool(strokes), float(right) + 0.06 + _SPACE * (len(text) - len(text.rstrip(" ")))
