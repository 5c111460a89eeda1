"""What a workbook's styles and drawings make of its cells."""

import colorsys
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from core.workbook.reading.package import Package, is_set, relation_of, tag_of
from core.workbook.reading.sheets import SheetCells
from core.workbook.references import Area

Colour = tuple[float, float, float]
BLACK: Colour = (0.0, 0.0, 0.0)
WHITE: Colour = (1.0, 1.0, 1.0)
_BUILT_IN = {0: "General", 1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00", 49: "@"}
# A style counts a theme's colours in this order, which is not the one that they are stored in.
_THEME = ("lt1", "dk1", "lt2", "dk2", *(f"accent{number}" for number in range(1, 7)), "hlink", "folHlink")
_ANCHORS = ("twoCellAnchor", "oneCellAnchor", "absoluteAnchor")


class Look(NamedTuple):
    """In a conditional format, what is None stays as the cell has it."""

    number_format: str | None
    ink: Colour | None
    ground: Colour | None
    size: float | None = None
    is_boxed: bool = False
    is_italic: bool = False
    is_displaced: bool = False  # by an indent or a rotation that can push a text out of its cell


class Drawn(NamedTuple):
    """`series` has the categories and the values of a chart, and is None for a picture or a shape."""

    area: Area
    series: list[tuple[str, str]] | None


def _child(element: Element | None, *path: str) -> Element | None:
    for name in path:
        element = None if element is None else next((each for each in element if tag_of(each) == name), None)
    return element


def _within(element: Element, *names: str) -> Iterator[Element]:
    return (each for each in element.iter() if tag_of(each) in names)


def _rgb(text: str) -> Colour:
    red, green, blue = (int(text[-6:][start : start + 2], 16) / 255 for start in (0, 2, 4))
    return red, green, blue


class Looks:
    def __init__(self, package: Package) -> None:
        self.cells: list[Look] = []
        self.conditional: list[Look] = []
        self._theme = {"lt1": WHITE, "dk1": BLACK}
        self._indexed: list[str] = []
        for scheme in (each for path in package.paths("theme") for each in package.elements(path, "clrScheme")):
            for entry in scheme:
                self._theme |= {tag_of(entry): _rgb(each.get("lastClr") or each.attrib["val"]) for each in entry}
        for sheet in (each for path in package.paths("styles") for each in package.elements(path, "styleSheet")):
            self._read(sheet)

    def _read(self, sheet: Element) -> None:
        def listed(name: str) -> list[Element]:
            return list(found) if (found := _child(sheet, name)) is not None else []

        self._indexed = [each.attrib["rgb"] for each in _within(sheet, "rgbColor")]
        formats = _BUILT_IN | {int(each.attrib["numFmtId"]): each.attrib["formatCode"] for each in listed("numFmts")}
        fonts, fills, borders = listed("fonts"), listed("fills"), listed("borders")
        for style in listed("cellXfs"):
            font, number = fonts[int(style.get("fontId", 0))], int(style.get("numFmtId", 0))
            size, italic, alignment = _child(font, "sz"), _child(font, "i"), _child(style, "alignment")
            top = _child(borders[int(style.get("borderId", 0))], "top")
            self.cells.append(
                Look(
                    formats.get(number, f"built-in format {number}"),
                    self._colour(_child(font, "color")) or BLACK,
                    self._ground(fills[int(style.get("fillId", 0))], "fgColor") or WHITE,
                    None if size is None else float(size.attrib["val"]),
                    top is not None and top.get("style", "none") != "none",
                    italic is not None and ("val" not in italic.attrib or is_set(italic, "val")),
                    alignment is not None
                    and (int(alignment.get("indent", 0)) > 2 or alignment.get("textRotation", "0") != "0"),
                )
            )
        for style in listed("dxfs"):
            shown, fill = _child(style, "numFmt"), _child(style, "fill")
            ground = None if fill is None else self._ground(fill, "bgColor")
            code = None if shown is None else shown.get("formatCode")
            self.conditional.append(Look(code, self._colour(_child(style, "font", "color")), ground))

    def _ground(self, fill: Element, solid: str) -> Colour | None:
        pattern = _child(fill, "patternFill")
        if pattern is None:
            return self._colour(next(_within(fill, "color"), None))
        is_plain = pattern.get("patternType", "none" if solid == "fgColor" else "solid") == "none"
        return None if is_plain else self._colour(_child(pattern, solid))

    def _colour(self, element: Element | None) -> Colour | None:
        if element is None:
            return None
        if "rgb" in element.attrib:
            colour = _rgb(element.attrib["rgb"])
        elif "theme" in element.attrib:
            colour = self._theme.get(_THEME[int(element.attrib["theme"])], BLACK)
        elif int(element.get("indexed", 64)) < 64:
            from openpyxl.styles.colors import COLOR_INDEX

            colour = _rgb([*self._indexed, *COLOR_INDEX[len(self._indexed) :]][int(element.attrib["indexed"])])
        else:
            return WHITE if element.get("indexed") == "65" else None
        tint, (hue, light, saturation) = float(element.get("tint", 0)), colorsys.rgb_to_hls(*colour)
        return colorsys.hls_to_rgb(hue, light * (1 + tint) if tint < 0 else light * (1 - tint) + tint, saturation)


def contrast(one: Colour, other: Colour) -> float:
    """From 1 for the same lightness to 21 for black on white."""
    low, high = sorted(
        0.2126 * red**2.2 + 0.7152 * green**2.2 + 0.0722 * blue**2.2 for red, green, blue in (one, other)
    )
    return float((high + 0.05) / (low + 0.05))


def drawings(package: Package, name: str, cells: SheetCells) -> Iterator[Drawn]:
    related = package.relations(package.parts[name])
    for path in (related[relation_of(each)][1] for each in cells.settings if tag_of(each) == "drawing"):
        parts = package.relations(path)
        for anchor in package.elements(path, *_ANCHORS):
            top, left, bottom, right = (
                int(found.text or 0) if (found := _child(anchor, end, axis)) is not None else 0
                for end in ("from", "to" if _child(anchor, "to") is not None else "from")
                for axis in ("row", "col")
            )
            charts = [parts[relation_of(each)][1] for each in _within(anchor, "chart")]
            series = [_series(each) for chart in charts for each in package.elements(chart, "ser")]
            yield Drawn(Area(name, top, left, bottom, right), series if charts else None)


def _series(element: Element) -> tuple[str, str]:
    def reference(*names: str) -> str:
        return next((each.text or "" for part in _within(element, *names) for each in _within(part, "f")), "")

    return reference("cat", "xVal"), reference("val", "yVal")
