"""Plots and attached drawings."""

import io
from collections.abc import Iterator
from functools import partial

from PIL import Image, ImageOps

from core.calc.engine import Calculation
from core.inputs.state import Attachment
from core.model.sheets import Plot
from core.report import words
from core.report.typeset import text as t
from core.report.typeset.blocks import Picture
from core.report.typeset.pages import PORTRAIT_WIDTH, Block
from core.views.plots import draw_plot, has_data

_PLOT_HEIGHT = 188.0
_PLOT_SCALE = 0.86  # brings the lettering of a plot, made for a screen, down to that of the tables
_PLOT_DPI = 200
_TALLEST_DRAWING = 540.0
_MOST_PIXELS_ACROSS = 3000
_TURNED = 0x0112  # the EXIF tag of a camera that was held sideways


def plot_blocks(calculation: Calculation, plot: Plot, run: str | None) -> Iterator[Block]:
    if has_data(calculation, plot, run):
        name = t.plain(f" · {calculation.state.run_name(run)}") if run else ()
        caption = words.bold(plot.title) + name + words.faint(f"  ({plot.cite})" * bool(plot.cite))
        yield Picture(partial(_plot_png, calculation, plot, run), PORTRAIT_WIDTH, _PLOT_HEIGHT, caption, [plot])


def _plot_png(calculation: Calculation, plot: Plot, run: str | None) -> bytes:
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    figure = Figure((PORTRAIT_WIDTH / 72 / _PLOT_SCALE, _PLOT_HEIGHT / 72 / _PLOT_SCALE), _PLOT_DPI)
    canvas = FigureCanvasAgg(figure)
    draw_plot(figure, calculation, plot, run)
    figure.axes[0].set_title("", loc="left")
    pixels, size = canvas.print_to_buffer()  # type: ignore[no-untyped-call]
    return _encoded(Image.frombytes("RGBA", size, pixels).convert("RGB"))


def drawing_block(attachment: Attachment, number: int, answers: str) -> Block:
    """`answers` names the report item that the drawing belongs to."""
    with Image.open(io.BytesIO(attachment.content)) as image:
        width, height = image.size[::-1] if image.getexif().get(_TURNED, 1) in (5, 6, 7, 8) else image.size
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
