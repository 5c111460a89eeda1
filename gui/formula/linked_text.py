"""Text about a job whose links go to a cell, give a command, or mark an unconfirmed field as checked and back."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import QFrame, QTextBrowser

from core.inputs.state import Cell
from core.model.fields import Field
from gui.appearance.theme import colours
from gui.document import Document
from gui.widgets.messages import html


def muted(text: str) -> str:
    return f'<span style="color:{colours().muted.name()}">{html(text)}</span>' if text else ""


Target = Cell | Field | Callable[[], object]


class Links(list[Target]):
    def to(self, target: Target, markup: str) -> str:
        self.append(target)
        return f'<a href="to:{len(self) - 1}" style="text-decoration:none">{markup}</a>'


class LinkedText(QTextBrowser):
    def __init__(self, document: Document, name: str) -> None:
        super().__init__()
        self.source_document = document
        self.links = Links()
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setOpenLinks(False)
        self.anchorClicked.connect(self._follow)

    def show_text(self, markup: str, links: Links, *, keep_place: bool) -> None:
        position = self.verticalScrollBar().value() * keep_place
        self.links = links
        self.setHtml(markup)
        self.verticalScrollBar().setValue(position)

    def _follow(self, link: QUrl) -> None:
        document, target = self.source_document, self.links[int(link.path())]
        if isinstance(target, Cell):
            document.go_to(target)
        elif not isinstance(target, Field):
            target()
        else:
            checked = target.key not in document.job.state.checked
            label = f"Mark {target.label} as {'checked' if checked else 'unchecked'}"
            document.edit(label, lambda job: job.set_checked(target, checked))
