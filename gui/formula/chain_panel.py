"""From the current cell down to the entered values, as a tree. A click goes to the cell."""

from collections.abc import Iterator

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QPainter, QShowEvent
from PySide6.QtWidgets import QFrame, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTreeWidget, QTreeWidgetItem

from core.calc.trace import Link
from core.formulas.chain import Chain
from core.formulas.notation import Token
from core.inputs.state import Cell
from gui.appearance.theme import colours
from gui.document import Document
from gui.grid.model import Index
from gui.widgets.messages import tip
from gui.widgets.symbols import declared_tokens, draw_tokens

_PAUSE_MS = 60
_Path = tuple[Link, ...]


class ChainItem(QTreeWidgetItem):
    def __init__(self, chain: Chain, above: "ChainItem | None") -> None:
        super().__init__()
        self.chain = chain
        self.path: _Path = (*(above.path if above else ()), chain.link)
        value, kind = chain.text or "no value", chain.kind
        self.first = [*([Token(chain.symbol, symbol=True), Token(" = ")] if chain.symbol else []), Token(value)]
        self.first += [Token(f"  ({kind})")] * (kind not in ("calculated", "entered")) + [
            Token("  decides")
        ] * chain.decides
        where = "" if above and above.chain.where == chain.where else f" · {chain.where}"
        self.second = [*declared_tokens(chain.label), Token(where)]
        self.setText(0, f"{chain.label}: {value}")
        self.setToolTip(0, tip(f"{chain.label}: {value} ({kind})\n{chain.where}"))
        if chain.children:
            self.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)

    @property
    def below(self) -> list["ChainItem"]:
        return [child for n in range(self.childCount()) if isinstance(child := self.child(n), ChainItem)]


class _TwoLines(QStyledItemDelegate):
    def __init__(self, tree: QTreeWidget) -> None:
        super().__init__(tree)
        self._tree = tree

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, 2 * option.fontMetrics.height() + 8)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        item, shades, line = self._tree.itemFromIndex(index), colours(), option.fontMetrics.height()
        assert isinstance(item, ChainItem)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, shades.chosen)
        ink = {"calculated": shades.text, "missing": shades.bad}.get(item.chain.kind, shades.input_text)
        painter.setFont(option.font)
        for tokens, colour, top in ((item.first, ink, 3), (item.second, shades.muted, line + 5)):
            painter.setPen(colour)
            draw_tokens(painter, option.rect.adjusted(2, top, -2, top + line - option.rect.height()), tokens)


class ChainPanel(QTreeWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._root: Cell | None = None
        self._is_leading = False
        self.setAccessibleName("Chain")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHeaderHidden(True)
        self.setIndentation(11)
        self.setUniformRowHeights(True)
        self.setExpandsOnDoubleClick(False)
        self.setItemDelegate(_TwoLines(self))
        self.itemExpanded.connect(self._unfold)
        self.itemClicked.connect(self._go)
        self.itemActivated.connect(self._go)
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._timer.timeout.connect(self.refresh)
        document.changed.connect(self._timer.start)
        document.cell_changed.connect(self._follow_cursor)

    @property
    def top(self) -> ChainItem | None:
        return item if isinstance(item := self.topLevelItem(0), ChainItem) else None

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._root = self._document.cell
        self.refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Qt's asterisk would unfold every path of the whole job.
        if event.key() != Qt.Key.Key_Asterisk:
            super().keyPressEvent(event)

    def _follow_cursor(self) -> None:
        """The tree stays as it is while the analyst walks through it."""
        if not self._is_leading:
            self._root = self._document.cell
            self._timer.start()

    def refresh(self) -> None:
        document, root = self._document, self._root
        if not self.isVisible():
            return
        opened = {item.path for item in _unfolded(self.top)}
        current, position = self.currentItem(), self.verticalScrollBar().value()
        chosen = current.path if isinstance(current, ChainItem) else None
        self.clear()
        if root is None or not document.holds(root):
            return
        self.addTopLevelItem(top := ChainItem(Chain(document.job.calculation, root), None))
        waiting = [top]
        while waiting:
            item = waiting.pop()
            if item.path == chosen:
                self.setCurrentItem(item)
            if item is top or item.path in opened:
                item.setExpanded(True)
                waiting += item.below
        self.doItemsLayout()
        self.verticalScrollBar().setValue(position * (top.path in opened))

    def _unfold(self, item: QTreeWidgetItem) -> None:
        if isinstance(item, ChainItem) and not item.childCount():
            item.addChildren([ChainItem(child, item) for child in item.chain.children])

    def _go(self, item: QTreeWidgetItem) -> None:
        assert isinstance(item, ChainItem)
        self._is_leading = True
        item.setExpanded(True)
        self._document.go_to(item.chain.cell)
        self._is_leading = False


def _unfolded(item: ChainItem | None) -> Iterator[ChainItem]:
    if item is not None and item.isExpanded():
        yield item
        for child in item.below:
            yield from _unfolded(child)
