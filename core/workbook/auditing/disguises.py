"""Whatever makes a reader see something else than the cells hold, or keeps them from following their inputs."""

import re
from collections.abc import Iterator, Mapping
from itertools import groupby
from xml.etree.ElementTree import Element

from core.workbook.auditing.differences import Difference, Fault, brief
from core.workbook.canvas import Canvas
from core.workbook.manifest import Layout
from core.workbook.reading.looks import BLACK, WHITE, Drawn, Look, Looks, contrast, drawings
from core.workbook.reading.package import Package, is_set, tag_of
from core.workbook.reading.sheets import SheetCells
from core.workbook.references import Area, Pattern, address, column_name

_LEAST_CONTRAST, _SMALLEST_TYPE, _LOWEST_ROW = 2.0, 6.0, 7.0
_NARROWEST_SHARE = 0.4  # of the exported width
_PIXELS_A_CHARACTER = 7
# Those that format 1 wrote, and the one that LibreOffice gives a flag.
_PLAIN_FORMAT = re.compile(r"general|@|0(\.0*#*)?(e\+00)?|yyyy-mm-dd( hh:mm)?")
_FLAG_FORMAT = "true;true;false"
_OVERLAYS = {
    "legacyDrawing": "a comment or a control",
    "picture": "a background picture",
    "oleObject": "an embedded object",
}


def area_named(text: str) -> Area | None:
    pattern = Pattern(text, 0, 0)
    found = pattern.areas(0)[0] if pattern.shape == "A1" else None
    return found if isinstance(found, Area) else None


def _plain(number_format: str) -> str:
    """As every program spells it."""
    return re.sub(r'_.|[\\"]|;@$', "", number_format).lower()


def disguises(package: Package, sheets: Mapping[str, SheetCells], layout: Layout | None) -> Iterator[Difference]:
    """Without a `layout`, hidden rows and columns are not named: format 1 hid what did not apply."""
    settings = package.calculation
    if settings.get("calcMode") == "manual":
        yield _of_book("Calculation is set to manual, so results do not follow their inputs")
    if settings.get("fullPrecision") in ("0", "false"):
        yield _of_book("Precision is set to as displayed, so results are calculated from rounded numbers")
    yield from _names(package, layout)
    looks, exported = Looks(package), {canvas.name: canvas for canvas in layout.sheets} if layout else {}
    for name, cells in sheets.items():
        if name in package.hidden and (layout is not None or name != "Chart data"):
            yield Difference(Fault.HIDDEN, name, "", "", "this sheet is hidden")
        if layout is None or name in exported:
            yield from _Sheet(name, cells, looks, exported.get(name)).disguises(list(drawings(package, name, cells)))


def _of_book(message: str) -> Difference:
    return Difference(Fault.DISGUISED, "", "", "", message)


def _names(package: Package, layout: Layout | None) -> Iterator[Difference]:
    wanted: dict[tuple[str | None, str], tuple[str, Area]] = {}
    for sheet, names in [(None, layout.names), *((each.name, each.names) for each in layout.sheets)] if layout else ():
        wanted |= {(sheet, name.upper()): (name, area) for name, area in names.items()}
    spellings = {upper: name for (_, upper), (name, _) in wanted.items()}
    for sheet, upper in {**wanted, **package.names}:
        text, (name, area) = package.names.get((sheet, upper)), wanted.get((sheet, upper), (spellings.get(upper), None))
        if name is None or (text is not None and area is not None and area_named(text) == area):
            continue
        done = "was deleted" if text is None else f"was redefined as {brief(text)}"
        was = f"; it stood for {area.text()}" if area else ""
        yield Difference(Fault.DISGUISED, sheet or "", "", "", f"the name {name} {done}{was}")


