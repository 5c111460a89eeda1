"""The manual, read offline from its Markdown pages."""

from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QImage,
    QTextBlockFormat,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLineEdit, QListWidget, QTextBrowser, QVBoxLayout, QWidget

from gui.appearance.theme import colours

FIRST_PAGE = "window"
_WIDEST_PICTURE = 720


def manual_folder() -> Path:
    """Inside the package where it is installed, and beside it in a checkout or a frozen build."""
    here = Path(__file__).resolve().parents[1]
    return here / "docs" if (here / "docs").is_dir() else here.parent / "docs"


class Manual(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Fluebook manual")
        self.resize(1060, 660)
        self._folder = manual_folder()
        order = sorted(self._folder.rglob("*.md"), key=lambda p: (p.stem != FIRST_PAGE, len(p.parts), p.name))
        self._texts = {path: path.read_text(encoding="utf-8") for path in order}
        self.search, self.contents, self.reader = QLineEdit(), QListWidget(), QTextBrowser()
        self.search.setPlaceholderText("Search the manual")
        self.search.setClearButtonEnabled(True)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._find)
        self.contents.setObjectName("contents")
        self.contents.setWordWrap(True)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.addItems(
            [text.partition("\n")[0].lstrip("# ") or path.stem for path, text in self._texts.items()]
        )
        self.contents.currentRowChanged.connect(lambda row: self._read(list(self._texts)[row]))
        self.reader.setFrameShape(QFrame.Shape.NoFrame)
        self.reader.setOpenLinks(False)
        self.reader.anchorClicked.connect(self._follow)
        self.reader.setPlainText(f"The manual is not installed: {self._folder} has no pages.")
        self._page = self._folder
        side = QWidget()
        side.setFixedWidth(17 * self.fontMetrics().height())
        column, row = QVBoxLayout(side), QHBoxLayout(self)
        column.addWidget(self.search)
        column.addWidget(self.contents)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(side)
        row.addWidget(self.reader, 1)

    def open_page(self, name: str) -> None:
        """`name` is a page's path in the manual without its suffix. An unknown one opens the first page."""
        wanted = [self._folder / f"{each}.md" for each in (name, name.replace("-", "_"))]
        if page := next((path for path in (*wanted, *self._texts) if path in self._texts), None):
            self._read(page)
        self.show()
        self.raise_()
        self.activateWindow()

    def _read(self, path: Path) -> None:
        self._page = path
        with QSignalBlocker(self.contents):
            self.contents.setCurrentRow(list(self._texts).index(path))
        self.contents.viewport().update()
        document = self.reader.document()
        document.setBaseUrl(QUrl.fromLocalFile(path))
        features = QTextDocument.MarkdownFeature
        document.setMarkdown(self._texts[path], features.MarkdownDialectGitHub | features.MarkdownNoHTML)
        _dress(document, path.parent, self.devicePixelRatioF())
        self.reader.moveCursor(QTextCursor.MoveOperation.Start)
        self._find()

    def _filter(self, words: str) -> None:
        for row, text in enumerate(self._texts.values()):
            self.contents.setRowHidden(row, words.casefold() not in text.casefold())
        shown = [path for path, text in self._texts.items() if words.casefold() in text.casefold()]
        if shown:
            self._read(self._page if self._page in shown else shown[0])

    def _find(self) -> None:
        if (words := self.search.text()) and not self.reader.find(words):
            self.reader.moveCursor(QTextCursor.MoveOperation.Start)
            self.reader.find(words)

    def _follow(self, link: QUrl) -> None:
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
            return
        target = (self._page.parent / (link.toLocalFile() or link.path() or self._page.name)).resolve()
        if target in self._texts:
            self._read(target)
            if heading := link.fragment().replace("-", " "):
                self.reader.find(heading)


def _dress(document: QTextDocument, folder: Path, pixel_ratio: float) -> None:
    """Qt sets Markdown without room between its parts, and with pictures at full size."""
    document.setDocumentMargin(24)
    cursor = QTextCursor(document)
    cursor.beginEditBlock()
    for table in document.rootFrame().childFrames():
        if isinstance(table, QTextTable):
            style = table.format()
            style.setBorderCollapse(True)
            style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
            style.setBorderBrush(colours().border)
            style.setBorder(1)
            style.setCellPadding(5)
            style.setBottomMargin(8)
            table.setFormat(style)
    block = document.begin()
    while block.isValid():
        if block.blockFormat().headingLevel():
            room = QTextBlockFormat()
            room.setTopMargin(18)
            room.setBottomMargin(6)
            QTextCursor(block).mergeBlockFormat(room)
        for part in block.textFormats():
            if part.format.isImageFormat():
                picture = part.format.toImageFormat()
                picture.setWidth(_WIDEST_PICTURE)
                # Qt would shrink it by dropping pixels, which leaves its text unreadable.
                width, smoothly = round(_WIDEST_PICTURE * pixel_ratio), Qt.TransformationMode.SmoothTransformation
                image = QImage(str(folder / picture.name())).scaledToWidth(width, smoothly)
                picture.setName(f"scaled:{picture.name()}")
                document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(picture.name()), image)
                cursor.setPosition(block.position() + part.start)
                cursor.setPosition(block.position() + part.start + part.length, QTextCursor.MoveMode.KeepAnchor)
                cursor.setCharFormat(picture)
        block = block.next()
    cursor.endEditBlock()
