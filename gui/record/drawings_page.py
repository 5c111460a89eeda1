"""The drawings and photographs that a job carries into its report."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QByteArray, Qt
from PySide6.QtGui import QImage, QImageReader, QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QFileDialog, QFormLayout, QHBoxLayout, QLineEdit, QPushButton, QWidget

from core.inputs.state import Attachment
from core.jobs.attachments import LARGEST_MB, attach, describe_attachment, detach
from gui.document import Document
from gui.record.parts import Follower, Lines, LinesView
from gui.widgets import messages

_NOTE = f"PNG or JPEG pictures of up to {LARGEST_MB} MB each. They are kept inside the job and printed in the report."
_PREVIEW_PIXELS = 1600


class _Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.image, self._digest = QImage(), ""

    def show_drawing(self, drawing: Attachment | None) -> None:
        digest = drawing.sha256 if drawing else ""
        if digest != self._digest:
            self.image, self._digest = _decoded(drawing.content) if drawing else QImage(), digest
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.image.isNull():
            target = self.image.rect()
            target.setSize(
                target.size().scaled(self.size().boundedTo(target.size()), Qt.AspectRatioMode.KeepAspectRatio)
            )
            target.moveCenter(self.rect().center())
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                # As on the report's paper: black lines on a transparent ground would vanish in dark mode.
                painter.fillRect(target, Qt.GlobalColor.white)
                painter.drawImage(target, self.image)


def _decoded(content: bytes) -> QImage:
    source = QBuffer()
    source.setData(QByteArray(content))
    reader = QImageReader(source)
    reader.setAutoTransform(True)
    if max(reader.size().width(), reader.size().height()) > _PREVIEW_PIXELS:
        reader.setScaledSize(reader.size().scaled(_PREVIEW_PIXELS, _PREVIEW_PIXELS, Qt.AspectRatioMode.KeepAspectRatio))
    return reader.read()


class DrawingsPage(Follower):
    def __init__(self, document: Document) -> None:
        super().__init__(document.changed)
        self._document = document
        self._drawing: Attachment | None = None
        self._items = {
            item.key: f"{item.title} ({item.cite})" for item in document.job.form.report_items if item.attachment
        }
        self.table = LinesView(Lines(("Caption", "Report item", "File", "Size"), right=(3,)))
        self.table.setSelectionMode(LinesView.SelectionMode.SingleSelection)
        self.table.setFixedHeight(6 * self.table.verticalHeader().defaultSectionSize() + 8)
        self.table.selectionModel().currentRowChanged.connect(self._choose)
        self.add, self.remove = QPushButton("Add…"), QPushButton("Remove")
        self.add.clicked.connect(self._add)
        self.remove.clicked.connect(self._remove)
        self.wanted = messages.label(wrap=True)
        self.caption, self.item, self.preview = QLineEdit(), QComboBox(), _Preview()
        self.item.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for key, title in ({"": "None"} | self._items).items():
            self.item.addItem(title, key)
        self.caption.editingFinished.connect(self._describe)
        self.item.activated.connect(self._describe)
        document.typing_must_end.connect(self._describe)
        top, fields = QHBoxLayout(), QFormLayout()
        top.addWidget(self.wanted, 1)
        top.addWidget(self.add)
        top.addWidget(self.remove)
        fields.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        fields.addRow("Caption", self.caption)
        if self._items:
            fields.addRow("Report item", self.item)
        layout = self.page_layout("Drawings", _NOTE)
        layout.addLayout(top)
        layout.addWidget(self.table)
        layout.addLayout(fields)
        layout.addWidget(self.preview, 1)

    def refresh(self) -> None:
        drawings, row = self._document.job.state.attachments, self.table.currentIndex().row()
        self.table.fill(
            [(d.caption, self._items.get(d.item, ""), d.name, f"{len(d.content) / 1000:,.0f} kB") for d in drawings]
        )
        self.table.setCurrentIndex(self.table.lines.index(min(max(row, 0), len(drawings) - 1), 0))
        lacking = [title for key, title in self._items.items() if all(each.item != key for each in drawings)]
        self.wanted.setText(f"The report still needs: {'; '.join(lacking)}" if lacking else "")
        self._choose()

    def _choose(self) -> None:
        drawings, row = self._document.job.state.attachments, self.table.currentIndex().row()
        self._drawing = drawing = drawings[row] if 0 <= row < len(drawings) else None
        self.caption.setText(drawing.caption if drawing else "")
        self.item.setCurrentIndex(max(0, self.item.findData(drawing.item if drawing else "")))
        self.preview.show_drawing(drawing)
        for widget in (self.remove, self.caption, self.item):
            widget.setEnabled(drawing is not None)

    def _add(self) -> None:
        document = self._document
        folder = str(document.path.parent) if document.path else ""
        names, _ = QFileDialog.getOpenFileNames(self, "Add drawings", folder, "Pictures (*.png *.jpg *.jpeg)")
        if names and document.edit("Attach drawing", lambda job: [attach(job, Path(name)) for name in names]):
            self.table.selectRow(len(document.job.state.attachments) - 1)
            self.caption.setFocus()
            self.caption.selectAll()

    def _remove(self) -> None:
        if drawing := self._drawing:
            self._document.edit("Remove drawing", lambda job: detach(job, drawing))

    def _describe(self) -> None:
        drawing, caption, item = self._drawing, self.caption.text(), self.item.currentData()
        # A drawing whose item the form no longer has stands at "None", which is no edit.
        if drawing and (caption, item) != (drawing.caption, drawing.item if drawing.item in self._items else ""):
            # Asking for a reason takes the focus, which leads here again.
            self._drawing = None
            self._document.edit("Describe drawing", lambda job: describe_attachment(job, drawing, caption, item))
            self._choose()