class _Sheet:
    def __init__(self, name: str, cells: SheetCells, looks: Looks, exported: Canvas | None) -> None:
        self.name, self.cells, self.looks, self.exported = name, cells, looks, exported

    def disguises(self, drawn: list[Drawn]) -> Iterator[Difference]:
        if self.exported is None:
            yield from self._former_cells()
        else:
            yield from self._rows()
            for span in self.exported.spans:
                rows = range(span.row, span.row + len(span.values))
                if span.formula or span.values[0] is not None or self.cells.value(span.row, span.column) is not None:
                    for row, style in self.cells.styles_down(rows, span.column):
                        yield from self._look(row, span.column, style, span.style.number_format)
        merged = {(row, first, row, last) for row, first, last in self.exported.merged} if self.exported else set()
        for element in self.cells.settings:
            yield from self._setting(element, merged)
        yield from self._drawings(drawn)

    def _found(self, fault: Fault, cell: str, message: str) -> Difference:
        return Difference(fault, self.name, cell, "", message)

    def _rows(self) -> Iterator[Difference]:
        low = sorted(row + 1 for row, height in self.cells.heights.items() if height < _LOWEST_ROW)
        for _, together in groupby(enumerate(low), lambda pair: pair[1] - pair[0]):
            first, *others = (row for _, row in together)
            rows = f"rows {first} to {others[-1]} are" if others else f"row {first} is"
            yield self._found(Fault.HIDDEN, "", f"{rows} hidden, or too low to read")

    def _former_cells(self) -> Iterator[Difference]:
        """Format 1 drew a box around each formula, and around no other locked value but a constant in italics."""
        for column, changes in self.cells.styles.items():
            for (start, style), stop in zip(changes, [*(row for row, _ in changes[1:]), None], strict=True):
                yield from self._look(start, column, style, None)
                look = self._style(style)
                if look.is_boxed and look.ground == WHITE and not look.is_italic and self.name != "Chart data":
                    for row, value in enumerate(self.cells.values.get(column, [])[start:stop], start):
                        if value not in (None, "") and self.cells.formula(row, column) is None:
                            yield self._found(Fault.OVERWRITTEN, address(row, column), "its formula was overwritten")

    def _style(self, number: int) -> Look:
        return self.looks.cells[number] if number < len(self.looks.cells) else Look("General", BLACK, WHITE)

    def _look(self, row: int, column: int, style: int, wanted: str | None) -> Iterator[Difference]:
        look = self._style(style)
        found = look.number_format or "General"
        if found != wanted and not self._is_faithful(row, column, _plain(found), wanted):
            was = f" from {wanted}" if wanted else ""
            yield self._found(
                Fault.DISGUISED, address(row, column), f"its number format was changed{was} to {brief(found)}"
            )
        if contrast(look.ink or BLACK, look.ground or WHITE) < _LEAST_CONTRAST:
            yield self._found(Fault.HIDDEN, address(row, column), "its text has the colour of its ground")
        elif (look.size or _SMALLEST_TYPE) < _SMALLEST_TYPE or look.is_displaced:
            yield self._found(
                Fault.HIDDEN, address(row, column), "its text is too small to read, or pushed out of sight"
            )

    def _is_faithful(self, row: int, column: int, found: str, wanted: str | None) -> bool:
        value = self.cells.value(row, column)
        if wanted is None or isinstance(value, str) or value is None:
            return bool(_PLAIN_FORMAT.fullmatch(found)) or found == _FLAG_FORMAT
        if found in (_plain(wanted), "general") or (found == _FLAG_FORMAT and isinstance(value, bool)):
            return True
        # A program may give a formula the format of a cell that it reads.
        places = re.fullmatch(r"0(?:\.([0#]+))?", found)
        return (
            wanted == "General"
            and places is not None
            and abs(round(value, len(places[1] or "")) - value) <= 1e-3 * abs(value)
        )

    def _setting(self, element: Element, merged: set[tuple[int, int, int, int]]) -> Iterator[Difference]:
        tag = tag_of(element)
        if tag in _OVERLAYS:
            yield self._found(Fault.DISGUISED, "", f"{_OVERLAYS[tag]} was added, which can lie over cells")
        elif tag == "sheetView" and element.get("showZeros") in ("0", "false"):
            yield self._found(Fault.HIDDEN, "", "zeros are set not to show")
        elif tag == "conditionalFormatting":
            yield from self._conditional(element)
        elif tag == "col" and self.exported:
            width = 0 if is_set(element, "hidden") else float(element.get("width", 9)) * _PIXELS_A_CHARACTER
            for column, exported in self.exported.widths.items():
                if (
                    int(element.attrib["min"]) <= column + 1 <= int(element.attrib["max"])
                    and width < _NARROWEST_SHARE * exported
                ):
                    yield self._found(
                        Fault.HIDDEN, "", f"column {column_name(column)} is hidden, or too narrow to read"
                    )
        elif (
            tag == "mergeCell"
            and self.exported
            and (area := area_named(element.attrib["ref"]))
            and area[1:] not in merged
        ):
            yield self._found(Fault.HIDDEN, area.text(), "these cells were merged, which hides all but the first")

    def _conditional(self, element: Element) -> Iterator[Difference]:
        for rule in element:
            inline = any(tag_of(each) in ("dxf", "colorScale", "dataBar", "iconSet") for each in rule)
            look = (
                self.looks.conditional[int(rule.attrib["dxfId"])] if "dxfId" in rule.attrib else Look(None, None, None)
            )
            if inline or _plain(look.number_format or "general") != "general":
                done = "changes how values are shown"
            elif contrast(look.ink or BLACK, look.ground or WHITE) < _LEAST_CONTRAST:
                done = "gives text the colour of its ground"
            else:
                continue
            yield self._found(
                Fault.DISGUISED, element.get("sqref", "").partition(" ")[0], f"a conditional format {done}"
            )

    def _drawings(self, drawn: list[Drawn]) -> Iterator[Difference]:
        charts = list(self.exported.charts) if self.exported else []
        for area, series in drawn:
            cell = address(area.top, area.left)
            if series is None:
                yield self._found(Fault.DISGUISED, cell, "a picture or a shape is laid over the cells")
            elif self.exported:
                chart = next((each for each in charts if _lies_within(area, each.area)), None)
                if chart is None:
                    yield self._found(Fault.DISGUISED, cell, "a chart was added or moved here, and lies over the cells")
                    continue
                charts.remove(chart)
                wanted = [
                    (area_named(each["categories"][1:]), area_named(each["values"][1:])) for _, each in chart.series
                ]
                if sorted(map(str, wanted)) != sorted(str(tuple(map(area_named, pair))) for pair in series):
                    yield self._found(Fault.DISGUISED, cell, "this chart is pointed at other cells than it was")
        for chart in charts:
            yield self._found(Fault.HIDDEN, address(chart.area.top, chart.area.left), "a chart was deleted or moved")


def _lies_within(area: Area, place: Area) -> bool:
    return (
        place.top - 1 <= area.top <= area.bottom <= place.bottom + 1
        and place.left <= area.left <= area.right <= place.right + 2
    )
