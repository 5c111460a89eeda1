"""Plots and attached drawings."""

import io
from collections.abc import Iterator, Sequence
from functools import partial

from PIL import Image, ImageOps

from core.calc.engine import Calculation
from core.inputs.state import Attachment
from core.model.sheets import Plot
from core.report import words
from core.report.typeset import text as t
from core.report.typeset.blocks import Picture
from core.report.typeset.pages import PORTRAIT_WIDTH, Block
from core.report.typeset.panels import Panel, Panels
from core.views.charts import shown_chart
from core.views.plots import plot_title

_TALLEST_DRAWING = 540.0
_MOST_PIXELS_ACROSS = 3000
_TURNED = 0x0112  # the EXIF tag of a camera that was held sideways


def plot_blocks(calculation: Calculation, plot: Plot, runs: Sequence[str | None]) -> Iterator[Block]:
    """The runs stand side by side, each under its name."""
    charts = [(run, chart) for run in runs if (chart := shown_chart(calculation, plot, run))]
    panels = [Panel(t.plain(calculation.state.run_name(run), t.BOLD) if run else (), chart) for run, chart in charts]
    across = 1 if len(panels) < 2 or plot.marks else 3 if len(panels) % 3 == 0 else 2
    caption = words.bold(plot_title(calculation, plot)) + words.faint(f"  ({plot.cite})" * bool(plot.cite))
    for row, start in enumerate(range(0, len(panels), across)):
        # Two rows stay together under one caption.
        block = Panels(panels[start : start + across], across, () if row % 2 else caption, words.declared, [plot])
        block.keeps_with_next = not row % 2 and start + across < len(panels)
        yield block


def logo_of(content: bytes, widest: float, tallest: float) -> tuple[bytes, float, float]:
    """The picture, and its width and height on the page."""
    width, height = _size(content)
    scale = min(widest / width, tallest / height)
    return _upright(content), width * scale, height * scale


def _size(content: bytes) -> tuple[int, int]:
    with Image.open(io.BytesIO(content)) as image:
        return image.size[::-1] if image.getexif().get(_TURNED, 1) in (5, 6, 7, 8) else image.size


def drawing_block(attachment: Attachment, number: int, answers: str) -> Block:
    """`answers` names the report item that the drawing belongs to."""
    width, height = _size(attachment.content)
    scale = min(PORTRAIT_WIDTH / width, _TALLEST_DRAWING / height, 0.75)
    caption = t.plain(f"Drawing {number}. ", t.BOLD) + t.plain(attachment.caption, t.BOLD)
    caption += t.plain(f"  ({'; '.join(filter(None, (answers, attachment.name)))})", colour=t.GREY)
    content = partial(_upright, attachment.content)
    return Picture(content, width * scale, height * scale, caption, [attachment.item], shrinks=True)


def _upright(content: bytes) -> bytes:
    """The right way up, on white, and no finer than a printer can show."""
    with Image.open(io.BytesIO(content)) as stored:
        image, is_photograph = ImageOps.exif_transpose(stored), stored.format != "PNG"
    if image.mode.startswith("I"):
        image = image.point(lambda level: level / 256)  # 16 bits would be clipped to white
    image = image.convert("RGBA")
    image.thumbnail((_MOST_PIXELS_ACROSS, _MOST_PIXELS_ACROSS))
    paper = Image.new("RGB", image.size, "white")
    paper.paste(image, mask=image)
    return _encoded(paper, is_photograph)


def _encoded(image: Image.Image, is_photograph: bool = False) -> bytes:
    stream = io.BytesIO()
    image.save(stream, "JPEG" if is_photograph else "PNG", quality=92, compress_level=0)
    return stream.getvalue()
